from .arrays cimport *
