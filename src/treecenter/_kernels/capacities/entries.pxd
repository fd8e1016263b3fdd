from ..arrays cimport *
