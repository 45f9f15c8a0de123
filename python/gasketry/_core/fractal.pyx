"""The engine for any gluing rule. Its arrays are in the order of csg/cells/piece.h."""

cimport numpy as cnp
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t

from gasketry._core.arrays cimport (
    as_random,
    as_record,
    as_sources,
    counts,
    csg_avalanches,
    data_of,
    indices,
    mask,
    reals,
)
from gasketry._core.csg cimport csg_job, csg_random, csg_sources, csg_status
from gasketry._core.job cimport Job

cnp.import_array()


cdef extern from "fractal/stages.h" nogil:
    const int CSG_MAX_DEGREE
    ctypedef struct csg_rule:
        int corners, children, inner, base_inner
        const int16_t *glue
        int edge_count, base_count
        const int16_t *edges
        const int16_t *base
    ctypedef struct csg_fractal:
        pass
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
    csg_status csg_fractal_poisson(const csg_piece *, double *, csg_job *)


cdef extern from "fractal/wave_tree.h" nogil:
    csg_status csg_fractal_avalanches(
        const csg_piece *, int64_t *, const csg_avalanches *, csg_job *)


cdef extern from "fractal/shortcuts.h" nogil:
    csg_status csg_fractal_idla(
        const csg_piece *, const csg_sources *, const csg_random *, int32_t *, csg_job *)
    csg_status csg_fractal_forest(const csg_piece *, const csg_random *, int32_t *, csg_job *)


MAX_DEGREE = CSG_MAX_DEGREE


cdef int16_t *nodes(table) except NULL:
    return <int16_t *>data_of(table, cnp.NPY_INT16, table.size)


cdef class Engine:
    cdef csg_fractal fractal
    cdef object glue  # which the engine points into
    cdef int64_t size

    def __cinit__(self, glue, edges, base, int base_inner, int level):
        children, corners = glue.shape
        cdef csg_rule rule = csg_rule(
            corners, children, glue.max() + 1 - corners, base_inner, nodes(glue),
            len(edges), len(base), nodes(edges), nodes(base))
        self.glue = glue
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

    def avalanches(self, sink, heights, record):
        cdef csg_piece piece = self.piece(sink)
        cdef int64_t *c_heights = counts(heights, self.size)
        cdef csg_avalanches c_record = as_record(record)
        cdef Job job = Job()
        with nogil:
            status = csg_fractal_avalanches(&piece, c_heights, &c_record, &job.c)
        job.check(status)

    def poisson(self, sink, values):
        cdef csg_piece piece = self.piece(sink)
        cdef double *c_values = reals(values, self.size)
        cdef Job job = Job()
        with nogil:
            status = csg_fractal_poisson(&piece, c_values, &job.c)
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
