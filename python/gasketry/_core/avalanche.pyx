"""Piles that are kept between drops, and parallel steps. csg/chain/avalanche.h has the terms."""

cimport numpy as cnp
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t

from gasketry._core.arrays cimport (
    as_graph,
    counts,
    data_of,
    indices,
    mask,
)
from gasketry._core.csg cimport (
    CSG_ERR_ARGUMENT,
    CSG_ERR_CANCELLED,
    CSG_ERR_ENDLESS,
    CSG_OK,
    csg_graph,
    csg_job,
    csg_status,
)
from gasketry._core.job cimport Job

import numpy as np

cnp.import_array()


cdef extern from "base/jobs.h" nogil:
    """
    #define csg_set_fraction(job, value) ((job)->fraction = (value))
    """
    bint csg_spend(csg_job *, int64_t)
    void csg_set_fraction(csg_job *, double)


cdef extern from "chain/queue_pile.h" nogil:
    ctypedef struct csg_queue_pile:
        csg_graph graph
        int64_t patience

    csg_status csg_queue_pile_init(
        csg_queue_pile *, const csg_graph *, const uint8_t *, const int64_t *, csg_job *)
    void csg_queue_pile_free(csg_queue_pile *)
    void csg_queue_pile_heights(const csg_queue_pile *, int64_t *)
    csg_status csg_queue_pile_drop(csg_queue_pile *, int32_t, bint, csg_avalanche *, csg_job *)
    csg_status csg_take_steps(
        const csg_graph *, const uint8_t *, int64_t, int64_t *, int64_t *, csg_job *)


cdef extern from "chain/lattice_pile.h" nogil:
    enum:
        CSG_MOST_OFFSETS
        CSG_DEEPEST_DEBT
        CSG_PLACE_HOLE
        CSG_PLACE_OPEN
        CSG_PLACE_SINK

    ctypedef struct csg_places:
        int32_t size
        const uint8_t *kinds
        int count
        const int32_t *offsets

    ctypedef struct csg_lattice_pile:
        pass

    csg_status csg_lattice_pile_init(
        csg_lattice_pile *, const csg_places *, const int16_t *, csg_job *)
    void csg_lattice_pile_free(csg_lattice_pile *)
    int64_t csg_lattice_pile_height(const csg_lattice_pile *, int32_t)
    csg_status csg_lattice_pile_drop(csg_lattice_pile *, int32_t, bint, csg_avalanche *, csg_job *)


cdef extern from "chain/square_pile.h" nogil:
    ctypedef struct csg_square_pile:
        pass

    csg_status csg_square_pile_init(
        csg_square_pile *, const csg_places *, int32_t, const int16_t *, csg_job *)
    void csg_square_pile_free(csg_square_pile *)
    int64_t csg_square_pile_height(const csg_square_pile *, int32_t)
    csg_status csg_square_pile_drop(csg_square_pile *, int32_t, csg_avalanche *, csg_job *)


MOST_OFFSETS, DEEPEST_DEBT = CSG_MOST_OFFSETS, CSG_DEEPEST_DEBT
HOLE, OPEN, SINK = CSG_PLACE_HOLE, CSG_PLACE_OPEN, CSG_PLACE_SINK


class OutOfPatienceError(Exception):
    """An avalanche took more work than the pile's `patience`, and was undone."""


cdef int check_drop(Job job, csg_status status) except -1:
    if status == CSG_ERR_ENDLESS and job.error is None:
        raise OutOfPatienceError
    return job.check(status)


cdef class KeptPile:
    """A stable pile in an engine's own form. A subclass supplies `drop` and `heights`.

    The caller makes sure that each site is a vertex and no sink, and that calls do not overlap.
    `drops` counts the drops that are complete. It is right after an exception too.
    """

    cdef int use_places(self, places, int64_t size) except -1:
        """Let `drop` get places[v] for the vertex v, if the engine has an order of its own."""
        self.places = indices(places, size)
        self.places_array = places
        return 0

    cdef csg_status drop(self, int32_t place, csg_avalanche *out, csg_job *job) noexcept nogil:
        """Add a chip and stabilize, or fail and leave the pile as it was."""
        return CSG_ERR_ARGUMENT

    def heights(self):
        """A new array in vertex order, with 0 at the sinks."""
        raise NotImplementedError

    def with_durations(self):
        """This pile in an engine that gives durations and is nearly as quick, if there is one."""
        return None

    def add(self, int32_t site):
        """Make one drop, and return its size, area, waves and lost chips."""
        cdef csg_avalanche found = csg_avalanche(0, 0, 0, 0, 0)
        cdef Job job = Job()
        self.in_steps = False
        with nogil:
            status = self.drop(self.places[site] if self.places else site, &found, &job.c)
        self.drops += status == CSG_OK
        check_drop(job, status)
        return found.size, found.area, found.waves, found.lost

    def run(self, record, int64_t start, int64_t stop):
        """Make the drops of some columns of `record`, whose first row has the sites.

        The other rows get the size, area, waves and lost chips, and a sixth row the duration.
        """
        cdef int64_t k, count = record.shape[1]
        self.in_steps = self.gives_durations and len(record) == 6
        cdef int64_t *rows = counts(record, (5 + self.in_steps) * count)
        if not 0 <= start <= stop <= count:
            raise IndexError("the record has no such columns")
        cdef csg_avalanche found
        cdef csg_status status = CSG_OK
        cdef int32_t site
        cdef Job job = Job()
        with nogil:
            for k in range(start, stop):
                found = csg_avalanche(0, 0, 0, 0, 0)
                site = <int32_t>rows[k]
                csg_set_fraction(&job.c, k / <double>count)
                if csg_spend(&job.c, 16):
                    status = self.drop(self.places[site] if self.places else site, &found, &job.c)
                else:
                    status = CSG_ERR_CANCELLED
                if status != CSG_OK:
                    break
                self.drops += 1
                rows[count + k] = found.size
                rows[2 * count + k] = found.area
                rows[3 * count + k] = found.waves
                rows[4 * count + k] = found.lost
                if self.in_steps:
                    rows[5 * count + k] = found.duration
        check_drop(job, status)


cdef class QueuePile(KeptPile):
    """On any adjacency. If `heights` is the shorter by one, the last vertex is an outside sink."""

    cdef csg_queue_pile pile
    cdef object borrowed  # the arrays that `pile` points into
    cdef int64_t size

    def __init__(self, graph, sink, heights):
        cdef csg_graph c_graph = as_graph(graph)
        cdef uint8_t *c_sink = mask(sink, c_graph.size)
        self.borrowed = graph, sink
        self.gives_durations = True
        self.size = len(heights)
        heights = np.pad(heights, (0, c_graph.size - self.size))
        cdef int64_t *c_heights = counts(heights, c_graph.size)
        cdef Job job = Job()
        with nogil:
            status = csg_queue_pile_init(&self.pile, &c_graph, c_sink, c_heights, &job.c)
        job.check(status)

    def __dealloc__(self):
        csg_queue_pile_free(&self.pile)

    @property
    def patience(self):
        """The work after which a drop is undone, and raises OutOfPatienceError."""
        return self.pile.patience

    @patience.setter
    def patience(self, int64_t work):
        self.pile.patience = work

    cdef csg_status drop(self, int32_t place, csg_avalanche *out, csg_job *job) noexcept nogil:
        return csg_queue_pile_drop(&self.pile, place, self.in_steps, out, job)

    def heights(self):
        heights = np.empty(self.pile.graph.size, np.int64)
        cdef int64_t *c_heights = counts(heights, self.pile.graph.size)
        with nogil:
            csg_queue_pile_heights(&self.pile, c_heights)
        return heights[:self.size]


cdef class LatticePile(KeptPile):
    """On a table. `kinds` and `heights` are tables, and `places` tells where each vertex is."""

    cdef csg_lattice_pile pile

    def __init__(self, kinds, offsets, places, heights):
        cdef csg_places lattice
        lattice.size = kinds.size
        lattice.kinds = <uint8_t *>data_of(kinds, cnp.NPY_UINT8, lattice.size)
        lattice.count = len(offsets)
        lattice.offsets = indices(offsets, lattice.count)
        cdef int16_t *c_heights = <int16_t *>data_of(heights, cnp.NPY_INT16, lattice.size)
        self.use_places(places, len(places))
        self.gives_durations = True
        cdef Job job = Job()
        with nogil:
            status = csg_lattice_pile_init(&self.pile, &lattice, c_heights, &job.c)
        job.check(status)

    def __dealloc__(self):
        csg_lattice_pile_free(&self.pile)

    cdef csg_status drop(self, int32_t place, csg_avalanche *out, csg_job *job) noexcept nogil:
        return csg_lattice_pile_drop(&self.pile, place, self.in_steps, out, job)

    def heights(self):
        cdef int64_t v, size = len(self.places_array)
        heights = np.empty(size, np.int64)
        cdef int64_t *c_heights = counts(heights, size)
        with nogil:
            for v in range(size):
                c_heights[v] = csg_lattice_pile_height(&self.pile, self.places[v])
        return heights


cdef class SquarePile(KeptPile):
    """The same on a piece of the square lattice, whose tables have two axes. No debts."""

    cdef csg_square_pile pile

    def __init__(self, kinds, places, heights):
        cdef csg_places lattice = csg_places(kinds.size, NULL, 0, NULL)
        lattice.kinds = <uint8_t *>data_of(kinds, cnp.NPY_UINT8, lattice.size)
        cdef int32_t width = kinds.shape[1]
        cdef int16_t *c_heights = <int16_t *>data_of(heights, cnp.NPY_INT16, lattice.size)
        self.use_places(places, len(places))
        cdef Job job = Job()
        with nogil:
            status = csg_square_pile_init(&self.pile, &lattice, width, c_heights, &job.c)
        job.check(status)

    def __dealloc__(self):
        csg_square_pile_free(&self.pile)

    cdef csg_status drop(self, int32_t place, csg_avalanche *out, csg_job *job) noexcept nogil:
        return csg_square_pile_drop(&self.pile, place, out, job)

    def heights(self):
        cdef int64_t v, size = len(self.places_array)
        heights = np.empty(size, np.int64)
        cdef int64_t *c_heights = counts(heights, size)
        with nogil:
            for v in range(size):
                c_heights[v] = csg_square_pile_height(&self.pile, self.places[v])
        return heights


def take_steps(graph, sink, int64_t most_steps, heights):
    """Take parallel steps in place, until `heights` are stable at the latest. Return how many."""
    cdef csg_graph c_graph = as_graph(graph)
    cdef uint8_t *c_sink = mask(sink, c_graph.size)
    cdef int64_t *c_heights = counts(heights, c_graph.size)
    cdef int64_t taken = 0
    cdef Job job = Job()
    with nogil:
        status = csg_take_steps(&c_graph, c_sink, most_steps, c_heights, &taken, &job.c)
    job.check(status)
    return taken
