"""Driving a pile: chips are dropped one at a time, and each avalanche is recorded."""

from __future__ import annotations

import copy
import os
import threading
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, ClassVar, Self, TypeVar

import numpy as np

from gasketry._core.avalanche import Driver, KeptPile
from gasketry._core.types import Counts
from gasketry._geometry.board import Board
from gasketry._pickling import Pickled
from gasketry._piles.avalanches import Avalanche, Avalanches, with_trace
from gasketry._piles.pile import Sandpile, board_of, with_heights
from gasketry._piles.sinkless import solver_of
from gasketry._util import checks
from gasketry._util.forks import freed_by_fork
from gasketry._util.limits import require_memory
from gasketry._util.progress import Progress, report, stage, watching
from gasketry._util.seeds import Seed, generator

T = TypeVar("T")

_AT_RANDOM = -1  # as the site of a drop
_ROWS = 5  # of a record without durations: site, size, area, waves and lost


class Chain(Pickled):
    """What the chains of all models share: drops, their records, and taking turns.

    A subclass calls `_drive`, and supplies `_prepare`, `_own_fields` and `_from_own_fields`.
    The abelian sandpile's is below, and those of the random piles are in `random_chains`. A *site*
    is the index of a vertex, where callers give its name.
    """

    _counts_jumps: ClassVar[bool] = False  # a subclass sets it if its sizes are no topplings

    def _drive(self, board: Board, pile: KeptPile, rng: np.random.Generator) -> None:
        self._board, self._is_sink = board, board.mask
        self._driver = Driver(pile, rng, board.size, board.sinks)
        self._lock = freed_by_fork(threading.RLock())
        self._busy_in: int | None = None  # the process in which a call has the turn
        freed_by_fork(rng.bit_generator.lock)  # NumPy holds it while the driver draws sites

    @property
    def drops(self) -> int:
        """The number of drops made so far. After Ctrl-C it tells how far a run got."""
        return self._driver.drops

    def add(self, vertex: Any = None, *, trace: bool = False) -> Avalanche:
        """Drop one chip on a named vertex, or else on a uniform vertex that is no sink.

        Parameters
        ----------
        trace
            Also list the vertices that toppled, and how often each did. That takes time in
            proportion to their number. The first such call may also prepare arrays for the graph.

        Returns
        -------
        Avalanche
            With the numbers `site`, `size`, `area`, `waves` and `lost`, as in the result of `run`.
            With a trace it also has the arrays `toppled` and `times`.
        """
        trace = checks.flag(trace, "trace")
        if vertex is None:
            self._require_open_vertex()
            return self._in_turn(self._add, _AT_RANDOM, trace)
        site = self._board.geometry.index(vertex)
        if self._is_sink[site]:
            raise self._sink_error(site)
        return self._in_turn(self._add, site, trace)

    def run(
        self,
        drops: int | Iterable[Hashable],
        *,
        durations: bool = False,
        progress: Progress = False,
    ) -> Avalanches:
        """Make many drops, and record their avalanches.

        Parameters
        ----------
        drops
            A number of drops at uniform vertices that are no sinks, or a list of vertex names to
            drop on in order. If a name is wrong, no drop is made.
        durations
            Also count the parallel steps of each avalanche. For the abelian sandpile on a grid that
            takes about twice as long. On a fractal it needs every toppling to be made, which is far
            slower, and each change between the two ways rebuilds the chain's state for the whole
            graph. Activated walk takes up to 1 + `sleep_rate` times as long.

        Returns
        -------
        Avalanches
            Arrays with one entry for each drop.
        """
        durations = checks.flag(durations, "durations")
        rows = _ROWS + durations
        sites = self._read_sites(drops)
        count = checks.whole(drops, "drops") if sites is None else len(sites)
        if sites is None:
            self._require_open_vertex()
        require_memory(8 * (rows + 1) * count, f"a record of {checks.show(count)} avalanches")
        record = np.empty((rows, count), np.int64)
        if sites is not None:
            record[0] = sites
        with watching(progress, "avalanches"):
            self._in_turn(self._fill, record, sites is None, durations)
        return Avalanches(record, self._counts_jumps)

    def __repr__(self) -> str:
        drops = f"{self.drops:,} drop{'s' * (self.drops != 1)}"
        return f"<{type(self).__name__}: {drops} on {self._board}>"

    # Checking the sites

    def _read_sites(self, drops: Any) -> Counts | None:
        """The indices of the vertices that `drops` names, or None if it is no list of names."""
        if isinstance(drops, str | bytes | Mapping):
            raise TypeError(
                f"drops must be a number or a list of vertex names, not {checks.show(drops)}"
            )
        if not np.iterable(drops):
            return None
        names = drops if isinstance(drops, np.ndarray) else list(drops)
        sites = self._board.geometry.indices(names)
        on_sinks = sites[self._is_sink[sites]]
        if len(on_sinks):
            raise self._sink_error(int(on_sinks[0]))
        return sites

    def _sink_error(self, site: int) -> ValueError:
        name = checks.show(self._board.geometry.name(site))
        return ValueError(f"a chip cannot be dropped on the sink {name}")

    def _require_open_vertex(self) -> None:
        if len(self._board.sinks) == self._board.size:
            raise ValueError("every vertex is a sink, so there is nowhere to add a chip")

    # The state, which only a call made through `_in_turn` may touch

    def _in_turn(self, action: Callable[..., T], *arguments: Any) -> T:
        """Call `action` once no other thread is using the chain."""
        process = os.getpid()
        with self._lock:
            if self._busy_in == process:  # the lock lets its own thread in again
                raise RuntimeError("a chain cannot be used from inside one of its own calls")
            if self._busy_in is not None:
                raise RuntimeError(
                    "this process was forked while the chain was in use, so it has only a broken "
                    "copy; fork between the chain's calls, or send the process a pickle of it"
                )
            try:
                self._busy_in = process
                return action(*arguments)
            finally:
                self._busy_in = None

    def _prepare(self, durations: bool) -> None:
        """Make the driver's pile ready for drops."""
        raise NotImplementedError

    def _add(self, site: int, trace: bool) -> Avalanche:
        self._prepare(False)
        numbers, traced = self._driver.add(site, trace)
        hit = Avalanche(*numbers)
        return hit if traced is None else with_trace(hit, traced)

    def _fill(self, record: Counts, at_random: bool, durations: bool) -> None:
        self._prepare(durations)
        self._driver.run(record, at_random)
        report(1.0)

    # Pickles

    def _own_fields(self) -> dict[str, Any]:
        """All of the state but the driver's."""
        raise NotImplementedError

    @classmethod
    def _from_own_fields(cls, fields: dict[str, Any]) -> Self:
        """A chain with that state that has made no drop. It draws from `fields["generator"]`."""
        raise NotImplementedError

    def _to_fields(self) -> dict[str, Any]:
        def fields() -> dict[str, Any]:
            return self._own_fields() | {
                "drops": self.drops,
                "generator": copy.deepcopy(self._driver.rng),
                "unused": self._driver.unused,
            }

        return self._in_turn(fields)

    @classmethod
    def _from_fields(cls, fields: dict[str, Any]) -> Self:
        chain = cls._from_own_fields(fields)
        chain._driver.drops, chain._driver.unused = fields["drops"], fields["unused"]
        return chain


class SandpileChain(Chain, tag="chain"):
    """A pile that changes as chips are dropped on it, one at a time.

    Each *drop* adds one chip and topples until the pile is stable again. Those topplings are the
    drop's *avalanche*. The chain keeps its working state between calls, so a drop costs only its
    avalanche, however large the graph.

    Parameters
    ----------
    pile
        The start: any `Sandpile`. If it is unstable, it is stabilized first.
    seed
        For the drops at random vertices: a number or a NumPy generator. `add` draws a few hundred
        of them ahead.
    method
        "direct" topples by the definition, with a queue. The results are the same.

    Notes
    -----
    After Ctrl-C, or any other error, the pile is as after a whole number of drops, and the chain
    can go on. Threads that share a chain take turns. A pickle or a copy goes on as the original
    would.

    Examples
    --------
    >>> from gasketry import Sandpile, graphs
    >>> chain = SandpileChain(Sandpile(graphs.grid(3, 3), 3), seed=1)
    >>> chain.add((1, 1))
    Avalanche(site=4, size=10, area=9, waves=2, lost=12)
    >>> chain.pile.heights.tolist()
    [1, 3, 1, 3, 0, 3, 1, 3, 1]
    >>> len(chain.run(1000)), chain.drops
    (1000, 1001)
    """

    def __init__(self, pile: Sandpile, *, seed: Seed = None, method: str = "auto") -> None:
        if not isinstance(pile, Sandpile):
            raise TypeError(f"pile must be a Sandpile, not {checks.show(pile)}")
        self._method = checks.choice(method, "method", checks.METHODS)
        rng, _ = generator(seed)
        board = board_of(pile)
        start = pile if pile.is_stable() else pile.stabilize(method=method)
        self._drive(board, solver_of(board, method).keep(start.heights), rng)
        self._queue_stands_in = False  # for an engine that gives no durations
        self._as_pile = with_heights(pile)  # a function from heights to piles

    @property
    def pile(self) -> Sandpile:
        """The present pile. It is a copy, which later drops do not change."""
        return self._in_turn(self._copy_pile)

    # The state, which only a call made through `_in_turn` may touch

    def _copy_pile(self) -> Sandpile:
        self._board.geometry.require_room(16, "a sandpile")
        return self._as_pile(self._driver.pile.heights())

    def _prepare(self, durations: bool) -> None:
        """Move the pile to an engine that gives durations, or back from the queue, if need be.

        That costs as much as the whole graph. So an engine that `with_durations` offers is kept for
        good. Only the queue is abandoned again, since on a fractal it is far slower.
        """
        present = self._driver.pile
        is_ready = present.gives_durations if durations else not self._queue_stands_in
        if is_ready:
            return
        with stage(0.0, 0.0):  # this is no part of the progress of the drops
            kept = present.with_durations() if durations else None
            needs_queue = durations and kept is None
            if kept is None:
                method = "direct" if needs_queue else self._method
                kept = solver_of(self._board, method).keep(present.heights())
        self._driver.pile, self._queue_stands_in = kept, needs_queue

    def _own_fields(self) -> dict[str, Any]:
        return {"pile": self._copy_pile(), "method": self._method}

    @classmethod
    def _from_own_fields(cls, fields: dict[str, Any]) -> Self:
        chain = cls.__new__(cls)
        SandpileChain.__init__(
            chain, fields["pile"], seed=fields["generator"], method=fields["method"]
        )
        return chain
