from libc.stdint cimport int32_t, int64_t

from gasketry._core.csg cimport csg_solver, csg_status


cdef class Handle:
    cdef csg_solver *c
    cdef int32_t size
    cdef public bint shares_work  # whether its sandpiles may use several threads
    cdef object borrowed  # the arrays that `c` points to


# For gasketry.cython_api, which would otherwise need its own copy of the engines. They use one
# thread, and cannot be cancelled.
cdef csg_status stabilize_unwatched(csg_solver *, int64_t *, int64_t *) noexcept nogil
cdef csg_status recurrent_unwatched(csg_solver *, int64_t *) noexcept nogil
