from collections.abc import Callable

from gasketry._core.types import Adjacency, Mask, Reals

def direct(
    graph: Adjacency, sink: Mask, tolerance: float, heights: Reals, odometer: Reals
) -> None: ...
def obstacle(
    solve: Callable[[int], bool],
    sink: Mask,
    idle: Mask,
    potential: Reals,
    surplus: Reals,
    tolerance: float,
    shrinking_solves: int,
) -> None: ...
