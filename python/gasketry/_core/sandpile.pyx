"""The abelian sandpile on any adjacency."""

cimport numpy as cnp
from libc.stdint cimport int32_t, int64_t, uint8_t

from gasketry._core.arrays cimport as_graph, counts, indices, mask, reals
from gasketry._core.csg cimport CSG_OK, csg_graph, csg_job, csg_status, csg_topple
from gasketry._core.job cimport Job

cnp.import_array()


cdef extern from "graph/queue_toppling.h" nogil:
    ctypedef bint cbool "bool"
    csg_status csg_topple_briefly(
        const csg_graph *, const uint8_t *, int64_t, int64_t *, int64_t *, cbool *, csg_job *)
    csg_status csg_topple_to_sinks(
        const csg_graph *, const uint8_t *, int64_t *, int64_t *, csg_job *)


cdef extern from "graph/untoppling.h" nogil:
    ctypedef struct csg_network:
        int32_t size
        const int32_t *row_of
        csg_graph receivers, givers
        const int32_t *degree
        const uint8_t *idle

    csg_status csg_make_recurrent(const csg_network *, int64_t *, int64_t *, csg_job *)


cdef extern from "steps/potential.h" nogil:
    ctypedef union csg_number:
        pass
    double csg_round_all(csg_number *, int64_t, csg_job *)


def topple(graph, sink, heights, odometer):
    cdef csg_graph c_graph = as_graph(graph)
    cdef uint8_t *c_sink = mask(sink, c_graph.size)
    cdef int64_t *c_heights = counts(heights, c_graph.size)
    cdef int64_t *c_odometer = counts(odometer, c_graph.size)
    cdef Job job = Job()
    with nogil:
        status = csg_topple(&c_graph, c_sink, c_heights, c_odometer, &job.c)
    job.check(status)


def topple_to_sinks(graph, sink, heights, odometer):
    cdef csg_graph c_graph = as_graph(graph)
    cdef uint8_t *c_sink = mask(sink, c_graph.size)
    cdef int64_t *c_heights = counts(heights, c_graph.size)
    cdef int64_t *c_odometer = counts(odometer, c_graph.size)
    cdef Job job = Job()
    with nogil:
        status = csg_topple_to_sinks(&c_graph, c_sink, c_heights, c_odometer, &job.c)
    job.check(status)


def topple_briefly(graph, sink, int64_t turns, heights, odometer):
    """Whether the end was near enough to go on to it."""
    cdef csg_graph c_graph = as_graph(graph)
    cdef uint8_t *c_sink = mask(sink, c_graph.size)
    cdef int64_t *c_heights = counts(heights, c_graph.size)
    cdef int64_t *c_odometer = counts(odometer, c_graph.size)
    cdef cbool done = False
    cdef Job job = Job()
    with nogil:
        status = csg_topple_briefly(&c_graph, c_sink, turns, c_heights, c_odometer, &done, &job.c)
    job.check(status)
    return done


def make_recurrent(graph, degree, sink, heights, odometer):
    cdef csg_graph c_graph = as_graph(graph)
    cdef int32_t size = c_graph.size
    cdef csg_network network = csg_network(
        size, NULL, c_graph, c_graph, indices(degree, size), mask(sink, size))
    cdef int64_t *c_heights = counts(heights, size)
    cdef int64_t *c_odometer = counts(odometer, size)
    cdef Job job = Job()
    with nogil:
        status = csg_make_recurrent(&network, c_heights, c_odometer, &job.c)
    job.check(status)


def round_and_wrap(values):
    """The nearest whole numbers modulo 2^64, in the memory of the finite `values`."""
    cdef int64_t size = len(values)
    cdef csg_number *numbers = <csg_number *>reals(values, size)
    cdef Job job = Job()
    with nogil:
        csg_round_all(numbers, size, &job.c)
    job.check(CSG_OK)
    return values.view("int64")
