from typing import final

import numpy as np
from numpy.typing import NDArray
from typing_extensions import disjoint_base

from gasketry._core.types import Adjacency, Counts, Indices, Mask

MOST_OFFSETS: int
DEEPEST_DEBT: int
HOLE: int
OPEN: int
SINK: int

@disjoint_base
class KeptPile:
    @property
    def gives_durations(self) -> bool: ...
    def heights(self) -> Counts: ...
    def with_durations(self) -> KeptPile | None: ...

@final
class Driver:
    pile: KeptPile
    drops: int
    unused: Counts
    @property
    def rng(self) -> np.random.Generator: ...
    def __init__(
        self, pile: KeptPile, rng: np.random.Generator, size: int, sinks: Counts
    ) -> None: ...
    def add(
        self, site: int, is_traced: bool
    ) -> tuple[tuple[int, int, int, int, int], tuple[Counts, Counts] | None]: ...
    def run(self, record: Counts, is_random: bool) -> None: ...

@disjoint_base
class QueuePile(KeptPile):
    patience: int
    def __init__(self, graph: Adjacency, sink: Mask, heights: Counts) -> None: ...
    def _require_an_end(self, site: int) -> None: ...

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
