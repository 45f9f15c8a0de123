"""Walks, the uniform spanning forests that are made of them, and the burning bijection."""

cimport numpy as cnp
from libc.stdint cimport int32_t, int64_t, uint8_t

from gasketry._core.arrays cimport as_gasket, as_graph, as_random, counts, indices, mask
from gasketry._core.csg cimport (
    csg_gasket,
    csg_gasket_vertex,
    csg_graph,
    csg_job,
    csg_random,
    csg_status,
    csg_vertex,
)
from gasketry._core.job cimport Job

cnp.import_array()


cdef extern from "graph/spanning_forest.h" nogil:
    csg_status csg_random_forest(
        const csg_graph *, uint8_t *, const csg_random *, int32_t *, csg_job *)
    csg_status csg_forest_heights(
        const csg_graph *, int32_t *, const csg_random *, int64_t *, csg_job *)


cdef extern from "graph/single_walks.h" nogil:
    ctypedef struct csg_bits:
        csg_random source

    ctypedef struct csg_walker:
        csg_bits bits
        const int64_t *stops
        int64_t num_stops

    csg_status csg_random_walk(const csg_graph *, csg_walker *, int64_t *, int64_t *, csg_job *)
    csg_status csg_random_gasket_walk(csg_gasket, csg_walker *, int64_t *, int64_t *, csg_job *)
    csg_status csg_rotor_walk(const csg_graph *, int64_t *, int64_t *, csg_job *)


cdef class Walker:
    """A random walker that ends at any of the ascending vertices `stops`.

    Each method fills `path` from its first entry, and returns the steps taken. They are fewer if
    it met a stop or a dead end. The caller holds the lock of `bits`.
    """

    cdef csg_walker c  # Cython clears it
    cdef object owners  # of what `c` points to

    def __cinit__(self, bits, stops):
        self.owners = bits, stops
        self.c.bits.source = as_random(bits)
        self.c.num_stops = len(stops)
        self.c.stops = counts(stops, self.c.num_stops)

    def on_graph(self, graph, path):
        cdef csg_graph c_graph = as_graph(graph)
        cdef int64_t steps = len(path) - 1
        cdef int64_t *c_path = counts(path, steps + 1)
        cdef Job job = Job()
        with nogil:
            status = csg_random_walk(&c_graph, &self.c, &steps, c_path, &job.c)
        job.check(status)
        return steps

    def on_gasket(self, shape, path):
        cdef csg_gasket gasket = as_gasket(shape)
        cdef int64_t steps = len(path) - 1
        cdef int64_t *c_path = counts(path, steps + 1)
        cdef Job job = Job()
        with nogil:
            status = csg_random_gasket_walk(gasket, &self.c, &steps, c_path, &job.c)
        job.check(status)
        return steps


def rotor_walk(stacks, path):
    cdef csg_graph c_stacks = as_graph(stacks)
    cdef int64_t steps = len(path) - 1
    cdef int64_t *c_path = counts(path, steps + 1)
    cdef Job job = Job()
    with nogil:
        status = csg_rotor_walk(&c_stacks, &steps, c_path, &job.c)
    job.check(status)
    return steps


def gasket_points(shape, vertices, points):
    """Write the coordinates of these vertices. The caller keeps the batch short."""
    cdef csg_gasket gasket = as_gasket(shape)
    cdef int64_t k, count = len(vertices)
    cdef int64_t *c_vertices = counts(vertices, count)
    cdef int64_t *c_points = counts(points, 2 * count)
    cdef csg_vertex point
    cdef Job job = Job()
    for k in range(count):
        job.check(csg_gasket_vertex(gasket, c_vertices[k], &point))
        c_points[2 * k] = point.i
        c_points[2 * k + 1] = point.j


def wilson(graph, sink, bits, parent):
    cdef csg_graph c_graph = as_graph(graph)
    cdef uint8_t *c_sink = mask(sink, c_graph.size)
    cdef csg_random random = as_random(bits)
    cdef int32_t *c_parent = indices(parent, c_graph.size)
    cdef Job job = Job()
    with nogil:
        status = csg_random_forest(&c_graph, c_sink, &random, c_parent, &job.c)
    job.check(status)


def to_heights(graph, parent, bits, heights):
    cdef csg_graph c_graph = as_graph(graph)
    cdef int32_t *c_parent = indices(parent, c_graph.size)
    cdef csg_random random = as_random(bits)
    cdef int64_t *c_heights = counts(heights, c_graph.size)
    cdef Job job = Job()
    with nogil:
        status = csg_forest_heights(&c_graph, c_parent, &random, c_heights, &job.c)
    job.check(status)
