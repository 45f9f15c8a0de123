"""Compiled functions for Cython, Numba and ctypes. Python cannot call them directly.

The manual's page on embedding lists them, and so does ``cython_api.pxd`` beside this module.
"""

from libc.stdint cimport int32_t, int64_t

from gasketry._core.csg cimport (
    CSG_ERR_ARGUMENT,
    CSG_OK,
    csg_gasket,
    csg_gasket_index,
    csg_gasket_neighbors,
    csg_gasket_size,
    csg_gasket_vertex,
    csg_solver,
    csg_vertex,
)
from gasketry._core.solver cimport recurrent_unwatched, stabilize_unwatched


cdef int api_version() noexcept nogil:
    return 1


cdef int64_t gasket_size(int level, int sides) noexcept nogil:
    return csg_gasket_size(csg_gasket(level, sides))


cdef int64_t gasket_index(int level, int sides, int32_t i, int32_t j) noexcept nogil:
    return csg_gasket_index(csg_gasket(level, sides), csg_vertex(i, j))


cdef int gasket_vertex(int level, int sides, int64_t index, int32_t *ij) noexcept nogil:
    if ij == NULL:
        return CSG_ERR_ARGUMENT
    cdef csg_vertex vertex
    status = csg_gasket_vertex(csg_gasket(level, sides), index, &vertex)
    if status == CSG_OK:
        ij[0], ij[1] = vertex.i, vertex.j
    return status


cdef int gasket_neighbors(int level, int sides, int32_t i, int32_t j, int32_t *ij) noexcept nogil:
    if ij == NULL:
        return 0
    cdef csg_vertex[4] found
    cdef int k, count = csg_gasket_neighbors(csg_gasket(level, sides), csg_vertex(i, j), found)
    for k in range(count):
        ij[2 * k], ij[2 * k + 1] = found[k].i, found[k].j
    return count


cdef int stabilize(void *solver, int64_t *heights, int64_t *odometer) noexcept nogil:
    return stabilize_unwatched(<csg_solver *>solver, heights, odometer)


cdef int recurrent(void *solver, int64_t *heights) noexcept nogil:
    return recurrent_unwatched(<csg_solver *>solver, heights)
