# The C side of arrays.py.
from libc.math cimport INFINITY as INF, sqrt
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

ctypedef Py_ssize_t Index
ctypedef bint Flag
ctypedef uint64_t Hash

ctypedef const int32_t[::1] Vertices
ctypedef const double[:] Values
ctypedef const int64_t[:] Words
ctypedef const uint8_t[::1] Bytes
ctypedef const int64_t[:, ::1] Rows

ctypedef int32_t[::1] Ints
ctypedef int64_t[::1] Longs
ctypedef double[::1] Floats
ctypedef uint8_t[::1] Flags

ctypedef int64_t[:, ::1] LongRows
ctypedef int32_t[:, ::1] IntRows
ctypedef double[:, ::1] FloatRows

cdef enum:
    LANES = 16

ctypedef object IntArray
ctypedef object LongArray
ctypedef object FloatArray
ctypedef object FlagArray

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define treecenter_prefetch(item) __builtin_prefetch(&(item))
    #else
    #define treecenter_prefetch(item) ((void)0)
    #endif

    #define treecenter_vectorized void
    #if defined(__x86_64__) && defined(__GLIBC__) && defined(__has_attribute)
    #if __has_attribute(target_clones)
    #undef treecenter_vectorized
    #define treecenter_vectorized __attribute__((target_clones("avx2", "default"))) void
    #endif
    #endif
    """
    void prefetch "treecenter_prefetch"(double item) noexcept nogil
    ctypedef void Vectorized "treecenter_vectorized"

cdef inline int64_t address(object item) noexcept:
    return <int64_t><size_t><void*>item

cdef inline Py_ssize_t whole(double number) noexcept nogil:
    return <Py_ssize_t>number

cdef inline bint is_pause_due(int64_t before, int64_t after) noexcept nogil:
    return before >> 22 != after >> 22
