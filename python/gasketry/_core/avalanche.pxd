from libc.stdint cimport int32_t, int64_t

from gasketry._core.csg cimport csg_job, csg_status
from gasketry._core.job cimport Job


cdef extern from "chain/avalanche.h" nogil:
    ctypedef struct csg_toppled:
        int64_t place
        int64_t times

    ctypedef struct csg_avalanche:
        int64_t size
        int64_t area
        int64_t waves
        int64_t lost
        int64_t duration
        csg_toppled *trace
        bint keeps_chip
        bint is_out_of_patience

    ctypedef struct csg_drop_run:
        int64_t *rows
        int64_t length
        bint has_durations
        int64_t next
        int64_t end

    void csg_record_drop(csg_drop_run *, const csg_avalanche *)


cdef class KeptPile:
    cdef readonly bint gives_durations
    cdef bint in_steps  # whether the present drop must find its duration
    cdef object places_array
    cdef const int32_t *places
    cdef object vertex_at  # the inverse of `places`, or None until it is needed

    cdef int use_places(self, places, int64_t size) except -1
    cdef csg_status drop(self, int32_t place, csg_avalanche *out, csg_job *job) noexcept nogil
    cdef int persist(self, int32_t site, csg_avalanche *out, Job job) except -1
    cdef csg_status drop_patiently(self, int32_t site, csg_avalanche *out, Job job) noexcept nogil
    cdef csg_status run(self, csg_drop_run *run, Job job) noexcept nogil
    cdef tuple read_trace(self, const csg_avalanche *found)
