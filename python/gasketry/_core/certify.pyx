"""The parts of a least action certificate."""

cimport numpy as cnp
from libc.stdint cimport int32_t, int64_t, uint8_t

from gasketry._core.arrays cimport as_graph, counts, mask, reals
from gasketry._core.csg cimport csg_graph, csg_job, csg_status
from gasketry._core.job cimport Job

cnp.import_array()


cdef extern from "graph/certificates.h" nogil:
    csg_status csg_find_rotor_cycle(const csg_graph *, const int64_t *, int32_t *, csg_job *)
    csg_status csg_replay_topplings(const csg_graph *, int64_t *, int64_t *, csg_job *)
    csg_status csg_replay_rotors(const csg_graph *, int64_t *, int64_t *, csg_job *)
    csg_status csg_replay_mass(const csg_graph *, double *, double *, csg_job *)
    csg_status csg_subtract_laplacian(const csg_graph *, double *, double *, csg_job *)
    csg_status csg_burn(const csg_graph *, int64_t *, uint8_t *, csg_job *)


def replay_topplings(graph, odometer, heights):
    cdef csg_graph c_graph = as_graph(graph)
    cdef int64_t *c_odometer = counts(odometer, c_graph.size)
    cdef int64_t *c_heights = counts(heights, c_graph.size)
    cdef Job job = Job()
    with nogil:
        status = csg_replay_topplings(&c_graph, c_odometer, c_heights, &job.c)
    job.check(status)


def replay_rotors(stacks, odometer, heights):
    cdef csg_graph c_stacks = as_graph(stacks)
    cdef int64_t *c_odometer = counts(odometer, c_stacks.size)
    cdef int64_t *c_heights = counts(heights, c_stacks.size)
    cdef Job job = Job()
    with nogil:
        status = csg_replay_rotors(&c_stacks, c_odometer, c_heights, &job.c)
    job.check(status)


def replay_mass(graph, odometer, heights):
    cdef csg_graph c_graph = as_graph(graph)
    cdef double *c_odometer = reals(odometer, c_graph.size)
    cdef double *c_heights = reals(heights, c_graph.size)
    cdef Job job = Job()
    with nogil:
        status = csg_replay_mass(&c_graph, c_odometer, c_heights, &job.c)
    job.check(status)


def subtract_laplacian(graph, potential, load):
    cdef csg_graph c_graph = as_graph(graph)
    cdef double *c_potential = reals(potential, c_graph.size)
    cdef double *c_load = reals(load, c_graph.size)
    cdef Job job = Job()
    with nogil:
        status = csg_subtract_laplacian(&c_graph, c_potential, c_load, &job.c)
    job.check(status)


def burn(graph, heights, unburnt):
    cdef csg_graph c_graph = as_graph(graph)
    cdef int64_t *c_heights = counts(heights, c_graph.size)
    cdef uint8_t *c_unburnt = mask(unburnt, c_graph.size)
    cdef Job job = Job()
    with nogil:
        status = csg_burn(&c_graph, c_heights, c_unburnt, &job.c)
    job.check(status)


def find_rotor_cycle(stacks, odometer):
    cdef csg_graph c_stacks = as_graph(stacks)
    cdef int64_t *c_odometer = counts(odometer, c_stacks.size)
    cdef int32_t found = -1
    cdef Job job = Job()
    with nogil:
        status = csg_find_rotor_cycle(&c_stacks, c_odometer, &found, &job.c)
    job.check(status)
    return found
