from typing import Any

from numpy.random import BitGenerator

from gasketry._core.types import Adjacency, Counts, Indices, Mask

def direct(
    graph: Adjacency,
    rim: Mask,
    vertices: Counts,
    amounts: Counts,
    bits: BitGenerator,
    arrival: Indices,
    odometer: Counts,
) -> None: ...
def generation(
    graph: Adjacency,
    rim: Mask,
    vertices: Counts,
    amounts: Counts,
    bits: BitGenerator,
    arrival: Indices,
    odometer: Counts,
    settled: int,
    steps: int,
    first_exit: Any,
) -> int: ...
def arrivals_by_distance(
    distances: Indices, arrival: Indices, first: Indices, last: Indices
) -> None: ...
