from typing import Self, final

import numpy as np
from numpy.typing import NDArray

from gasketry._core.avalanche import KeptPile
from gasketry._core.types import Counts, GasketBoard, Indices, Mask, Reals

MAX_DEGREE: int
DEEPEST_DEBT: int

@final
class WavePile(KeptPile):
    def heights(self) -> Counts: ...

def keep_on_gasket(board: GasketBoard, heights: Counts) -> WavePile: ...

@final
class Engine:
    def __new__(
        cls,
        glue: NDArray[np.int16],
        edges: NDArray[np.int16],
        base: NDArray[np.int16],
        base_inner: int,
        level: int,
    ) -> Self: ...
    def stabilize(self, sink: Mask, heights: Counts, odometer: Counts) -> None: ...
    def recurrent(self, sink: Mask, heights: Counts) -> None: ...
    def reduce(self, sink: Mask, heights: Counts, odometer: Counts) -> None: ...
    def keep(self, sink: Mask, heights: Counts, places: Indices) -> WavePile: ...
    def compiled_levels(self) -> list[int]: ...
    def poisson(self, sink: Mask, values: Reals) -> None: ...
    def divisible(self, sink: Mask, tolerance: float, heights: Reals, odometer: Reals) -> None: ...
    def idla(
        self,
        rim: Mask,
        vertices: Counts,
        amounts: Counts,
        bits: np.random.BitGenerator,
        arrival: Indices,
    ) -> None: ...
    def forest(self, sink: Mask, bits: np.random.BitGenerator, parent: Indices) -> None: ...
