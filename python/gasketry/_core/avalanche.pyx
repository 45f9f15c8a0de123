"""Piles that are kept between drops, and parallel steps. csg/chain/avalanche.h has the terms."""

cimport cython
cimport numpy as cnp
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t
from libc.string cimport memcpy, memset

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
    csg_status csg_lattice_pile_drop(csg_lattice_pile *, int32_t, csg_avalanche *, csg_job *)
    csg_status csg_lattice_pile_run(csg_lattice_pile *, const int32_t *, csg_drop_run *, csg_job *)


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


cdef cnp.ndarray new_counts(cnp.npy_intp size):
    return cnp.PyArray_EMPTY(1, &size, cnp.NPY_INT64, False)


cdef csg_status persist_quietly(
    KeptPile pile, int32_t site, csg_avalanche *out, Job job
) noexcept with gil:
    try:
        pile.persist(site, out, job)
    except BaseException as error:
        job.error = error
        return CSG_ERR_CANCELLED
    return CSG_OK


cdef class KeptPile:
    """A pile in an engine's own form, for a `Driver`. A subclass supplies `drop` and `heights`."""

    cdef int use_places(self, places, int64_t size) except -1:
        """Let `drop` get places[v] for the vertex v, if the engine has an order of its own."""
        self.places = indices(places, size)
        self.places_array = places
        return 0

    cdef csg_status drop(self, int32_t place, csg_avalanche *out, csg_job *job) noexcept nogil:
        """Add a chip to the stable pile, and stabilize."""
        return CSG_ERR_ARGUMENT

    cdef int persist(self, int32_t site, csg_avalanche *out, Job job) except -1:
        """Complete a drop that has run out of patience, or raise an error."""
        raise NotImplementedError

    cdef csg_status drop_patiently(self, int32_t site, csg_avalanche *out, Job job) noexcept nogil:
        """Drop on a vertex, and persist if need be. An exception waits for `job.check`."""
        cdef csg_status status = self.drop(self.places[site] if self.places else site, out, &job.c)
        if status != CSG_OK and out.is_out_of_patience:
            return persist_quietly(self, site, out, job)
        return status

    cdef csg_status run(self, csg_drop_run *run, Job job) noexcept nogil:
        cdef csg_avalanche found
        cdef double share = 1.0 / run.length
        while run.next < run.end:
            csg_set_fraction(&job.c, run.next * share)
            if not csg_spend(&job.c, 16):
                return CSG_ERR_CANCELLED
            memset(&found, 0, sizeof(found))
            status = self.drop_patiently(<int32_t>run.rows[run.next], &found, job)
            if status != CSG_OK:
                run.next += found.keeps_chip
                return status
            csg_record_drop(run, &found)
        return CSG_OK

    cdef tuple read_trace(self, const csg_avalanche *found):
        """The vertices that toppled, in ascending order, and how often each did."""
        cdef int64_t k, place, area = found.area
        cdef const int32_t *vertex_at = NULL
        if self.places != NULL:
            if self.vertex_at is None:
                inverse = np.empty(self.places_array.max() + 1, np.int32)
                inverse[self.places_array] = np.arange(len(self.places_array), dtype=np.int32)
                self.vertex_at = inverse
            vertex_at = <int32_t *>cnp.PyArray_DATA(self.vertex_at)
        cdef cnp.ndarray toppled = new_counts(area), times = new_counts(area)
        cdef int64_t *c_toppled = <int64_t *>cnp.PyArray_DATA(toppled)
        cdef int64_t *c_times = <int64_t *>cnp.PyArray_DATA(times)
        # Each vertex is sorted with the number of its entry in its lower half.
        for k in range(area):
            place = found.trace[k].place
            c_toppled[k] = <int64_t>(vertex_at[place] if vertex_at else place) << 32 | k
        if area > 1:
            toppled.sort()
        for k in range(area):
            c_times[k] = found.trace[<int32_t>c_toppled[k]].times
            c_toppled[k] >>= 32
        cnp.PyArray_CLEARFLAGS(toppled, cnp.NPY_ARRAY_WRITEABLE)
        cnp.PyArray_CLEARFLAGS(times, cnp.NPY_ARRAY_WRITEABLE)
        return toppled, times

    def heights(self):
        """A new array in vertex order. An abelian pile has 0 at the sinks."""
        raise NotImplementedError

    def with_durations(self):
        """This pile in an engine that gives durations and is nearly as quick, if there is one."""
        return None


# `run` draws so many random sites at a time, which stay in the cache.
cdef int64_t BATCH = 1 << 14
# `add` draws so many ahead, since one call into NumPy costs more than a drop that topples nothing.
cdef int64_t DRAWN_AHEAD = 256


@cython.final
cdef class Driver:
    """Drops chips on a kept pile, counts them, and draws their sites.

    This is compiled so that Ctrl-C cannot come between a draw or a drop and the note that it was
    made. The caller makes sure that a given site is no sink, and that calls do not overlap.
    """

    cdef public KeptPile pile
    cdef public int64_t drops  # whose chips are in the pile
    cdef readonly object rng
    cdef int64_t size, open_count
    cdef cnp.ndarray open_before_sink  # for each sink, the earlier vertices that are none
    cdef cnp.ndarray trace_room  # or None until a drop is traced

    # Random sites, and how many of them are used. The others come first, so that the sequence of
    # sites depends neither on the calls that make the drops nor on interruptions.
    cdef cnp.ndarray drawn
    cdef int64_t used

    def __init__(self, KeptPile pile, rng, int64_t size, sinks):
        self.pile, self.rng, self.size = pile, rng, size
        self.open_count = size - len(sinks)
        self.open_before_sink = sinks - np.arange(len(sinks))
        self.drawn = new_counts(0)

    @property
    def unused(self):
        """The random sites that are drawn and not used yet."""
        return self.drawn[self.used:].copy()

    @unused.setter
    def unused(self, sites):
        self.drawn, self.used = np.array(sites, np.int64), 0

    cdef const int64_t *next_sites(self, int64_t count) except NULL:
        """The unused sites. If there are none, draw `count` uniform vertices that are no sinks."""
        if self.used == len(self.drawn):
            sites = self.rng.integers(self.open_count, size=count)
            if len(self.open_before_sink) > 0:
                sites += self.open_before_sink.searchsorted(sites, "right")
            self.drawn, self.used = sites, 0
        return counts(self.drawn, len(self.drawn)) + self.used

    def add(self, int32_t site, bint is_traced):
        """Drop on `site`, or at random if it is -1. Returns the arguments of an `Avalanche`."""
        cdef bint is_random = site < 0
        if is_random:
            site = <int32_t>self.next_sites(DRAWN_AHEAD)[0]
        cdef csg_avalanche found
        memset(&found, 0, sizeof(found))
        if is_traced:
            if self.trace_room is None:
                self.trace_room = new_counts(2 * self.size)
            found.trace = <csg_toppled *>cnp.PyArray_DATA(self.trace_room)
        cdef Job job = Job()
        self.pile.in_steps = False
        with nogil:
            status = self.pile.drop_patiently(site, &found, job)
        if status == CSG_OK or found.keeps_chip:
            self.drops += 1
            self.used += is_random
        job.check(status)
        numbers = site, found.size, found.area, found.waves, found.lost
        return numbers, self.pile.read_trace(&found) if is_traced else None

    def run(self, record, bint is_random):
        """Make a drop for each column of `record`, whose first row has the sites or gets them.

        The other rows get the size, area, waves and lost chips, and a sixth row the duration.
        """
        cdef csg_drop_run run = csg_drop_run(NULL, record.shape[1], len(record) == 6, 0, 0)
        self.pile.in_steps = run.has_durations
        run.rows = counts(record, (5 + run.has_durations) * run.length)
        cdef const int64_t *sites
        cdef int64_t first, count
        cdef Job job = Job()
        while run.next < run.length:
            first = run.next
            count = min(run.length - first, BATCH)
            if is_random:
                sites = self.next_sites(count)
                count = min(count, len(self.drawn) - self.used)
                memcpy(run.rows + first, sites, count * sizeof(int64_t))
            run.end = first + count
            with nogil:
                status = self.pile.run(&run, job)
            self.drops += run.next - first
            self.used += run.next - first if is_random else 0
            job.check(status)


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
        """The work after which a drop is undone, and `_require_an_end` is asked about it."""
        return self.pile.patience

    @patience.setter
    def patience(self, int64_t work):
        self.pile.patience = work

    cdef csg_status drop(self, int32_t place, csg_avalanche *out, csg_job *job) noexcept nogil:
        return csg_queue_pile_drop(&self.pile, place, self.in_steps, out, job)

    cdef int persist(self, int32_t site, csg_avalanche *out, Job job) except -1:
        cdef csg_toppled *trace = out.trace
        cdef csg_status status = CSG_OK
        while out.is_out_of_patience:
            self._require_an_end(site)
            memset(out, 0, sizeof(csg_avalanche))
            out.trace = trace
            with nogil:
                status = self.drop(site, out, &job.c)
        return job.check(status)

    def _require_an_end(self, site):
        """For a subclass that lowers `patience`: raise an error, or else the patience."""
        raise NotImplementedError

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
        return csg_lattice_pile_drop(&self.pile, place, out, job)

    cdef csg_status run(self, csg_drop_run *run, Job job) noexcept nogil:
        return csg_lattice_pile_run(&self.pile, self.places, run, &job.c)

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
