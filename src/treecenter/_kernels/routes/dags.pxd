cimport cython

from ..arrays cimport *

@cython.final
cdef class Dag:
    cdef Longs start
    cdef Vertices tail
    cdef Vertices head
    cdef Floats length
    cdef double margin
    cdef Ints tight_before
    cdef Ints tight_slot
    cdef Ints tight_head
    cdef IntRows state
    cdef Ints stack
    cdef Index size
    cdef Ints vertex
    cdef Floats along
    cdef Ints first
    cdef Ints origin
    cdef Ints after
    cdef Ints slot
    cdef void _keep_tight(self, Floats distance, double limit) noexcept nogil
    cdef inline void _finish(self, Index u, double along) noexcept nogil
    cdef void sum_up(self, Floats gain, Floats most) noexcept nogil
