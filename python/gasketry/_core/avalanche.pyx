"""Avalanches. `record` has the rows site, size, area and waves."""

cimport numpy as cnp
from libc.stdint cimport int64_t, uint8_t

from gasketry._core.arrays cimport as_board, as_graph, as_record, counts, csg_avalanches, mask
from gasketry._core.csg cimport csg_board, csg_gasket_size, csg_graph, csg_job, csg_status
from gasketry._core.job cimport Job

cnp.import_array()


cdef extern from "gasket/sandpile/avalanche_waves.h" nogil:
    csg_status csg_avalanches_direct(
        const csg_graph *, const uint8_t *, int64_t *, const csg_avalanches *, csg_job *)
    csg_status csg_avalanches_by_waves(
        const csg_board *, int64_t *, const csg_avalanches *, csg_job *)


def direct(graph, sink, heights, record):
    cdef csg_graph c_graph = as_graph(graph)
    cdef uint8_t *c_sink = mask(sink, c_graph.size)
    cdef int64_t *c_heights = counts(heights, c_graph.size)
    cdef csg_avalanches c_record = as_record(record)
    cdef Job job = Job()
    with nogil:
        status = csg_avalanches_direct(&c_graph, c_sink, c_heights, &c_record, &job.c)
    job.check(status)


def by_waves(board, heights, record):
    cdef csg_board c_board = as_board(board)
    cdef int64_t *c_heights = counts(heights, csg_gasket_size(c_board.gasket))
    cdef csg_avalanches c_record = as_record(record)
    cdef Job job = Job()
    with nogil:
        status = csg_avalanches_by_waves(&c_board, c_heights, &c_record, &job.c)
    job.check(status)
