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
    ctypedef bint cbool "bool"
    ctypedef enum csg_steps:
        CSG_SQUARE_STEPS, CSG_TRIANGULAR_STEPS, CSG_CUBIC_STEPS

    ctypedef struct csg_sheet:
        int32_t shape[3]
        csg_steps steps
        cbool periodic
        const uint8_t *sites

    csg_status csg_sheet_idla(
        const csg_sheet *, const int32_t *, bint, const csg_sources *, const csg_random *,
        int32_t *, csg_job *)


cdef extern from "lattice/folding.h" nogil:
    ctypedef struct csg_motion:
        pass
    ctypedef struct csg_mesh:
        int32_t shape[3]
        int32_t count
        int width
        int32_t *neighbours
        int32_t *places
        uint8_t *sizes

    csg_status csg_is_symmetry(
        const csg_sheet *, const csg_motion *, const int32_t *, const int64_t *, cbool *, csg_job *)
    csg_status csg_number_orbits(
        const csg_sheet *, const csg_motion *, int, int32_t *, int32_t *, csg_job *)
    csg_status csg_link_orbits(
        const csg_sheet *, const int32_t *, const csg_mesh *, uint8_t *, csg_job *)


cdef extern from "lattice/rescaling.h" nogil:
    ctypedef struct csg_rescaling:
        csg_sheet coarse
        const int32_t *orbits
        int32_t count
        const double *positions[3]

    csg_status csg_stretch(
        const csg_mesh *, const csg_rescaling *, const double *, double *, csg_job *)
    csg_status csg_shrink(
        const csg_mesh *, const csg_rescaling *, const double *, double *, csg_job *)


cdef extern from "lattice/multigrid.h" nogil:
    ctypedef struct csg_accuracy:
        double residual, change

    csg_status csg_mesh_poisson(
        const csg_mesh *, const uint8_t *, csg_accuracy, double *, double *, cbool *, csg_job *)


cdef extern from "graph/untoppling.h" nogil:
    ctypedef struct csg_network:
        csg_graph receivers, givers
        const int32_t *degree
        const uint8_t *idle

    csg_status csg_settle_network(const csg_network *, bint, int64_t *, int64_t *, csg_job *)


cdef uint8_t *as_bytes(array, int64_t size) except NULL:
    return <uint8_t *>data_of(array, cnp.NPY_UINT8, size)


cdef csg_sheet as_sheet(plate) except *:
    cdef csg_sheet sheet
    sheet.shape[0], sheet.shape[1], sheet.shape[2] = plate.sites.shape
    if plate.dimension == 3:
        sheet.steps = CSG_CUBIC_STEPS
    else:
        sheet.steps = CSG_TRIANGULAR_STEPS if plate.is_triangular else CSG_SQUARE_STEPS
    sheet.periodic = plate.periodic
    sheet.sites = as_bytes(plate.sites, plate.sites.size)
    return sheet


cdef csg_mesh as_mesh(mesh) except *:
    cdef csg_mesh result
    result.shape[0], result.shape[1], result.shape[2] = mesh.orbits.shape
    nodes, result.width = mesh.neighbours.shape
    result.count = nodes - 1
    result.neighbours = indices(mesh.neighbours, nodes * result.width)
    result.places = indices(mesh.places, nodes)
    result.sizes = as_bytes(mesh.sizes, nodes)
    return result


# Each motion is a row of 12 numbers: the matrix, and then the shift.
cdef csg_motion *as_motions(motions) except NULL:
    return <csg_motion *>indices(motions, 12 * len(motions))


def is_symmetry(plate, motion, table, values):
    cdef csg_sheet sheet = as_sheet(plate)
    cdef csg_motion *c_motion = <csg_motion *>indices(motion, 12)
    cdef int32_t *c_table = indices(table, plate.sites.size)
    cdef int64_t *c_values = counts(values, len(values))
    cdef cbool answer = False
    cdef Job job = Job()
    with nogil:
        status = csg_is_symmetry(&sheet, c_motion, c_table, c_values, &answer, &job.c)
    job.check(status)
    return answer


def number_orbits(plate, motions, orbits):
    cdef csg_sheet sheet = as_sheet(plate)
    cdef csg_motion *c_motions = as_motions(motions)
    cdef int motion_count = len(motions)
    cdef int32_t *c_orbits = indices(orbits, plate.sites.size)
    cdef int32_t count = 0
    cdef Job job = Job()
    with nogil:
        status = csg_number_orbits(&sheet, c_motions, motion_count, c_orbits, &count, &job.c)
    job.check(status)
    return count


def link_orbits(mesh):
    cdef csg_sheet sheet = as_sheet(mesh.plate)
    cdef csg_mesh c_mesh = as_mesh(mesh)
    cdef int32_t *orbits = indices(mesh.orbits, mesh.plate.sites.size)
    cdef uint8_t *degrees = as_bytes(mesh.degrees, c_mesh.count + 1)
    cdef Job job = Job()
    with nogil:
        status = csg_link_orbits(&sheet, orbits, &c_mesh, degrees, &job.c)
    job.check(status)


def rescale(fine, coarse, positions, fine_values, coarse_values, bint shrink):
    """Write the coarse values from the fine ones if `shrink`, and else the other way round."""
    cdef csg_mesh mesh = as_mesh(fine)
    cdef csg_rescaling rescaling
    rescaling.coarse = as_sheet(coarse.plate)
    rescaling.orbits = indices(coarse.orbits, coarse.plate.sites.size)
    rescaling.count = len(coarse.places) - 1
    for axis in range(3):
        rescaling.positions[axis] = reals(positions[axis], mesh.shape[axis])
    cdef double *c_fine = reals(fine_values, mesh.count + 1)
    cdef double *c_coarse = reals(coarse_values, rescaling.count + 1)
    cdef Job job = Job()
    with nogil:
        if shrink:
            status = csg_shrink(&mesh, &rescaling, c_fine, c_coarse, &job.c)
        else:
            status = csg_stretch(&mesh, &rescaling, c_coarse, c_fine, &job.c)
    job.check(status)


def poisson(mesh, idle, double residual, double change, load, potential):
    """Whether it converged."""
    cdef csg_mesh c_mesh = as_mesh(mesh)
    cdef uint8_t *c_idle = mask(idle, c_mesh.count + 1)
    cdef double *c_load = reals(load, c_mesh.count + 1)
    cdef double *c_potential = reals(potential, c_mesh.count + 1)
    cdef csg_accuracy accuracy = csg_accuracy(residual, change)
    cdef cbool converged = False
    cdef Job job = Job()
    with nogil:
        status = csg_mesh_poisson(
            &c_mesh, c_idle, accuracy, c_load, c_potential, &converged, &job.c)
    job.check(status)
    return converged


def idla(plate, bint honeycomb, places, amounts, bits, arrival):
    cdef csg_sheet sheet = as_sheet(plate)
    cdef int32_t[3] origin = plate.origin
    cdef csg_sources sources = as_sources(places, amounts)
    cdef csg_random random = as_random(bits)
    cdef int32_t *c_arrival = indices(arrival, plate.sites.size)
    cdef Job job = Job()
    with nogil:
        status = csg_sheet_idla(&sheet, origin, honeycomb, &sources, &random, c_arrival, &job.c)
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
