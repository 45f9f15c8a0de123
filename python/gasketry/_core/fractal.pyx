"""The engine for any gluing rule, and piles in the wave tree. Orders are as in csg/cells/cell.h."""

cimport numpy as cnp
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t

from gasketry._core.arrays cimport (
    as_board,
    as_random,
    as_sources,
    counts,
    data_of,
    indices,
    mask,
    reals,
)
from gasketry._core.avalanche cimport KeptPile, csg_avalanche
from gasketry._core.csg cimport csg_board, csg_job, csg_random, csg_sources, csg_status
from gasketry._core.job cimport Job

import numpy as np

cnp.import_array()


cdef extern from "fractal/fractal.h" nogil:
    const int CSG_MAX_DEGREE
    ctypedef struct csg_rule:
        int corners, children, inner, base_inner
        const int16_t *glue
        int edge_count, base_count
        const int16_t *edges
        const int16_t *base
    ctypedef struct csg_wiring:
        pass
    ctypedef struct csg_shape:
        pass
    ctypedef struct csg_fractal:
        csg_wiring *wirings
    ctypedef struct csg_piece:
        const uint8_t *sink
    csg_status csg_fractal_open(csg_fractal *, const csg_rule *, int)
    void csg_fractal_close(csg_fractal *)
    csg_piece csg_fractal_piece(const csg_fractal *, const uint8_t *)
    int64_t csg_piece_size(const csg_piece *)


cdef extern from "cells/rounds.h" nogil:
    csg_status csg_stabilize_piece(const csg_piece *, int64_t *, int64_t *, csg_job *)
    csg_status csg_recurrent_piece(const csg_piece *, int64_t *, csg_job *)


cdef extern from "cells/potential.h" nogil:
    csg_status csg_reduce(const csg_piece *, int64_t *, int64_t *, csg_job *)


cdef extern from "cells/spreading.h" nogil:
    csg_status csg_divisible_piece(
        const csg_piece *, uint8_t *, double, double *, double *, csg_job *)


cdef extern from "fractal/elimination.h" nogil:
    csg_status csg_fractal_poisson(const csg_piece *, double *, double, csg_job *)


cdef extern from "gasket/engine.h" nogil:
    csg_shape csg_gasket_shape(int)
    csg_piece csg_piece_of(const csg_shape *, const csg_board *)


cdef extern from "waves/settling.h" nogil:
    const int CSG_DEEPEST_WAVE_DEBT
    const void *csg_built_in_kernel(const csg_wiring *)


cdef extern from "waves/driving.h" nogil:
    ctypedef struct csg_driven_tree:
        pass
    csg_status csg_driven_tree_open(
        csg_driven_tree **, const csg_piece *, const int64_t *, csg_job *)
    void csg_driven_tree_close(csg_driven_tree *)
    csg_status csg_driven_tree_drop(csg_driven_tree *, int32_t, csg_avalanche *, csg_job *)
    csg_status csg_driven_tree_heights(const csg_driven_tree *, int64_t *, csg_job *)


cdef extern from "fractal/shortcuts.h" nogil:
    csg_status csg_fractal_idla(
        const csg_piece *, const csg_sources *, const csg_random *, int32_t *, csg_job *)
    csg_status csg_fractal_forest(const csg_piece *, const csg_random *, int32_t *, csg_job *)


MAX_DEGREE, DEEPEST_DEBT = CSG_MAX_DEGREE, CSG_DEEPEST_WAVE_DEBT


cdef int16_t *nodes(table) except NULL:
    return <int16_t *>data_of(table, cnp.NPY_INT16, table.size)


cdef class WavePile(KeptPile):
    """A stable pile in the wave tree. `keep_on_gasket` and `Engine.keep` make one."""

    cdef csg_driven_tree *tree
    cdef int64_t size
    cdef csg_shape gasket_shape  # the tree points to this, or else into `engine`
    cdef object engine

    cdef int load(self, const csg_piece *piece, heights) except -1:
        self.size = csg_piece_size(piece)
        cdef int64_t *c_heights = counts(heights, self.size)
        cdef Job job = Job()
        with nogil:
            status = csg_driven_tree_open(&self.tree, piece, c_heights, &job.c)
        return job.check(status)

    def __dealloc__(self):
        csg_driven_tree_close(self.tree)

    cdef csg_status drop(self, int32_t place, csg_avalanche *out, csg_job *job) noexcept nogil:
        return csg_driven_tree_drop(self.tree, place, out, job)

    def heights(self):
        heights = np.empty(self.size, np.int64)
        cdef int64_t *c_heights = counts(heights, self.size)
        cdef Job job = Job()
        with nogil:
            status = csg_driven_tree_heights(self.tree, c_heights, &job.c)
        job.check(status)
        return heights if self.places == NULL else heights.take(self.places_array)


def keep_on_gasket(board, heights):
    cdef csg_board c_board = as_board(board)
    cdef WavePile pile = WavePile()
    pile.gasket_shape = csg_gasket_shape(c_board.gasket.sides)
    cdef csg_piece piece = csg_piece_of(&pile.gasket_shape, &c_board)
    pile.load(&piece, heights)
    return pile


cdef class Engine:
    cdef csg_fractal fractal
    cdef object tables  # which the engine points into
    cdef int level
    cdef int64_t size

    def __cinit__(self, glue, edges, base, int base_inner, int level):
        children, corners = glue.shape
        cdef csg_rule rule = csg_rule(
            corners, children, glue.max() + 1 - corners, base_inner, nodes(glue),
            len(edges), len(base), nodes(edges), nodes(base))
        self.tables, self.level = (glue, edges, base), level
        with nogil:
            status = csg_fractal_open(&self.fractal, &rule, level)
        Job().check(status)
        cdef csg_piece piece = csg_fractal_piece(&self.fractal, NULL)
        self.size = csg_piece_size(&piece)

    def __dealloc__(self):
        csg_fractal_close(&self.fractal)

    cdef csg_piece piece(self, sink) except *:
        return csg_fractal_piece(&self.fractal, mask(sink, self.size))

    def stabilize(self, sink, heights, odometer):
        cdef csg_piece piece = self.piece(sink)
        cdef int64_t *c_heights = counts(heights, self.size)
        cdef int64_t *c_odometer = counts(odometer, self.size)
        cdef Job job = Job()
        with nogil:
            status = csg_stabilize_piece(&piece, c_heights, c_odometer, &job.c)
        job.check(status)

    def recurrent(self, sink, heights):
        cdef csg_piece piece = self.piece(sink)
        cdef int64_t *c_heights = counts(heights, self.size)
        cdef Job job = Job()
        with nogil:
            status = csg_recurrent_piece(&piece, c_heights, &job.c)
        job.check(status)

    def reduce(self, sink, heights, odometer):
        cdef csg_piece piece = self.piece(sink)
        cdef int64_t *c_heights = counts(heights, self.size)
        cdef int64_t *c_odometer = counts(odometer, self.size)
        cdef Job job = Job()
        with nogil:
            status = csg_reduce(&piece, c_heights, c_odometer, &job.c)
        job.check(status)

    def keep(self, sink, heights, places):
        """`places` has the engine's index of each vertex, for the pile's later calls."""
        cdef csg_piece piece = self.piece(sink)
        cdef WavePile pile = WavePile()
        pile.engine = self
        pile.use_places(places, self.size)
        pile.load(&piece, heights)
        return pile

    def compiled_levels(self):
        """The levels for whose cells a wave kernel was compiled."""
        levels = range(self.level + 1)
        return [k for k in levels if csg_built_in_kernel(&self.fractal.wirings[k]) != NULL]

    def poisson(self, sink, values):
        cdef csg_piece piece = self.piece(sink)
        cdef double *c_values = reals(values, self.size)
        cdef Job job = Job()
        with nogil:
            status = csg_fractal_poisson(&piece, c_values, 1, &job.c)
        job.check(status)

    def divisible(self, sink, double tolerance, heights, odometer):
        cdef csg_piece piece = self.piece(sink)
        cdef double *c_heights = reals(heights, self.size)
        cdef double *c_odometer = reals(odometer, self.size)
        cdef Job job = Job()
        with nogil:
            status = csg_divisible_piece(&piece, NULL, tolerance, c_heights, c_odometer, &job.c)
        job.check(status)

    def idla(self, rim, vertices, amounts, bits, arrival):
        cdef csg_piece piece = self.piece(rim)
        cdef csg_sources sources = as_sources(vertices, amounts)
        cdef csg_random random = as_random(bits)
        cdef int32_t *c_arrival = indices(arrival, self.size)
        cdef Job job = Job()
        with nogil:
            status = csg_fractal_idla(&piece, &sources, &random, c_arrival, &job.c)
        job.check(status)

    def forest(self, sink, bits, parent):
        cdef csg_piece piece = self.piece(sink)
        cdef csg_random random = as_random(bits)
        cdef int32_t *c_parent = indices(parent, self.size)
        cdef Job job = Job()
        with nogil:
            status = csg_fractal_forest(&piece, &random, c_parent, &job.c)
        job.check(status)
