"""The divisible sandpile, and the obstacle problem behind it."""

cimport numpy as cnp
from libc.stdint cimport int64_t, uint8_t

from gasketry._core.arrays cimport as_graph, mask, reals
from gasketry._core.csg cimport (
    CSG_ERR_CANCELLED,
    CSG_OK,
    csg_divisible_direct,
    csg_graph,
    csg_job,
    csg_status,
)
from gasketry._core.job cimport Job

cnp.import_array()


cdef extern from "steps/obstacle.h" nogil:
    ctypedef bint cbool "bool"
    ctypedef struct csg_obstacle:
        int64_t size
        const uint8_t *sink
        uint8_t *idle
        double tolerance
        csg_status (*solve)(void *, int, cbool *, csg_job *) noexcept nogil
        void *graph
        const double *potential
        const double *surplus
        int shrinking_solves
        int most_solves
    csg_status csg_solve_obstacle(const csg_obstacle *, csg_job *)


def direct(graph, sink, double tolerance, heights, odometer):
    cdef csg_graph c_graph = as_graph(graph)
    cdef uint8_t *c_sink = mask(sink, c_graph.size)
    cdef double *c_heights = reals(heights, c_graph.size)
    cdef double *c_odometer = reals(odometer, c_graph.size)
    cdef Job job = Job()
    with nogil:
        status = csg_divisible_direct(&c_graph, c_sink, tolerance, c_heights, c_odometer, &job.c)
    job.check(status)


cdef csg_status solve_in_python(void *data, int number, cbool *is_final, csg_job *_) noexcept nogil:
    with gil:
        solve, job = <tuple>data
        try:
            is_final[0] = solve(number)
        except BaseException as error:
            (<Job>job).error = error
            return CSG_ERR_CANCELLED
        return CSG_OK


def obstacle(solve, sink, idle, potential, surplus, double tolerance, int shrinking_solves):
    """The loop of csg/steps/obstacle.h, which corrects `idle`. Arrays may have any one shape.

    `solve(number)` reads `idle`, writes into `potential` and `surplus`, and returns `is_final`.
    """
    cdef Job job = Job()
    cdef tuple data = (solve, job)
    cdef csg_obstacle problem
    problem.size = idle.size
    problem.most_solves = 0
    problem.sink = mask(sink, problem.size)
    problem.idle = mask(idle, problem.size)
    problem.tolerance = tolerance
    problem.solve = solve_in_python
    problem.graph = <void *>data
    problem.potential = reals(potential, problem.size)
    problem.surplus = reals(surplus, problem.size)
    problem.shrinking_solves = shrinking_solves
    with nogil:
        status = csg_solve_obstacle(&problem, &job.c)
    job.check(status)
