"""Searches of a graph."""

cimport numpy as cnp
from libc.stdint cimport int32_t

from gasketry._core.arrays cimport as_graph, indices
from gasketry._core.csg cimport csg_graph, csg_job, csg_status
from gasketry._core.job cimport Job

cnp.import_array()


cdef extern from "graph/breadth_first.h" nogil:
    csg_status csg_reverse_graph(const csg_graph *, int32_t *, int32_t *, csg_job *)
    csg_status csg_distances(const csg_graph *, int32_t *, csg_job *)
    csg_status csg_components(const csg_graph *, int32_t *, csg_job *)
    csg_status csg_aggregate(const csg_graph *, int32_t *, csg_job *)


def distances(graph, found):
    cdef csg_graph c_graph = as_graph(graph)
    cdef int32_t *c_found = indices(found, c_graph.size)
    cdef Job job = Job()
    with nogil:
        status = csg_distances(&c_graph, c_found, &job.c)
    job.check(status)


def components(graph, out):
    cdef csg_graph c_graph = as_graph(graph)
    cdef int32_t *c_out = indices(out, c_graph.size)
    cdef Job job = Job()
    with nogil:
        status = csg_components(&c_graph, c_out, &job.c)
    job.check(status)


def aggregate(graph, out):
    cdef csg_graph c_graph = as_graph(graph)
    cdef int32_t *c_out = indices(out, c_graph.size)
    cdef Job job = Job()
    with nogil:
        status = csg_aggregate(&c_graph, c_out, &job.c)
    job.check(status)


def reverse(graph, offsets, targets):
    cdef csg_graph c_graph = as_graph(graph)
    cdef int32_t *c_offsets = indices(offsets, c_graph.size + 1)
    cdef int32_t *c_targets = indices(targets, c_graph.offsets[c_graph.size])
    cdef Job job = Job()
    with nogil:
        status = csg_reverse_graph(&c_graph, c_offsets, c_targets, &job.c)
    job.check(status)
