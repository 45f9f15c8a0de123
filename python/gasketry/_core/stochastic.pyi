from typing import Any

import numpy as np
from typing_extensions import disjoint_base

from gasketry._core.avalanche import KeptPile
from gasketry._core.types import Adjacency, Counts, Mask

MODELS: dict[str, int]

@disjoint_base
class RandomPile(KeptPile):
    def __init__(
        self,
        graph: Adjacency,
        sink: Mask,
        leaks: Counts,
        rule: Any,
        bits: np.random.BitGenerator,
        heights: Counts,
        earlier: dict[str, Any] | None,
    ) -> None: ...
    def state(self) -> dict[str, Any]: ...
    @property
    def is_stable(self) -> bool: ...
    def difference(self) -> Counts: ...
    def limit(self, capacity: int, patience: int) -> None: ...
    def _require_hope(self, odometer: Counts) -> None: ...
    def stabilize(self) -> int: ...
    def stabilize_with_odometer(self) -> Counts: ...
    def step(self, count: int) -> Counts: ...
