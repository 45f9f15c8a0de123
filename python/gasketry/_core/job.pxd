from gasketry._core.csg cimport csg_job, csg_status


cdef class Job:
    cdef csg_job c
    cdef object report
    cdef object error
    cdef object visits
    cdef double due

    cdef int check(self, csg_status status) except -1
