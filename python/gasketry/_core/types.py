"""The arrays and tuples that the bindings take."""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Counts: TypeAlias = NDArray[np.int64]
Indices: TypeAlias = NDArray[np.int32]
Reals: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Shape: TypeAlias = tuple[int, int]  # a gasket's level and number of sides


class Adjacency(NamedTuple):
    """Vertex v's neighbours are ``targets[offsets[v]:offsets[v + 1]]``."""

    offsets: Indices
    targets: Indices
