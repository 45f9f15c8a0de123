"""Driving a pile: chips are dropped one at a time, and each avalanche is recorded."""

from __future__ import annotations

import copy
import threading
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, Self, TypeVar

import numpy as np

from gasketry._core.types import Counts
from gasketry._pickling import Pickled
from gasketry._piles.avalanches import Avalanche, Avalanches
from gasketry._piles.pile import Sandpile, board_of, with_heights
from gasketry._piles.sinkless import solver_of
from gasketry._util import checks
from gasketry._util.limits import require_memory
from gasketry._util.progress import Progress, report, stage, watching
from gasketry._util.seeds import Seed, generator

T = TypeVar("T")

# `run` draws at most so many random sites at a time, which bounds what Ctrl-C leaves unused.
_BATCH = 1 << 16
# `add` draws so many ahead, since one call into NumPy costs more than a drop that topples nothing.
_AHEAD = 256


class SandpileChain(Pickled, tag="chain"):
    """A pile that changes as chips are dropped on it, one at a time.

    Each *drop* adds one chip and topples until the pile is stable again. Those topplings are the
    drop's *avalanche*. The chain keeps its working state between calls, so a drop costs only its
    avalanche, however large the graph.

    Parameters
    ----------
    pile
        The start: any `Sandpile`. If it is unstable, it is stabilized first.
    seed
        For the drops at random vertices: a number or a NumPy generator.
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
        self._rng, _ = generator(seed)
        self._board = board = board_of(pile)
        start = pile if pile.is_stable() else pile.stabilize(method=method)
        self._kept = solver_of(board, method).keep(start.heights)
        self._queue_stands_in = False  # for an engine that gives no durations
        self._as_pile = with_heights(pile)

        # Entry k is the number of vertices that are no sinks and come before sink k.
        self._open_before_sink = board.sinks - np.arange(len(board.sinks))
        self._open_count = board.size - len(board.sinks)
        self._is_sink = board.mask
        # Random sites that are drawn and not used yet. They come first, so that the sequence of
        # sites depends neither on the calls that make the drops nor on interruptions.
        self._unused: Counts = np.empty(0, np.int64)

        self._lock = threading.RLock()
        self._is_busy = False

    @property
    def pile(self) -> Sandpile:
        """The present pile. It is a copy, which later drops do not change."""
        return self._in_turn(self._copy_pile)

    @property
    def drops(self) -> int:
        """The number of drops made so far. After Ctrl-C it tells how far a run got."""
        return self._kept.drops

    def add(self, vertex: Any = None) -> Avalanche:
        """Drop one chip on a named vertex, or else on a uniform vertex that is no sink.

        Returns
        -------
        Avalanche
            With the numbers `site`, `size`, `area`, `waves` and `lost`, as in the result of `run`.
        """
        if vertex is None:
            return self._in_turn(self._add_at_random)
        site = self._board.geometry.index(vertex)
        if self._is_sink[site]:
            raise self._sink_error(site)
        return self._in_turn(self._add_at, site)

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
            Also count the parallel steps of each avalanche. On a grid that takes about twice as
            long. On a fractal it needs every toppling to be made, which is far slower.

        Returns
        -------
        Avalanches
            Arrays with one entry for each drop.
        """
        rows = 6 if checks.flag(durations, "durations") else 5
        sites = self._read_sites(drops)
        count = checks.whole(drops, "drops") if sites is None else len(sites)
        if sites is None:
            self._require_open_vertex()
        require_memory(8 * (rows + 1) * count, f"a record of {checks.show(count)} avalanches")
        record = np.empty((rows, count), np.int64)
        if sites is not None:
            record[0] = sites
        with watching(progress, "avalanches"):
            self._in_turn(self._fill, record, sites is None)
        return Avalanches(record)

    def __repr__(self) -> str:
        return f"<SandpileChain: {self.drops:,} drop{'s' * (self.drops != 1)} on {self._board}>"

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
        if self._open_count == 0:
            raise ValueError("every vertex is a sink, so there is nowhere to add a chip")

    # The state, which only a call made through `_in_turn` may touch

    def _in_turn(self, action: Callable[..., T], *arguments: Any) -> T:
        """Call `action` once no other thread is using the chain."""
        with self._lock:
            if self._is_busy:  # the lock lets its own thread in again, where waiting would hang
                raise RuntimeError("a chain cannot be used from inside one of its own calls")
            try:
                self._is_busy = True
                return action(*arguments)
            finally:
                self._is_busy = False

    def _copy_pile(self) -> Sandpile:
        self._board.geometry.require_room(16, "a sandpile")
        return self._as_pile(self._kept.heights())

    def _draw(self, count: int) -> Counts:
        """Uniform vertices that are no sinks."""
        ranks = self._rng.integers(self._open_count, size=count)
        return ranks + self._open_before_sink.searchsorted(ranks, "right")

    def _add_at(self, site: int) -> Avalanche:
        if self._queue_stands_in:
            self._change_engine(durations=False)
        return Avalanche(site, *self._kept.add(site))

    def _add_at_random(self) -> Avalanche:
        if len(self._unused) == 0:
            self._require_open_vertex()
            self._unused = self._draw(_AHEAD)
        before = self._kept.drops
        try:
            return self._add_at(self._unused.item(0))
        finally:
            self._unused = self._unused[self._kept.drops - before :]

    def _fill(self, record: Counts, at_random: bool) -> None:
        """Make a drop for each column of `record`, whose first row has the sites or gets them."""
        rows, count = record.shape
        if rows == 6 and not self._kept.gives_durations:
            self._change_engine(durations=True)
        elif rows == 5 and self._queue_stands_in:
            self._change_engine(durations=False)
        for start in range(0, count, _BATCH):
            stop = min(start + _BATCH, count)
            if at_random:
                self._fill_at_random(record, start, stop)
            else:
                self._kept.run(record, start, stop)
            report(stop / count)

    def _fill_at_random(self, record: Counts, start: int, stop: int) -> None:
        missing = max(stop - start - len(self._unused), 0)
        self._unused = np.append(self._unused, self._draw(missing))
        record[0, start:stop] = self._unused[: stop - start]
        before = self._kept.drops
        try:
            self._kept.run(record, start, stop)
        finally:
            self._unused = self._unused[self._kept.drops - before :]

    def _change_engine(self, *, durations: bool) -> None:
        """Move the pile to an engine that gives durations, or back from the queue.

        That costs as much as the whole graph. So an engine that `with_durations` offers is kept for
        good. Only the queue is left again, since on a fractal it is far slower.
        """
        with stage(0.0, 0.0):
            kept = self._kept.with_durations() if durations else None
            needs_queue = durations and kept is None
            if kept is None:
                method = "direct" if needs_queue else self._method
                kept = solver_of(self._board, method).keep(self._kept.heights())
        kept.drops = self._kept.drops
        self._kept, self._queue_stands_in = kept, needs_queue

    def _to_fields(self) -> dict[str, Any]:
        def fields() -> dict[str, Any]:
            return {
                "pile": self._copy_pile(),
                "method": self._method,
                "drops": self.drops,
                "generator": copy.deepcopy(self._rng),
                "unused": self._unused,
            }

        return self._in_turn(fields)

    @classmethod
    def _from_fields(cls, fields: dict[str, Any]) -> Self:
        chain = cls.__new__(cls)
        SandpileChain.__init__(
            chain, fields["pile"], seed=fields["generator"], method=fields["method"]
        )
        chain._kept.drops, chain._unused = fields["drops"], fields["unused"]
        return chain
