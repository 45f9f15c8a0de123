"""The Manna model, and oil and water."""

cimport numpy as cnp
from libc.stdint cimport int64_t, uint8_t

from gasketry._core.arrays cimport as_graph, as_random, counts, mask
from gasketry._core.csg cimport csg_graph, csg_job, csg_random, csg_status
from gasketry._core.job cimport Job

cnp.import_array()


cdef extern from "graph/random_toppling.h" nogil:
    csg_status csg_manna(
        const csg_graph *, uint8_t *, int64_t, const csg_random *, int64_t *, int64_t *, csg_job *)
    csg_status csg_oil_water(
        const csg_graph *, uint8_t *, const csg_random *, int64_t *, int64_t *, int64_t *,
        csg_job *)


def manna(graph, sink, int64_t threshold, bits, heights, odometer):
    cdef csg_graph c_graph = as_graph(graph)
    cdef uint8_t *c_sink = mask(sink, c_graph.size)
    cdef csg_random random = as_random(bits)
    cdef int64_t *c_heights = counts(heights, c_graph.size)
    cdef int64_t *c_odometer = counts(odometer, c_graph.size)
    cdef Job job = Job()
    with nogil:
        status = csg_manna(&c_graph, c_sink, threshold, &random, c_heights, c_odometer, &job.c)
    job.check(status)


def oil_water(graph, sink, bits, oil, water, odometer):
    cdef csg_graph c_graph = as_graph(graph)
    cdef uint8_t *c_sink = mask(sink, c_graph.size)
    cdef csg_random random = as_random(bits)
    cdef int64_t *c_oil = counts(oil, c_graph.size)
    cdef int64_t *c_water = counts(water, c_graph.size)
    cdef int64_t *c_odometer = counts(odometer, c_graph.size)
    cdef Job job = Job()
    with nogil:
        status = csg_oil_water(&c_graph, c_sink, &random, c_oil, c_water, c_odometer, &job.c)
    job.check(status)
