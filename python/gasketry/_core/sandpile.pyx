"""The abelian sandpile."""

cimport numpy as cnp
from libc.stdint cimport int64_t, uint8_t

from gasketry._core.arrays cimport as_board, as_gasket, as_graph, counts, mask, reals
from gasketry._core.csg cimport (
    csg_board,
    csg_corner_sandpile,
    csg_gasket_size,
    csg_graph,
    csg_job,
    csg_recurrent,
    csg_stabilize,
    csg_status,
    csg_topple,
)
from gasketry._core.job cimport Job

cnp.import_array()


cdef extern from "graph/queue_toppling.h" nogil:
    ctypedef bint cbool "bool"
    csg_status csg_topple_briefly(
        const csg_graph *, const uint8_t *, int64_t, int64_t *, int64_t *, cbool *, csg_job *)


cdef extern from "gasket/engine.h" nogil:
    ctypedef struct csg_shape:
        pass
    ctypedef struct csg_piece:
        pass
    csg_shape csg_gasket_shape(int)
    csg_piece csg_piece_of(const csg_shape *, const csg_board *)


cdef extern from "cells/potential.h" nogil:
    csg_status csg_reduce(const csg_piece *, int64_t *, int64_t *, csg_job *)


cdef extern from "gasket/poisson.h" nogil:
    csg_status csg_poisson(const csg_board *, double *, double, csg_job *)


def topple(graph, sink, heights, odometer):
    cdef csg_graph c_graph = as_graph(graph)
    cdef uint8_t *c_sink = mask(sink, c_graph.size)
    cdef int64_t *c_heights = counts(heights, c_graph.size)
    cdef int64_t *c_odometer = counts(odometer, c_graph.size)
    cdef Job job = Job()
    with nogil:
        status = csg_topple(&c_graph, c_sink, c_heights, c_odometer, &job.c)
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


def stabilize(board, heights, odometer):
    cdef csg_board c_board = as_board(board)
    cdef int64_t size = csg_gasket_size(c_board.gasket)
    cdef int64_t *c_heights = counts(heights, size)
    cdef int64_t *c_odometer = counts(odometer, size)
    cdef Job job = Job(shared=True)
    with nogil:
        status = csg_stabilize(&c_board, c_heights, c_odometer, &job.c)
    job.check(status)


def recurrent(board, heights):
    cdef csg_board c_board = as_board(board)
    cdef int64_t size = csg_gasket_size(c_board.gasket)
    cdef int64_t *c_heights = counts(heights, size)
    cdef Job job = Job(shared=True)
    with nogil:
        status = csg_recurrent(&c_board, c_heights, &job.c)
    job.check(status)


def reduce(board, heights, odometer):
    cdef csg_board c_board = as_board(board)
    cdef int64_t size = csg_gasket_size(c_board.gasket)
    cdef int64_t *c_heights = counts(heights, size)
    cdef int64_t *c_odometer = counts(odometer, size)
    cdef Job job = Job()
    cdef csg_shape shape = csg_gasket_shape(c_board.gasket.sides)
    cdef csg_piece piece = csg_piece_of(&shape, &c_board)
    with nogil:
        status = csg_reduce(&piece, c_heights, c_odometer, &job.c)
    job.check(status)


def poisson(board, values):
    cdef csg_board c_board = as_board(board)
    cdef int64_t size = csg_gasket_size(c_board.gasket)
    cdef double *c_values = reals(values, size)
    cdef Job job = Job()
    with nogil:
        status = csg_poisson(&c_board, c_values, 1, &job.c)
    job.check(status)


def corner(int64_t mass, int level, heights):
    cdef int64_t *c_heights = counts(heights, csg_gasket_size(as_gasket((level, 1))))
    cdef Job job = Job(shared=True)
    with nogil:
        status = csg_corner_sandpile(mass, level, c_heights, &job.c)
    job.check(status)
