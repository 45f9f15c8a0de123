from libc.stdint cimport int32_t, uint8_t


cdef extern from "lattice/lattice.h" nogil:
    ctypedef bint cbool "bool"
    ctypedef enum csg_steps:
        CSG_LINE_STEPS, CSG_SQUARE_STEPS, CSG_TRIANGULAR_STEPS, CSG_CUBIC_STEPS

    ctypedef struct csg_point:
        int32_t at[3]

    ctypedef struct csg_lattice:
        int32_t shape[3]
        csg_steps steps
        cbool periodic, honeycomb, is_centred
        const uint8_t *sites
        csg_point origin
        int scale


# A LatticeGraph's table, without its sites. `steps` is right if the core knows them.
cdef inline csg_lattice as_frame(lattice) except *:
    cdef csg_lattice frame
    cdef int dimension = lattice.dimension
    frame.shape = (1,) * (3 - dimension) + lattice.table_shape
    if dimension == 2:
        frame.steps = CSG_SQUARE_STEPS if len(lattice.steps) == 4 else CSG_TRIANGULAR_STEPS
    else:
        frame.steps = CSG_LINE_STEPS if dimension == 1 else CSG_CUBIC_STEPS
    frame.periodic, frame.honeycomb = lattice.periodic, lattice.is_honeycomb
    frame.is_centred, frame.scale = lattice.is_centred, lattice.scale
    frame.sites, frame.origin.at = NULL, [0, 0, 0]
    return frame
