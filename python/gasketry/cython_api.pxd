# Compiled functions for other people's Cython modules, which need no include path and link nothing:
#
#     from gasketry cimport cython_api
#
# No signature here ever changes. A release that adds one raises `api_version`.
#
# None of them raises, or needs the GIL. A "status" is a csg_status of csg/job.h: 0 for success,
# 1 for a null pointer or a number out of range, 2 if memory ran out, and 3 for an overflow.

from libc.stdint cimport int32_t, int64_t


cdef int api_version() noexcept nogil

# The graph Gasket(level, sides=sides), up to level 30. A vertex is named by its coordinates (i, j).

# The number of vertices, or -1 if there is no such gasket.
cdef int64_t gasket_size(int level, int sides) noexcept nogil

# The index of a vertex, or -1 if it is none.
cdef int64_t gasket_index(int level, int sides, int32_t i, int32_t j) noexcept nogil

# Write the 2 coordinates of the vertex with this index, and return a status.
cdef int gasket_vertex(int level, int sides, int64_t index, int32_t *ij) noexcept nogil

# Write 2 coordinates for each neighbour, up to 8 in all, counter-clockwise from east. Return the
# number of neighbours, which is 0 if (i, j) is no vertex or `ij` is null.
cdef int gasket_neighbors(int level, int sides, int32_t i, int32_t j, int32_t *ij) noexcept nogil

# The methods of gasketry.Solver, on the calling thread alone. `solver` is a solver's `address`. The
# arrays must have one entry a vertex, and must not overlap, which is not checked. `odometer` may be
# null. Both return a status.
cdef int stabilize(void *solver, int64_t *heights, int64_t *odometer) noexcept nogil
cdef int recurrent(void *solver, int64_t *heights) noexcept nogil
