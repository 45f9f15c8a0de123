"""Rotor-router aggregation."""

cimport numpy as cnp
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from gasketry._core.arrays cimport as_graph, counts, indices, mask
from gasketry._core.csg cimport (
    csg_graph,
    csg_job,
    csg_rotor_annihilate,
    csg_rotor_direct,
    csg_rotor_pop_cycles,
    csg_status,
)
from gasketry._core.job cimport Job

cnp.import_array()


cdef extern from "graph/rotor_stacks.h" nogil:
    ctypedef struct csg_mechanism:
        bint reverse
        bint shuffle
        bint rotate
        uint64_t key
        const int64_t *seeds

    csg_status csg_build_stacks(const csg_graph *, csg_mechanism, int32_t *, csg_job *)


def direct(stacks, sink, heights, odometer):
    cdef csg_graph c_stacks = as_graph(stacks)
    cdef uint8_t *c_sink = mask(sink, c_stacks.size)
    cdef int64_t *c_heights = counts(heights, c_stacks.size)
    cdef int64_t *c_odometer = counts(odometer, c_stacks.size)
    cdef Job job = Job()
    with nogil:
        status = csg_rotor_direct(&c_stacks, c_sink, c_heights, c_odometer, &job.c)
    job.check(status)


def annihilate(stacks, sink, order, heights, odometer):
    cdef csg_graph c_stacks = as_graph(stacks)
    cdef uint8_t *c_sink = mask(sink, c_stacks.size)
    cdef int32_t *c_order = indices(order, c_stacks.size)
    cdef int64_t *c_heights = counts(heights, c_stacks.size)
    cdef int64_t *c_odometer = counts(odometer, c_stacks.size)
    cdef Job job = Job()
    with nogil:
        status = csg_rotor_annihilate(&c_stacks, c_sink, c_order, c_heights, c_odometer, &job.c)
    job.check(status)


def pop_cycles(stacks, odometer):
    cdef csg_graph c_stacks = as_graph(stacks)
    cdef int64_t *c_odometer = counts(odometer, c_stacks.size)
    cdef Job job = Job()
    with nogil:
        status = csg_rotor_pop_cycles(&c_stacks, c_odometer, &job.c)
    job.check(status)


def build_stacks(graph, targets, seeds, *, bint reverse, bint shuffle, bint rotate, uint64_t key):
    cdef csg_graph c_graph = as_graph(graph)
    cdef int32_t *c_targets = indices(targets, c_graph.offsets[c_graph.size])
    cdef csg_mechanism mechanism = csg_mechanism(reverse, shuffle, rotate, key, NULL)
    if seeds is not None:
        mechanism.seeds = counts(seeds, c_graph.size)
    cdef Job job = Job()
    with nogil:
        status = csg_build_stacks(&c_graph, mechanism, c_targets, &job.c)
    job.check(status)
