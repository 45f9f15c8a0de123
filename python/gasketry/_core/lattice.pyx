"""Lattices as tables of sites, and the corrector that their sandpiles use."""

cimport numpy as cnp
from libc.stdint cimport int32_t, int64_t, uint8_t

from gasketry._core.arrays cimport (
    as_graph,
    as_random,
    as_sources,
    counts,
    data_of,
    indices,
    mask,
    reals,
)
from gasketry._core.csg cimport csg_graph, csg_job, csg_random, csg_sources, csg_status
from gasketry._core.job cimport Job

cnp.import_array()


cdef extern from "lattice/sheet.h" nogil:
    ctypedef struct csg_sheet:
        int32_t rows, columns
        bint triangular
        const uint8_t *sites

    csg_status csg_sheet_poisson(const csg_sheet *, const double *, double, double *, csg_job *)
    csg_status csg_sheet_idla(
        const csg_sheet *, const int32_t *, bint, const csg_sources *, const csg_random *,
        int32_t *, csg_job *)


cdef extern from "graph/untoppling.h" nogil:
    ctypedef struct csg_network:
        csg_graph receivers, givers
        const int32_t *degree
        const uint8_t *idle

    csg_status csg_settle_network(const csg_network *, bint, int64_t *, int64_t *, csg_job *)


cdef csg_sheet as_sheet(sites, bint triangular) except *:
    rows, columns = sites.shape
    return csg_sheet(
        rows, columns, triangular, <uint8_t *>data_of(sites, cnp.NPY_UINT8, sites.size))


def poisson(sites, bint triangular, load, double tolerance, potential):
    cdef csg_sheet sheet = as_sheet(sites, triangular)
    cdef double *c_load = reals(load, sites.size)
    cdef double *c_potential = reals(potential, sites.size)
    cdef Job job = Job()
    with nogil:
        status = csg_sheet_poisson(&sheet, c_load, tolerance, c_potential, &job.c)
    job.check(status)


def idla(sites, bint triangular, origin, bint honeycomb, places, amounts, bits, arrival):
    cdef csg_sheet sheet = as_sheet(sites, triangular)
    cdef int32_t[2] c_origin = origin
    cdef csg_sources sources = as_sources(places, amounts)
    cdef csg_random random = as_random(bits)
    cdef int32_t *c_arrival = indices(arrival, sites.size)
    cdef Job job = Job()
    with nogil:
        status = csg_sheet_idla(&sheet, c_origin, honeycomb, &sources, &random, c_arrival, &job.c)
    job.check(status)


def settle(receivers, givers, degree, idle, bint recurrent, heights, odometer):
    cdef int64_t size = len(degree)
    cdef csg_network network = csg_network(
        as_graph(receivers), as_graph(givers), indices(degree, size), mask(idle, size))
    cdef int64_t *c_heights = counts(heights, network.givers.size)
    cdef int64_t *c_odometer = counts(odometer, network.receivers.size)
    cdef Job job = Job()
    with nogil:
        status = csg_settle_network(&network, recurrent, c_heights, c_odometer, &job.c)
    job.check(status)
