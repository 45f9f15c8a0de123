from libc.stdint cimport int32_t, int64_t

from gasketry._core.csg cimport csg_job, csg_status


cdef extern from "chain/avalanche.h" nogil:
    ctypedef struct csg_avalanche:
        int64_t size
        int64_t area
        int64_t waves
        int64_t lost
        int64_t duration


cdef class KeptPile:
    cdef public int64_t drops
    cdef readonly bint gives_durations
    cdef bint in_steps  # whether the present drop must find its duration
    cdef object places_array
    cdef const int32_t *places

    cdef int use_places(self, places, int64_t size) except -1
    cdef csg_status drop(self, int32_t place, csg_avalanche *out, csg_job *job) noexcept nogil
