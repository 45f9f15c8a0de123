"""Rotor-router aggregation."""

from __future__ import annotations

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gasketry._core import rotor as core
from gasketry._core.types import Adjacency, Counts, Indices, Mask, Reals
from gasketry._files.archive import Archive
from gasketry._geometry.mechanism import Mechanism, as_table, from_table, read_mechanism
from gasketry._models.centring import Centring, centring
from gasketry._models.certificates import verify_rotor
from gasketry._models.enlarge import enlarge, require_stable, require_vertices
from gasketry._models.growth import AnimatedGrowth, Growth, Start
from gasketry._models.sources import Mass, read_mass
from gasketry._solvers import solver_for
from gasketry._space import Where, as_space
from gasketry._util import checks
from gasketry._util.lazy import lazy
from gasketry._util.progress import Progress, stage, watching
from gasketry._util.seeds import Seed

_FEW_CHIPS = 30  # so few are quicker to walk than to estimate
_ROUNDED_AT_ONCE = 1 << 13


class RotorGrowth(AnimatedGrowth, tag="rotor growth"):
    """Annihilation settles the cluster. Popping cycles moves no chip, so it can wait."""

    model, _title = "rotor", "Rotor-router aggregation"
    _telling, _has_balls = "rotors", True
    _units = {"heights": "chips", "odometer": "chips sent"}
    _saved = ("heights", "odometer", "stacks")
    _mechanism: Mechanism
    _with_cycles: Counts

    @lazy
    def odometer(self) -> Counts:
        self._start.geometry.require_room(40, "the odometer")
        odometer = self._with_cycles.copy()
        solver_for(self._start.board).pop_cycles(self._stacks, self._start.sources, odometer)
        return odometer

    @lazy
    def cluster(self) -> Mask:
        return self.heights > 0

    @lazy
    def stacks(self) -> Indices:
        return as_table(self._stacks)

    @lazy
    def _stacks(self) -> Adjacency:
        return self._mechanism.stacks(self._start.board, self._start.space.is_finite)

    def verify(self) -> None:
        verify_rotor(self._start, self._stacks, self.heights, self.odometer)

    def _cropped(self, start: Start) -> Self:
        size = start.geometry.size
        fields = {"heights": self.heights[:size].copy(), "odometer": self.odometer[:size].copy()}
        return type(self)(start, self._parameters, _mechanism=self._mechanism, **fields)

    def _moved(self, start: Start, vertices: Counts, targets: Counts) -> Self:
        moved = super()._moved(start, vertices, targets)
        moved._keep(_mechanism=self._mechanism)
        return moved

    def _regrow(self, mass: dict[Any, float], **options: Any) -> Growth:
        return grow_rotor(mass, mechanism=self.stacks, **options)

    @classmethod
    def _read_fields(cls, archive: Archive, start: Start, parameters: dict[str, Any]) -> Growth:
        growth = super()._read_fields(archive, start, parameters)
        table = archive.array("stacks", np.int32, start.board.size, None)
        stacks = from_table(table, start.board, start.space.is_finite, "its stacks")
        growth._keep(stacks=table, _stacks=stacks)
        return growth

    def _pickled_arrays(self) -> dict[str, Any]:
        arrays = super()._pickled_arrays() | {"served": self._stacks.targets}
        return arrays if "odometer" in arrays else arrays | {"with_cycles": self._with_cycles}

    @classmethod
    def _from_fields(cls, fields: dict[str, Any]) -> Self:
        growth = super()._from_fields(fields)
        stacks = Adjacency(growth._start.geometry.adjacency.offsets, vars(growth).pop("served"))
        growth._keep(_stacks=stacks, _with_cycles=vars(growth).pop("with_cycles", None))
        return growth


def _adopt_guess(guess: NDArray[Any], estimate: Reals, start: Start) -> Reals:
    """Undoing a guess takes as long as it is large, so it is cut down to what could be true."""
    if guess.ndim == 1 and not start.space.is_finite:
        guess = np.pad(guess[: len(estimate)], (0, max(0, len(estimate) - len(guess))))
    if guess.ndim:
        checks.per_vertex(guess, "guess", len(estimate))
    ceiling = 2 * estimate + 1000
    return np.clip(np.asarray(guess, np.float64), 0, ceiling, out=ceiling)


def _round_in_place(estimate: Reals) -> Counts:
    """The result takes over the memory of `estimate`."""
    whole: Counts = estimate.view(np.int64)
    for first in range(0, len(estimate), _ROUNDED_AT_ONCE):
        part = slice(first, first + _ROUNDED_AT_ONCE)
        whole[part] = np.rint(estimate[part])
    return whole


def _solve(
    start: Start,
    mechanism: Mechanism,
    guess: NDArray[Any] | None,
    parameters: dict[str, Any],
    centred: Centring | None,
) -> Growth:
    with stage(0.0, 0.3):
        indices = None
        if centred is not None and mechanism.is_random:
            indices = centred.true_indices(start.geometry)
        stacks = mechanism.stacks(start.board, start.space.is_finite, indices)
        is_tiny = start.sources.total <= _FEW_CHIPS and guess is None
        solver = solver_for(start.board, "direct" if is_tiny else parameters["method"])
        estimate = solver.estimate_rotors(stacks, start.sources)
    if estimate is None:
        heights = start.heights()
        field, odometer = "odometer", np.empty(len(heights), np.int64)
        core.direct(stacks, start.board.mask, heights, odometer)
    else:
        estimate = estimate if guess is None else _adopt_guess(guess, estimate, start)
        odometer = _round_in_place(estimate)
        with stage(0.3, 1.0):
            heights, has_cycles = solver.annihilate(stacks, start.sources, odometer)
        field = "_with_cycles" if has_cycles else "odometer"
    require_stable(heights[start.rim.vertices] > 1)
    fields = {"heights": heights, field: odometer, "_mechanism": mechanism, "_stacks": stacks}
    return RotorGrowth(start, parameters, **fields)


def grow_rotor(
    mass: Mass,
    *,
    mechanism: str | ArrayLike = "ccw",
    rotors: str = "aligned",
    seed: Seed = None,
    guess: ArrayLike | None = None,
    space: Where = "gasket",
    method: str = "auto",
    progress: Progress = False,
) -> Growth:
    """Grow a rotor-router aggregate.

    A vertex keeps the first chip it gets, and sends the others to its neighbours in turn.
    The fast method is Friedrich and Levine's. Other arguments are those of `grow_sandpile`.

    Parameters
    ----------
    mechanism
        "ccw" for the order of `Graph.neighbors`, "cw" for its reverse, "random" for an independent
        cyclic order at each vertex, or an array shaped like `Growth.stacks`.
    rotors
        "aligned" to start each rotor at the mechanism's first neighbour, or "random".
    seed
        Random choices depend on it and on the vertex alone, so a larger mass continues the run.
    guess
        An odometer to start from. It affects the time, never the result.

    >>> cluster = grow_rotor(1000, rotors="random", seed=1)
    >>> int(cluster.heights.sum()), cluster.outradius - cluster.inradius <= 2
    (1000, True)
    """
    where = as_space(space)
    sources = read_mass(mass, where)
    require_vertices(where, sources)
    likely = where.likely_vertices(sources.total)
    method = checks.choice(method, "method", checks.METHODS)
    plan, record = read_mechanism(mechanism, rotors, seed)
    rows = None if isinstance(plan.order, str) else len(np.atleast_1d(plan.order))
    parameters = {"method": method} | record
    first = None if guess is None else checks.numeric_array(guess, "guess")
    may_move = method == "auto" and rows is None and guess is None
    centred = centring(where, sources, may_turn=False) if may_move else None
    with watching(progress, "rotor"):
        return enlarge(
            lambda start: _solve(start, plan, first, parameters, centred),
            where,
            sources,
            bytes_a_vertex=80,
            least=sources.total,
            likely=likely,
            known=rows,
            centred=centred,
        )
