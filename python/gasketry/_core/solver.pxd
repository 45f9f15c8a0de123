from libc.stdint cimport int32_t

from gasketry._core.csg cimport csg_solver


cdef class Handle:
    cdef csg_solver *c
    cdef int32_t size
    cdef bint shares_work  # whether its sandpiles may use several threads
    cdef object borrowed  # the arrays that `c` points to
