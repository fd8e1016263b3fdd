from ..arrays cimport *
from .search cimport Heap
