import numpy as np
from numpy.typing import NDArray
from typing_extensions import disjoint_base

from gasketry._core.types import Adjacency, Counts, Indices, Mask

MOST_OFFSETS: int
DEEPEST_DEBT: int
HOLE: int
OPEN: int
SINK: int

class OutOfPatienceError(Exception): ...

@disjoint_base
class KeptPile:
    drops: int
    @property
    def gives_durations(self) -> bool: ...
    def heights(self) -> Counts: ...
    def with_durations(self) -> KeptPile | None: ...
    def add(self, site: int) -> tuple[int, int, int, int]: ...
    def run(self, record: Counts, start: int, stop: int) -> None: ...

@disjoint_base
class QueuePile(KeptPile):
    patience: int
    def __init__(self, graph: Adjacency, sink: Mask, heights: Counts) -> None: ...

@disjoint_base
class LatticePile(KeptPile):
    def __init__(
        self,
        kinds: NDArray[np.uint8],
        offsets: Indices,
        places: Indices,
        heights: NDArray[np.int16],
    ) -> None: ...

@disjoint_base
class SquarePile(KeptPile):
    def __init__(
        self, kinds: NDArray[np.uint8], places: Indices, heights: NDArray[np.int16]
    ) -> None: ...

def take_steps(graph: Adjacency, sink: Mask, most_steps: int, heights: Counts) -> int: ...
