from collections.abc import Sequence
from typing import Any

import numpy as np

from gasketry._core.types import Adjacency, Counts, Indices, Mask, Reals

# A `plate` is a Plate and a `mesh` is a Mesh, of _solvers/lattice/, which lies above this layer.

def is_symmetry(plate: Any, motion: Indices, table: Indices, values: Counts) -> bool: ...
def number_orbits(plate: Any, motions: Indices, orbits: Indices) -> int: ...
def link_orbits(mesh: Any) -> None: ...
def rescale(
    fine: Any,
    coarse: Any,
    positions: Sequence[Reals],
    fine_values: Reals,
    coarse_values: Reals,
    shrink: bool,
) -> None: ...
def poisson(
    mesh: Any, idle: Mask, residual: float, change: float, load: Reals, potential: Reals
) -> bool: ...
def idla(
    plate: Any,
    honeycomb: bool,
    places: Counts,
    amounts: Counts,
    bits: np.random.BitGenerator,
    arrival: Indices,
) -> None: ...
def settle(
    receivers: Adjacency,
    givers: Adjacency,
    degree: Indices,
    idle: Mask,
    recurrent: bool,
    heights: Counts,
    odometer: Counts,
) -> None: ...
