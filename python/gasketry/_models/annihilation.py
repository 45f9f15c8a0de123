"""Friedrich and Levine's method: estimate the rotors' odometer, and then correct it."""

import numpy as np

from gasketry._core import address
from gasketry._core import rotor as core
from gasketry._core.sandpile import poisson
from gasketry._core.types import Adjacency, Counts, GasketBoard, Indices, Mask, Reals
from gasketry._geometry.gasket import Gasket
from gasketry._models import divisible
from gasketry._models.enlarge import require_stable
from gasketry._models.growth import Start
from gasketry._util.extras import require

_LEVEL_FOR_WAVES = 10  # below it, walking pops cycles faster


def _usual_steps(graph: Gasket) -> int:
    """Enough for nine runs in ten. The error of a guess grows by √(5/3) a level."""
    return int(30 * 1.3 ** max(graph.level - 11, 0) * graph.num_vertices)


def _solve_where_fired(graph: Gasket, odometer: Reals | Counts, load: Reals) -> None:
    """Replace `load` by the potential that takes it to the vertices that have not fired."""
    idle: Mask = odometer == 0
    idle[odometer.argmin()] = True
    poisson(GasketBoard(graph._shape, idle), load)


def _estimate_on_gasket(graph: Gasket, start: Start, stacks: Adjacency) -> Reals:
    """The divisible sandpile's odometer, corrected for the rotors' drift.

    Without that, aligned rotors would cost 6× a level to correct, where random ones cost under 4×.
    """
    shift, odometer = divisible.solve_on_gasket(graph, start)
    require_stable(shift[start.rim.vertices] > 8)  # rotors stay close to the divisible sandpile
    shift.fill(0)
    core.drift(stacks, odometer == 0, shift)
    _solve_where_fired(graph, odometer, shift)
    shift *= np.diff(stacks.offsets)
    odometer += shift
    return np.maximum(odometer, 0, out=odometer)


def estimate_odometer(start: Start, stacks: Adjacency) -> Reals | None:
    """Roughly the odometer, or None on a graph where walking is quicker."""
    graph = start.graph
    if isinstance(graph, Gasket):
        return _estimate_on_gasket(graph, start, stacks)
    require("scipy", 'method="auto" on this space')
    from gasketry._models import sparse

    load = start.heights() - 1.0
    if not sparse.is_worth_factoring(graph._adjacency, load):
        return None
    return sparse.estimate_obstacle(graph._adjacency, load, start.rim_mask()) * graph.degrees


def annihilate(start: Start, stacks: Adjacency, odometer: Counts) -> Counts:
    """Turn a guess into the true odometer plus cycles, and return the final heights."""
    graph, sink, heights = start.graph, start.rim_mask(), start.heights()
    if not isinstance(graph, Gasket):
        shuffled = np.random.default_rng(0).permutation(graph.num_vertices).astype(np.int32)
        core.annihilate(stacks, sink, shuffled, heights, odometer)
        return heights
    order: Indices = np.empty(graph.num_vertices, np.int32)
    address.bottom_up(graph._shape, order)
    steps = _usual_steps(graph)
    # Now and then a chip has to go a very long way. A linear solve gives the change that this makes
    # on average. Half of it, by experiment, leaves the least to do.
    while not core.annihilate_briefly(stacks, sink, order, steps, heights, odometer):
        shift = (heights - 1) / 2
        _solve_where_fired(graph, odometer, shift)
        odometer += np.rint(shift, out=shift).astype(np.int64) * np.diff(stacks.offsets)
        np.maximum(odometer, 0, out=odometer)
        heights, steps = start.heights(), steps * 3 // 2
    return heights


def pop_cycles(start: Start, stacks: Adjacency, with_cycles: Counts) -> Counts:
    """The true odometer."""
    graph, odometer = start.graph, with_cycles.copy()
    if isinstance(graph, Gasket) and graph.level >= _LEVEL_FOR_WAVES:
        core.pop_by_waves(graph._shape, stacks, odometer)
        if odometer.min() < 0:  # they went too far at the edge, so this is a new guess
            annihilate(start, stacks, np.maximum(odometer, 0, out=odometer))
    core.pop_cycles(stacks, odometer)
    return odometer
