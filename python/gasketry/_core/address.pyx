"""A gasket's vertices, one at a time and as arrays."""

cimport numpy as cnp
from libc.stdint cimport int32_t, int64_t

from gasketry._core.arrays cimport as_gasket, counts, indices
from gasketry._core.csg cimport (
    csg_gasket,
    csg_gasket_adjacency,
    csg_gasket_index,
    csg_gasket_neighbors,
    csg_gasket_size,
    csg_gasket_vertex,
    csg_job,
    csg_status,
    csg_vertex,
)
from gasketry._core.job cimport Job

cnp.import_array()


cdef extern from "gasket/vertex_arrays.h" nogil:
    csg_status csg_gasket_coordinates(csg_gasket, int64_t *, csg_job *)
    csg_status csg_gasket_distances(csg_gasket, int32_t *, csg_job *)


def coordinates(shape, out):
    cdef csg_gasket gasket = as_gasket(shape)
    cdef int64_t size = csg_gasket_size(gasket)
    cdef int64_t *c_out = counts(out, 2 * size)
    cdef Job job = Job()
    with nogil:
        status = csg_gasket_coordinates(gasket, c_out, &job.c)
    job.check(status)


def distances(shape, out):
    cdef csg_gasket gasket = as_gasket(shape)
    cdef int64_t size = csg_gasket_size(gasket)
    cdef int32_t *c_out = indices(out, size)
    cdef Job job = Job()
    with nogil:
        status = csg_gasket_distances(gasket, c_out, &job.c)
    job.check(status)


def adjacency(shape, offsets, targets):
    cdef csg_gasket gasket = as_gasket(shape)
    cdef int64_t size = csg_gasket_size(gasket)
    cdef int32_t *c_offsets = indices(offsets, size + 1)
    cdef int32_t *c_targets = indices(targets, 4 * size - 4 - 2 * gasket.sides)
    cdef Job job = Job()
    with nogil:
        status = csg_gasket_adjacency(gasket, c_offsets, c_targets, &job.c)
    job.check(status)


def find(shape, points, out):
    """Write the index of each point, or -1."""
    cdef csg_gasket gasket = as_gasket(shape)
    cdef int64_t k, count = len(out)
    cdef int64_t *c_points = counts(points, 2 * count)
    cdef int64_t *c_out = counts(out, count)
    cdef csg_vertex point
    with nogil:
        for k in range(count):
            point.i = <int32_t>c_points[2 * k]
            point.j = <int32_t>c_points[2 * k + 1]
            if point.i == c_points[2 * k] and point.j == c_points[2 * k + 1]:
                c_out[k] = csg_gasket_index(gasket, point)
            else:
                c_out[k] = -1


cdef csg_vertex vertex_at(csg_gasket gasket, int64_t index) except *:
    cdef csg_vertex point
    Job().check(csg_gasket_vertex(gasket, index, &point))
    return point


def vertex(shape, int64_t index):
    cdef csg_vertex point = vertex_at(as_gasket(shape), index)
    return point.i, point.j


def neighbors(shape, int64_t index):
    cdef csg_gasket gasket = as_gasket(shape)
    cdef csg_vertex[4] found
    cdef int k, count = csg_gasket_neighbors(gasket, vertex_at(gasket, index), found)
    return [csg_gasket_index(gasket, found[k]) for k in range(count)]
