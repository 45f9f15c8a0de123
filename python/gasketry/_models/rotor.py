"""Rotor-router aggregation."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gasketry._core import rotor as core
from gasketry._core.types import Adjacency, Counts, Indices, Mask, Reals
from gasketry._geometry.graph import Graph
from gasketry._geometry.spaces import as_space
from gasketry._models import annihilation, divisible
from gasketry._models.certificates import verify_rotor
from gasketry._models.enlarge import enlarge, require_stable, require_vertices
from gasketry._models.growth import Growth, Start
from gasketry._models.mechanism import NAMED, STARTS, Mechanism, as_table
from gasketry._models.sources import Mass, read_mass
from gasketry._util import checks
from gasketry._util.lazy import lazy
from gasketry._util.progress import Progress, stage, watching
from gasketry._util.seeds import Seed, generator

_FEW_CHIPS = 30  # so few are quicker to walk than to estimate


class RotorGrowth(Growth):
    """Annihilation settles the cluster. Popping cycles moves no chip, so it can wait."""

    model = "rotor"
    _saved = ("heights", "odometer", "stacks")
    _mechanism: Mechanism
    _with_cycles: Counts

    @lazy
    def odometer(self) -> Counts:
        self.graph._require_room(40, "the odometer")
        return annihilation.pop_cycles(self._start, self._stacks, self._with_cycles)

    @lazy
    def cluster(self) -> Mask:
        return self.heights > 0

    @lazy
    def stacks(self) -> Indices:
        return as_table(self._stacks)

    @lazy
    def _stacks(self) -> Adjacency:
        return self._mechanism.stacks(self._start)

    def verify(self) -> None:
        verify_rotor(self._start, self._stacks, self.heights, self.odometer)

    def _cropped(self, start: Start) -> Self:
        size = start.graph.num_vertices
        fields = {"heights": self.heights[:size].copy(), "odometer": self.odometer[:size].copy()}
        return type(self)(start, self._parameters, _mechanism=self._mechanism, **fields)


def _adopt_guess(guess: NDArray[Any], estimate: Reals, start: Start) -> Reals:
    """Undoing a guess takes as long as it is large, so it is cut down to what could be true."""
    if guess.ndim == 1 and start.space.name is not None:
        guess = np.pad(guess[: len(estimate)], (0, max(0, len(estimate) - len(guess))))
    if guess.ndim:
        checks.per_vertex(guess, "guess", len(estimate))
    ceiling = 2 * estimate + 1000
    return np.clip(np.asarray(guess, np.float64), 0, ceiling, out=ceiling)


def _solve(
    start: Start, mechanism: Mechanism, guess: NDArray[Any] | None, parameters: dict[str, Any]
) -> Growth:
    with stage(0.0, 0.3):
        stacks = mechanism.stacks(start)
        is_tiny = start.sources.total <= _FEW_CHIPS and guess is None
        walks = parameters["method"] == "direct" or is_tiny
        estimate = None if walks else annihilation.estimate_odometer(start, stacks)
    if estimate is None:
        heights = start.heights()
        field, odometer = "odometer", np.empty(len(heights), np.int64)
        core.direct(stacks, start.rim_mask(), heights, odometer)
    else:
        estimate = estimate if guess is None else _adopt_guess(guess, estimate, start)
        field, odometer = "_with_cycles", np.rint(estimate, out=estimate).astype(np.int64)
        del estimate
        with stage(0.3, 1.0):
            heights = annihilation.annihilate(start, stacks, odometer)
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
    space: str | Graph = "gasket",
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
    likely = divisible.likely_vertices(where, sources)
    order: str | Counts
    if isinstance(mechanism, str):
        order = label = checks.choice(mechanism, "mechanism", NAMED)
    else:
        order, label = checks.whole_array(mechanism, "mechanism", -1), "array"
        likely = min(likely, len(np.atleast_1d(order)))
    parameters: dict[str, Any] = {
        "method": checks.choice(method, "method", checks.METHODS),
        "mechanism": label,
        "rotors": checks.choice(rotors, "rotors", STARTS),
    }
    key = 0
    if "random" in (label, rotors):
        rng, parameters["seed"] = generator(seed)
        key = int(rng.integers(2**64, dtype=np.uint64))
    elif seed is not None:
        generator(seed)  # unused, but checked
    plan = Mechanism(order, rotors == "random", key)
    first = None if guess is None else checks.numeric_array(guess, "guess")
    with watching(progress, "rotor"):
        return enlarge(
            lambda start: _solve(start, plan, first, parameters),
            where,
            sources,
            bytes_a_vertex=65,
            least=sources.total,
            likely=likely,
        )
