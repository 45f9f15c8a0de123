"""Manna's model, activated walk, and oil and water. csg/chain/random_pile.h has the terms."""

cimport numpy as cnp
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcpy, memset

from gasketry._core.arrays cimport as_graph, as_random, counts, indices, mask
from gasketry._core.avalanche cimport KeptPile, csg_avalanche, csg_toppled
from gasketry._core.csg cimport CSG_OK, csg_graph, csg_job, csg_random, csg_status
from gasketry._core.job cimport Job

import numpy as np

cnp.import_array()


cdef extern from "chain/random_pile.h" nogil:
    ctypedef enum csg_random_model:
        CSG_MANNA
        CSG_ACTIVATED
        CSG_OIL_WATER

    ctypedef struct csg_random_rule:
        csg_random_model model
        int64_t threshold
        double sleep_rate

    ctypedef struct csg_bits:
        csg_random source
        uint64_t pool
        int left

    ctypedef struct csg_leaky_graph:
        csg_graph graph
        const uint8_t *sink
        int64_t leak_count
        const int64_t *leaks

    ctypedef struct csg_backlog:
        int32_t *head
        int32_t *tail
        bint has_flights
        int64_t left_in_step
        int32_t sender
        int64_t unsent

    ctypedef struct csg_random_pile:
        csg_graph graph
        csg_bits bits
        int64_t *difference
        csg_backlog backlog
        int64_t size_before_flights
        int64_t capacity
        int64_t patience

    csg_status csg_random_pile_init(
        csg_random_pile *, const csg_leaky_graph *, csg_random_rule, csg_bits, int64_t *,
        const csg_backlog *, csg_job *)
    void csg_random_pile_free(csg_random_pile *)
    void csg_random_pile_heights(const csg_random_pile *, int64_t *)
    csg_status csg_random_pile_drop(csg_random_pile *, int32_t, bint, csg_avalanche *, csg_job *)
    csg_status csg_random_pile_continue(csg_random_pile *, bint, csg_avalanche *, csg_job *)
    csg_status csg_random_pile_step(csg_random_pile *, int64_t, int64_t *, int64_t *, csg_job *)


# A growth with fewer topplings takes milliseconds in any order. So it keeps to the order of the
# steps, in which a seed gives the same Manna pile as in version 0.1.
cdef int64_t GROWTH_BEFORE_FLIGHTS = 1_000_000

MODELS = {"manna": CSG_MANNA, "activated": CSG_ACTIVATED, "oil-water": CSG_OIL_WATER}


cdef class RandomPile(KeptPile):
    """It takes over `heights`, which end with a 0 for the outside. No one else may use `bits`.

    `earlier` is None, or the `state()` of a pile with these heights and bits.
    """

    cdef csg_random_pile pile
    cdef object borrowed  # all that `pile` points into
    cdef csg_toppled *own_trace  # NULL, or where each avalanche is traced that has no other place
    cdef object own_trace_array

    def __init__(self, graph, sink, leaks, rule, bits, heights, earlier):
        cdef csg_leaky_graph board
        board.graph = as_graph(graph)
        board.sink = mask(sink, board.graph.size)
        board.leak_count = len(leaks)
        board.leaks = counts(leaks, board.leak_count)
        cdef csg_random_rule c_rule = csg_random_rule(
            MODELS[rule.model], rule.threshold or 0, rule.sleep_rate)
        cdef csg_bits c_bits = csg_bits(as_random(bits), 0, 0)
        cdef int64_t *c_heights = counts(heights, board.graph.size + 1)
        cdef csg_backlog backlog
        cdef const csg_backlog *given = NULL
        if earlier is not None:
            queue = earlier["queue"]
            backlog.head = indices(queue, len(queue))
            backlog.tail = backlog.head + <int64_t>len(queue)
            backlog.has_flights = earlier["has_flights"]
            backlog.left_in_step = earlier["left_in_step"]
            backlog.sender, backlog.unsent = earlier["sender"], earlier["unsent"]
            c_bits.pool, c_bits.left = earlier["spare_bits"], earlier["spare_count"]
            given = &backlog
        self.borrowed = graph, bits, heights
        self.gives_durations = True
        cdef Job job = Job()
        with nogil:
            status = csg_random_pile_init(
                &self.pile, &board, c_rule, c_bits, c_heights, given, &job.c)
        job.check(status)

    def __dealloc__(self):
        csg_random_pile_free(&self.pile)

    def state(self):
        """All that decides what the pile does next, but for its heights and its bit generator."""
        cdef csg_backlog backlog = self.pile.backlog
        cdef int64_t length = backlog.tail - backlog.head
        queue = np.empty(length, np.int32)
        memcpy(indices(queue, length), backlog.head, length * sizeof(int32_t))
        return {
            "queue": queue,
            "has_flights": backlog.has_flights,
            "left_in_step": backlog.left_in_step,
            "sender": backlog.sender,
            "unsent": backlog.unsent,
            "spare_bits": self.pile.bits.pool,
            "spare_count": self.pile.bits.left,
        }

    @property
    def is_stable(self):
        return self.pile.backlog.head == self.pile.backlog.tail and self.pile.backlog.unsent == 0

    def heights(self):
        """A sink has what it had and what it got."""
        heights = np.empty(self.pile.graph.size, np.int64)
        cdef int64_t *c_heights = counts(heights, self.pile.graph.size)
        with nogil:
            csg_random_pile_heights(&self.pile, c_heights)
        return heights

    def difference(self):
        """Oil less water."""
        if self.pile.difference == NULL:
            raise TypeError("this pile has no oil and water")
        cdef int64_t size = self.pile.graph.size
        difference = np.empty(size, np.int64)
        memcpy(counts(difference, size), self.pile.difference, size * sizeof(int64_t))
        return difference

    def _trace_all(self):
        """From now on, `_require_hope` can be told the odometer of any avalanche."""
        if self.own_trace == NULL:
            self.own_trace_array = np.empty(2 * <int64_t>self.pile.graph.size, np.int64)
            self.own_trace = <csg_toppled *>cnp.PyArray_DATA(self.own_trace_array)

    def limit(self, int64_t capacity, int64_t patience):
        """Refuse chips past `capacity`, and call `_require_hope` when `patience` runs out."""
        self._trace_all()
        self.pile.capacity, self.pile.patience = capacity, patience

    def _require_hope(self, odometer):
        """For a subclass that sets a limit: raise an error, unless the avalanche is to go on."""
        raise NotImplementedError

    cdef csg_status drop(self, int32_t place, csg_avalanche *out, csg_job *job) noexcept nogil:
        if out.trace == NULL:
            out.trace = self.own_trace
        return csg_random_pile_drop(&self.pile, place, self.in_steps, out, job)

    cdef int persist(self, int32_t site, csg_avalanche *out, Job job) except -1:
        """The patience doubles each time, so asking costs a small share of the avalanche."""
        cdef csg_status status = CSG_OK
        cdef int64_t usual = self.pile.patience
        try:
            while out.is_out_of_patience:
                self._require_hope(self.odometer_of(out))
                self.pile.patience *= 2
                with nogil:
                    status = csg_random_pile_continue(&self.pile, self.in_steps, out, &job.c)
        finally:
            self.pile.patience = usual
        return job.check(status)

    cdef odometer_of(self, const csg_avalanche *found):
        odometer = np.zeros(self.pile.graph.size, np.int64)
        cdef int64_t *c_odometer = counts(odometer, self.pile.graph.size)
        cdef int64_t k
        with nogil:
            for k in range(found.area):
                c_odometer[found.trace[k].place] = found.trace[k].times
        return odometer

    cdef int settle(self, csg_avalanche *out) except -1:
        memset(out, 0, sizeof(csg_avalanche))
        cdef Job job = Job()
        self.in_steps = False
        with nogil:
            status = self.drop(-1, out, &job.c)
        return self.persist(-1, out, job) if out.is_out_of_patience else job.check(status)

    def stabilize(self):
        """Returns the number of topplings."""
        cdef csg_avalanche found
        self.settle(&found)
        return found.size

    def stabilize_with_odometer(self):
        """Returns the topplings of each vertex. It is for a growth, and ends the pile's use."""
        cdef csg_avalanche found
        self.pile.size_before_flights = GROWTH_BEFORE_FLIGHTS
        self._trace_all()
        self.settle(&found)
        return self.odometer_of(&found)

    def step(self, int64_t count):
        """Take up to `count` parallel steps. Returns the unstable vertices' number before each."""
        unstable = np.empty(count, np.int64)
        cdef int64_t *c_unstable = counts(unstable, count)
        cdef int64_t taken = 0
        cdef Job job = Job()
        with nogil:
            status = csg_random_pile_step(&self.pile, count, c_unstable, &taken, &job.c)
        job.check(status)
        return unstable[:taken]
