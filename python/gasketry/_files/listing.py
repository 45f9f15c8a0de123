"""What the reader of each graph format is given, and what it hands on."""

import shlex
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from gasketry._core.errors import LimitError
from gasketry._core.types import Counts, Mask, Reals
from gasketry._files.atomic import PathLike
from gasketry._files.text import as_text, head_of, printable
from gasketry._util.lazy import lazy

T = TypeVar("T")

# Each option as Python and the command line spell it.
UNWEIGHTED = "weighted=False (--unweighted)"
DIRECTED, UNDIRECTED = "directed=True (--directed)", "directed=False (--undirected)"
AS_EDGES, AS_MATRIX = 'layout="edges" (--layout edges)', 'layout="matrix" (--layout matrix)'
AS_TABLE, AS_ADJLIST = 'format="table" (--format table)', 'format="adjlist" (--format adjlist)'

_MOST_UNLISTED = 10**6  # vertices that a file declares beyond those that it has room to name


def as_columns(*columns: str | int) -> str:
    python = ", ".join(f'"{name}"' if isinstance(name, str) else str(name) for name in columns)
    return f"columns=({python}) (--columns {shlex.quote(','.join(map(str, columns)))})"


@dataclass
class GraphFile:
    """A file's content, unpacked, and the options of `read_graph` that a reader needs."""

    path: PathLike
    data: bytes
    directed: bool | None
    weighted: bool
    layout: str | None
    columns: tuple[str | int, ...] | None

    @lazy
    def text(self) -> str:
        """All of it. This takes time and memory, which a long list of numbers is spared."""
        return as_text(self.path, self.data)

    @lazy
    def head(self) -> str:
        """The start of the text, which is enough to tell the format. Lines end in a line feed."""
        return head_of(self.data)

    def parsed(self, kind: str, parse: Callable[[], T]) -> T:
        """The result of another library's parser, or a ValueError that names this format."""
        try:
            return parse()
        except MemoryError:
            raise
        except Exception as error:  # these parsers raise many kinds
            raise ValueError(f"{self.path} is not valid {kind}: {printable(error)}") from None

    def check_declared_size(self, vertices: int) -> None:
        """Refuse a small file that would fill the memory with isolated vertices."""
        if vertices > len(self.data) + _MOST_UNLISTED:
            raise LimitError(f"{self.path} declares {vertices:,} vertices, far more than it holds")


class Listing(NamedTuple):
    """A graph as a file lists it. An entry is an edge, an arc or a nonzero cell of a matrix."""

    labels: Sequence[Hashable]
    ends: Counts  # a row of two indices for each entry
    weights: Any = None
    directed: bool | None = None  # as the file says
    is_matrix: bool = False  # which lists an edge at both of its ends
    positions: Reals | None = None
    lines: Sequence[int] = ()  # of the entries of an edge list
    two_way: Mask | None = None  # in a directed file, the entries that are undirected edges
    aliases: Mapping[Hashable, Hashable] | None = None  # the labels of vertices with other names
