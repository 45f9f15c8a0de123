"""The vertices of a lattice: their places in its table, and their neighbours."""

cimport numpy as cnp
from libc.stdint cimport int32_t, int64_t

from gasketry._core.arrays cimport indices
from gasketry._core.csg cimport csg_job, csg_status
from gasketry._core.job cimport Job

cnp.import_array()


cdef extern from "lattice/places.h" nogil:
    ctypedef enum csg_vertex_order:
        CSG_LINE_ORDER, CSG_SQUARE_ORDER, CSG_CARPET_ORDER
        CSG_TRIANGULAR_ORDER, CSG_HEXAGONAL_ORDER, CSG_CUBIC_ORDER

    csg_status csg_list_places(csg_vertex_order, int32_t, int32_t *, csg_job *)
    csg_status csg_link_places(
        const csg_lattice *, const int32_t *, int32_t, const csg_point *, int, int32_t *, int32_t *,
        csg_job *)


cdef dict ORDERS = {
    "line": CSG_LINE_ORDER,
    "square": CSG_SQUARE_ORDER,
    "carpet": CSG_CARPET_ORDER,
    "triangular": CSG_TRIANGULAR_ORDER,
    "hexagonal": CSG_HEXAGONAL_ORDER,
    "cubic": CSG_CUBIC_ORDER,
}


def list_places(name, int32_t level, places):
    """`places` has one entry for each vertex of this level of the lattice with this name."""
    cdef csg_vertex_order order = ORDERS[name]
    cdef int32_t *c_places = indices(places, len(places))
    cdef Job job = Job()
    with nogil:
        status = csg_list_places(order, level, c_places, &job.c)
    job.check(status)


def link(lattice, steps, offsets, targets):
    """Each row of `steps` has three numbers. `targets` has room for that many for each vertex."""
    cdef csg_lattice frame = as_frame(lattice)
    places = lattice.places
    cdef int32_t size = len(places)
    cdef int step_count = len(steps)
    cdef int32_t *c_places = indices(places, size)
    cdef csg_point *c_steps = <csg_point *>indices(steps, 3 * step_count)
    cdef int32_t *c_offsets = indices(offsets, size + 1)
    cdef int32_t *c_targets = indices(targets, <int64_t>size * step_count)
    cdef Job job = Job()
    with nogil:
        status = csg_link_places(
            &frame, c_places, size, c_steps, step_count, c_offsets, c_targets, &job.c)
    job.check(status)
