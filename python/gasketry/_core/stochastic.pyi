from numpy.random import BitGenerator

from gasketry._core.types import Adjacency, Counts, Mask

def manna(
    graph: Adjacency,
    sink: Mask,
    threshold: int,
    bits: BitGenerator,
    heights: Counts,
    odometer: Counts,
) -> None: ...
def oil_water(
    graph: Adjacency, sink: Mask, bits: BitGenerator, oil: Counts, water: Counts, odometer: Counts
) -> None: ...
