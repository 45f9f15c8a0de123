"""The core's solver, whose functions csg/solver.h and solver/private.h describe."""

cimport numpy as cnp
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uintptr_t

from gasketry._core.arrays cimport (
    as_gasket,
    as_graph,
    as_random,
    as_sources,
    counts,
    data_of,
    indices,
    mask,
    reals,
)
from gasketry._core.avalanche cimport KeptPile, csg_avalanche
from gasketry._core.csg cimport (
    csg_board,
    csg_corner_sandpile,
    csg_gasket_size,
    csg_graph,
    csg_job,
    csg_new_job,
    csg_random,
    csg_solver,
    csg_solver_free,
    csg_solver_recurrent,
    csg_solver_stabilize,
    csg_sources,
    csg_status,
)
from gasketry._core.job cimport Job
from gasketry._core.lattice cimport as_frame, cbool, csg_lattice

import numpy as np

cnp.import_array()


cdef extern from "solver/private.h" nogil:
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
        const csg_wiring **wiring
    ctypedef struct csg_piece:
        const csg_shape *shape
        int level
    ctypedef struct csg_handovers:
        int queue_turns, smallest_folded, waves_pop_from, waves_annihilate_from, rotor_steps
    ctypedef struct csg_rotors:
        csg_graph stacks
        csg_sources sources
        int32_t radius

    csg_status csg_solver_on_gasket(const csg_board *, csg_solver **)
    csg_status csg_solver_on_fractal(
        const csg_rule *, int, const int32_t *, int32_t, const uint8_t *, csg_solver **)
    csg_status csg_solver_on_lattice(
        const csg_lattice *, const int32_t *, int32_t, const uint8_t *, bint, csg_solver **)
    csg_status csg_solver_on_network(const csg_graph *, const uint8_t *, bint, csg_solver **)
    csg_status csg_solver_prepare_queue(csg_solver *, csg_job *)
    csg_handovers *csg_solver_handovers(csg_solver *)
    int32_t csg_solver_size(const csg_solver *)
    const csg_piece *csg_solver_piece(const csg_solver *)
    csg_status csg_solver_count_symmetries(const csg_solver *, const void *, int *, csg_job *)
    csg_status csg_solver_poisson(const csg_solver *, double *, cbool *, csg_job *)
    csg_status csg_solver_reduce(const csg_solver *, int64_t *, int64_t *, csg_job *)
    csg_status csg_solver_divisible(
        const csg_solver *, int32_t, double, double *, double *, cbool *, csg_job *)
    csg_status csg_solver_idla(
        const csg_solver *, const csg_sources *, const csg_random *, int32_t *, csg_job *)
    csg_status csg_solver_forest(const csg_solver *, const csg_random *, int32_t *, csg_job *)
    csg_status csg_solver_estimate_rotors(
        const csg_solver *, const csg_rotors *, double *, csg_job *)
    csg_status csg_solver_annihilate(
        const csg_solver *, const csg_rotors *, int64_t *, int64_t *, csg_job *)
    bint csg_solver_leaves_cycles(const csg_solver *, const csg_job *)
    csg_status csg_solver_pop_cycles(const csg_solver *, const csg_rotors *, int64_t *, csg_job *)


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


MAX_DEGREE, DEEPEST_DEBT = CSG_MAX_DEGREE, CSG_DEEPEST_WAVE_DEBT


cdef int16_t *nodes(table) except NULL:
    return <int16_t *>data_of(table, cnp.NPY_INT16, table.size)


cdef csg_rotors as_rotors(stacks, sources, int32_t radius, int32_t size) except *:
    cdef csg_sources c_sources = as_sources(sources[0], sources[1])
    cdef csg_rotors rotors = csg_rotors(as_graph(stacks), c_sources, radius)
    if rotors.stacks.size != size:
        raise TypeError("the stacks are not those of this graph")
    return rotors


cdef Handle adopt(csg_status status, csg_solver *solver, borrowed):
    cdef Handle handle = Handle()
    handle.c, handle.borrowed = solver, borrowed
    Job().check(status)
    handle.size = csg_solver_size(solver)
    return handle


def on_gasket(shape, sink, bint leaky):
    cdef csg_board board
    board.gasket, board.leaky = as_gasket(shape), leaky
    board.sink = mask(sink, csg_gasket_size(board.gasket))
    cdef csg_solver *solver = NULL
    status = csg_solver_on_gasket(&board, &solver)
    cdef Handle handle = adopt(status, solver, sink)
    handle.shares_work = True
    return handle


def on_fractal(glue, edges, base, int base_inner, int level, order, sink):
    children, corners = glue.shape
    cdef csg_rule rule = csg_rule(
        corners, children, glue.max() + 1 - corners, base_inner, nodes(glue),
        len(edges), len(base), nodes(edges), nodes(base))
    cdef int32_t size = len(order)
    cdef int32_t *c_order = indices(order, size)
    cdef uint8_t *c_sink = mask(sink, size)
    cdef csg_solver *solver = NULL
    with nogil:
        status = csg_solver_on_fractal(&rule, level, c_order, size, c_sink, &solver)
    return adopt(status, solver, (glue, edges, base, order, sink))


def on_lattice(lattice, sink, bint leaky):
    cdef csg_lattice frame = as_frame(lattice)
    places = lattice.places
    cdef int32_t size = len(places)
    cdef int32_t *c_places = indices(places, size)
    cdef uint8_t *c_sink = mask(sink, size)
    cdef csg_solver *solver = NULL
    with nogil:
        status = csg_solver_on_lattice(&frame, c_places, size, c_sink, leaky, &solver)
    return adopt(status, solver, (places, sink))


def on_network(network, sink, bint leaky):
    cdef csg_graph graph = as_graph(network)
    cdef csg_solver *solver = NULL
    status = csg_solver_on_network(&graph, mask(sink, graph.size), leaky, &solver)
    return adopt(status, solver, (network, sink))


cdef csg_status stabilize_unwatched(
    csg_solver *solver, int64_t *heights, int64_t *odometer
) noexcept nogil:
    cdef csg_job job = csg_new_job()
    return csg_solver_stabilize(solver, heights, odometer, &job)


cdef csg_status recurrent_unwatched(csg_solver *solver, int64_t *heights) noexcept nogil:
    cdef csg_job job = csg_new_job()
    return csg_solver_recurrent(solver, heights, &job)


cdef class Handle:
    """Owns a csg_solver. The functions above make one."""

    def __dealloc__(self):
        csg_solver_free(self.c)

    @property
    def address(self):
        return <uintptr_t>self.c

    # These two finish making it, and must come before threads share it.

    def prepare_queue(self):
        cdef Job job = Job()
        with nogil:
            status = csg_solver_prepare_queue(self.c, &job.c)
        job.check(status)

    def hand_over(self, changes):
        """Change some fields of its csg_handovers."""
        cdef csg_handovers *handovers = csg_solver_handovers(self.c)
        cdef dict fields = handovers[0]
        if not changes.keys() <= fields.keys():
            raise KeyError(f"not all of {changes} are fields of csg_handovers")
        handovers[0] = fields | changes

    def count_symmetries(self, values):
        cdef void *c_values = counts(values.view(np.int64), self.size)
        cdef int count = 1
        cdef Job job = Job()
        with nogil:
            status = csg_solver_count_symmetries(self.c, c_values, &count, &job.c)
        job.check(status)
        return count

    def compiled_levels(self):
        """The levels of a fractal for whose cells a wave kernel was compiled."""
        cdef const csg_piece *piece = csg_solver_piece(self.c)
        levels = range(0 if piece == NULL else piece.level + 1)
        return [k for k in levels if csg_built_in_kernel(piece.shape.wiring[k]) != NULL]

    # The sandpile

    def stabilize(self, heights, odometer):
        cdef int64_t *c_heights = counts(heights, self.size)
        cdef int64_t *c_odometer = NULL if odometer is None else counts(odometer, self.size)
        cdef Job job = Job(shared=self.shares_work)
        with nogil:
            status = csg_solver_stabilize(self.c, c_heights, c_odometer, &job.c)
        job.check(status)

    def recurrent(self, heights):
        cdef int64_t *c_heights = counts(heights, self.size)
        cdef Job job = Job(shared=self.shares_work)
        with nogil:
            status = csg_solver_recurrent(self.c, c_heights, &job.c)
        job.check(status)

    def reduce(self, heights, odometer):
        cdef int64_t *c_heights = counts(heights, self.size)
        cdef int64_t *c_odometer = counts(odometer, self.size)
        cdef Job job = Job()
        with nogil:
            status = csg_solver_reduce(self.c, c_heights, c_odometer, &job.c)
        job.check(status)

    def forest(self, bits, parent):
        cdef csg_random random = as_random(bits)
        cdef int32_t *c_parent = indices(parent, self.size)
        cdef Job job = Job()
        with nogil:
            status = csg_solver_forest(self.c, &random, c_parent, &job.c)
        job.check(status)

    # These two return whether the result is accurate.

    def poisson(self, values):
        cdef double *c_values = reals(values, self.size)
        cdef cbool is_accurate = False
        cdef Job job = Job()
        with nogil:
            status = csg_solver_poisson(self.c, c_values, &is_accurate, &job.c)
        job.check(status)
        return is_accurate

    def divisible(self, int32_t radius, double tolerance, heights, odometer):
        cdef double *c_heights = reals(heights, self.size)
        cdef double *c_odometer = reals(odometer, self.size)
        cdef cbool is_accurate = False
        cdef Job job = Job()
        with nogil:
            status = csg_solver_divisible(
                self.c, radius, tolerance, c_heights, c_odometer, &is_accurate, &job.c)
        job.check(status)
        return is_accurate

    # Walkers. `sources` starts with their vertices and their amounts.

    def idla(self, sources, bits, arrival):
        cdef csg_sources c_sources = as_sources(sources[0], sources[1])
        cdef csg_random random = as_random(bits)
        cdef int32_t *c_arrival = indices(arrival, self.size)
        cdef Job job = Job()
        with nogil:
            status = csg_solver_idla(self.c, &c_sources, &random, c_arrival, &job.c)
        job.check(status)

    def estimate_rotors(self, stacks, sources, int32_t radius, estimate):
        cdef csg_rotors rotors = as_rotors(stacks, sources, radius, self.size)
        cdef double *c_estimate = reals(estimate, self.size)
        cdef Job job = Job()
        with nogil:
            status = csg_solver_estimate_rotors(self.c, &rotors, c_estimate, &job.c)
        job.check(status)

    def annihilate(self, stacks, sources, heights, odometer):
        """Whether the odometer may still have cycles."""
        cdef csg_rotors rotors = as_rotors(stacks, sources, -1, self.size)
        cdef int64_t *c_heights = counts(heights, self.size)
        cdef int64_t *c_odometer = counts(odometer, self.size)
        cdef Job job = Job()
        with nogil:
            status = csg_solver_annihilate(self.c, &rotors, c_heights, c_odometer, &job.c)
        job.check(status)
        return csg_solver_leaves_cycles(self.c, &job.c)

    def pop_cycles(self, stacks, sources, odometer):
        cdef csg_rotors rotors = as_rotors(stacks, sources, -1, self.size)
        cdef int64_t *c_odometer = counts(odometer, self.size)
        cdef Job job = Job()
        with nogil:
            status = csg_solver_pop_cycles(self.c, &rotors, c_odometer, &job.c)
        job.check(status)


cdef class WavePile(KeptPile):
    """A stable pile in the wave tree of a fractal's solver.

    `heights` are in the engine's vertex order. Unless that is the public one, `places` has the
    engine's index of each vertex, for the pile's later calls.
    """

    cdef csg_driven_tree *tree
    cdef Handle handle  # which the tree points into

    def __cinit__(self, Handle handle not None, heights, places=None):
        cdef const csg_piece *piece = csg_solver_piece(handle.c)
        if piece == NULL:
            raise TypeError("only a fractal has a wave tree")
        self.handle = handle
        if places is not None:
            self.use_places(places, handle.size)
        cdef int64_t *c_heights = counts(heights, handle.size)
        cdef Job job = Job()
        with nogil:
            status = csg_driven_tree_open(&self.tree, piece, c_heights, &job.c)
        job.check(status)

    def __dealloc__(self):
        csg_driven_tree_close(self.tree)

    cdef csg_status drop(self, int32_t place, csg_avalanche *out, csg_job *job) noexcept nogil:
        return csg_driven_tree_drop(self.tree, place, out, job)

    def heights(self):
        heights = np.empty(self.handle.size, np.int64)
        cdef int64_t *c_heights = counts(heights, self.handle.size)
        cdef Job job = Job()
        with nogil:
            status = csg_driven_tree_heights(self.tree, c_heights, &job.c)
        job.check(status)
        return heights if self.places == NULL else heights.take(self.places_array)


def corner_sandpile(int64_t mass, int level, heights):
    """It needs no solver, but is bound here so that one module holds the wave engine."""
    cdef int64_t *c_heights = counts(heights, csg_gasket_size(as_gasket((level, 1))))
    cdef Job job = Job(shared=True)
    with nogil:
        status = csg_corner_sandpile(mass, level, c_heights, &job.c)
    job.check(status)
