from typing import Any

from gasketry._core.types import Indices

def list_places(name: str, level: int, places: Indices) -> None: ...

# `lattice` is a LatticeGraph, which lies above this layer.
def link(lattice: Any, steps: Indices, offsets: Indices, targets: Indices) -> None: ...
