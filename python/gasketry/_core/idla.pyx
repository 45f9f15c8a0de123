"""Internal diffusion-limited aggregation."""

cimport numpy as cnp
from libc.stdint cimport int32_t, int64_t, uint8_t

from gasketry._core.arrays cimport as_graph, as_random, as_sources, counts, indices, mask, reals
from gasketry._core.csg cimport (
    csg_graph, csg_idla_direct, csg_job, csg_random, csg_sources, csg_status
)
from gasketry._core.job cimport Job

cnp.import_array()


cdef extern from "graph/idla_walks.h" nogil:
    ctypedef struct csg_generation:
        int32_t settled
        int64_t steps_left, source, count
        const int64_t *vertices
        const double *bounds

    csg_status csg_idla_generation(
        const csg_graph *, const uint8_t *, const csg_sources *, csg_generation *,
        const csg_random *, int32_t *, int64_t *, csg_job *)
    void csg_arrivals_by_distance(
        int64_t, const int32_t *, const int32_t *, int32_t, int32_t *, int32_t *)


def direct(graph, rim, vertices, amounts, bits, arrival, odometer):
    cdef csg_graph c_graph = as_graph(graph)
    cdef uint8_t *c_rim = mask(rim, c_graph.size)
    cdef csg_sources sources = as_sources(vertices, amounts)
    cdef csg_random random = as_random(bits)
    cdef int32_t *c_arrival = indices(arrival, c_graph.size)
    cdef int64_t *c_odometer = counts(odometer, c_graph.size)
    cdef Job job = Job()
    with nogil:
        status = csg_idla_direct(&c_graph, c_rim, &sources, &random, c_arrival, c_odometer, &job.c)
    job.check(status)


def generation(graph, rim, vertices, amounts, bits, arrival, odometer, settled, steps, first_exit):
    """Go on from so many walkers, for about so many steps. Return how many have then settled."""
    cdef csg_graph c_graph = as_graph(graph)
    cdef uint8_t *c_rim = mask(rim, c_graph.size)
    cdef csg_sources sources = as_sources(vertices, amounts)
    cdef csg_random random = as_random(bits)
    cdef int32_t *c_arrival = indices(arrival, c_graph.size)
    cdef int64_t *c_odometer = counts(odometer, c_graph.size)
    cdef csg_generation part = csg_generation(settled, steps, 0, 0, NULL, NULL)
    if first_exit is not None:
        part.source, part.count = first_exit.source, len(first_exit.vertices)
        part.vertices = counts(first_exit.vertices, part.count)
        part.bounds = reals(first_exit.bounds, part.count)
    cdef Job job = Job()
    with nogil:
        status = csg_idla_generation(
            &c_graph, c_rim, &sources, &part, &random, c_arrival, c_odometer, &job.c)
    job.check(status)
    return part.settled


def arrivals_by_distance(distances, arrival, first, last):
    cdef int64_t size = len(distances)
    cdef int32_t count = len(first)
    cdef int32_t *c_distances = indices(distances, size)
    cdef int32_t *c_arrival = indices(arrival, size)
    cdef int32_t *c_first = indices(first, count)
    cdef int32_t *c_last = indices(last, count)
    with nogil:
        csg_arrivals_by_distance(size, c_distances, c_arrival, count, c_first, c_last)
