"""The divisible sandpile."""

cimport numpy as cnp
from libc.stdint cimport int32_t, int64_t, uint8_t

from gasketry._core.arrays cimport as_board, as_graph, mask, reals
from gasketry._core.csg cimport (
    csg_board,
    csg_divisible,
    csg_divisible_direct,
    csg_gasket_size,
    csg_graph,
)
from gasketry._core.job cimport Job

cnp.import_array()


def direct(graph, sink, double tolerance, heights, odometer):
    cdef csg_graph c_graph = as_graph(graph)
    cdef uint8_t *c_sink = mask(sink, c_graph.size)
    cdef double *c_heights = reals(heights, c_graph.size)
    cdef double *c_odometer = reals(odometer, c_graph.size)
    cdef Job job = Job()
    with nogil:
        status = csg_divisible_direct(&c_graph, c_sink, tolerance, c_heights, c_odometer, &job.c)
    job.check(status)


def solve(board, int32_t radius, double tolerance, heights, odometer):
    cdef csg_board c_board = as_board(board)
    cdef int64_t size = csg_gasket_size(c_board.gasket)
    cdef double *c_heights = reals(heights, size)
    cdef double *c_odometer = reals(odometer, size)
    cdef Job job = Job()
    with nogil:
        status = csg_divisible(&c_board, radius, tolerance, c_heights, c_odometer, &job.c)
    job.check(status)
