"""What the reader of each graph format hands on."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from gasketry._core.types import Counts, Reals

# Each option as Python and the command line spell it.
UNWEIGHTED = "weighted=False (--unweighted)"
DIRECTED, UNDIRECTED = "directed=True (--directed)", "directed=False (--undirected)"
AS_EDGES, AS_MATRIX = 'layout="edges" (--layout edges)', 'layout="matrix" (--layout matrix)'


class Listing(NamedTuple):
    labels: Sequence[Hashable]
    ends: Counts  # a row of two indices for each entry
    weights: Any = None
    directed: bool | None = None  # as the file says
    is_matrix: bool = False  # which lists an edge at both of its ends
    positions: Reals | None = None
    lines: Sequence[int] = ()  # of the entries of an edge list
