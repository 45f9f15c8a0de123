import numpy as np

from gasketry._core.types import Adjacency, Counts, Indices, Mask, Reals, Sites

def poisson(
    sites: Sites, triangular: bool, load: Reals, tolerance: float, potential: Reals
) -> None: ...
def idla(
    sites: Sites,
    triangular: bool,
    origin: list[int],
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
