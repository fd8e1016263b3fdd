cimport cython

from ..arrays cimport *

@cython.final
cdef class Heap:
    cdef Floats key
    cdef Ints vertex
    cdef Index size
    cdef inline void push(self, double key, Index vertex) noexcept nogil
    cdef inline void pop(self) noexcept nogil
    cdef inline void _rise(self, Index hole, double key, Index vertex) noexcept nogil
