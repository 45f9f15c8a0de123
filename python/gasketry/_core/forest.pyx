"""Uniform spanning forests and the burning bijection."""

cimport numpy as cnp
from libc.stdint cimport int32_t, int64_t, uint8_t

from gasketry._core.arrays cimport as_board, as_graph, as_random, counts, indices, mask
from gasketry._core.csg cimport (
    csg_board,
    csg_gasket_size,
    csg_graph,
    csg_job,
    csg_random,
    csg_status,
)
from gasketry._core.job cimport Job

cnp.import_array()


cdef extern from "graph/spanning_forest.h" nogil:
    csg_status csg_random_forest(
        const csg_graph *, uint8_t *, const csg_random *, int32_t *, csg_job *)
    csg_status csg_forest_heights(
        const csg_graph *, int32_t *, const csg_random *, int64_t *, csg_job *)


cdef extern from "gasket/forest_refinement.h" nogil:
    csg_status csg_random_gasket_forest(const csg_board *, const csg_random *, int32_t *, csg_job *)


def wilson(graph, sink, bits, parent):
    cdef csg_graph c_graph = as_graph(graph)
    cdef uint8_t *c_sink = mask(sink, c_graph.size)
    cdef csg_random random = as_random(bits)
    cdef int32_t *c_parent = indices(parent, c_graph.size)
    cdef Job job = Job()
    with nogil:
        status = csg_random_forest(&c_graph, c_sink, &random, c_parent, &job.c)
    job.check(status)


def refine(board, bits, parent):
    cdef csg_board c_board = as_board(board)
    cdef int64_t size = csg_gasket_size(c_board.gasket)
    cdef csg_random random = as_random(bits)
    cdef int32_t *c_parent = indices(parent, size)
    cdef Job job = Job()
    with nogil:
        status = csg_random_gasket_forest(&c_board, &random, c_parent, &job.c)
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
