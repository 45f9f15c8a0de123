"""`read_graph`, which makes a public graph of a file."""

from collections.abc import Hashable, Sequence

from gasketry._files.atomic import PathLike
from gasketry._files.graph_files import LAYOUTS, read_graph_file
from gasketry._graph import Graph, graph_of
from gasketry._util import checks


def _check_columns(columns: object, layout: str | None) -> tuple[str | int, ...]:
    if isinstance(columns, str | bytes) or not isinstance(columns, Sequence):
        raise TypeError(
            f"columns must be a sequence such as ('u', 'v'), not {checks.show(columns)}"
        )
    if len(columns) not in (2, 3):
        raise ValueError(
            f"columns must be two ends and perhaps a weight, not {checks.show(columns)}"
        )
    if layout == "matrix":
        raise ValueError("columns are those of a list of edges, so the layout cannot be a matrix")
    return tuple(
        column.strip() if isinstance(column, str) else checks.whole(column, "a column's number")
        for column in columns
    )


def read_graph(
    path: PathLike,
    *,
    origin: Hashable = None,
    directed: bool | None = None,
    weighted: bool = True,
    layout: str | None = None,
    format: str | None = None,
    columns: Sequence[str | int] | None = None,
) -> Graph:
    """Read a graph from a file, which may be gzipped.

    The format is told from the content, or else from the file's ending. A file that no format
    claims is a table: a list of edges or an adjacency matrix. Where a file can mean two things,
    a warning or a ValueError names the line and the option that settles it.

    Parameters
    ----------
    path
        The file.
    origin
        The label of the origin. By default it is the first vertex.
    directed
        True reads each edge in the file as one arc, and False as an undirected edge. By default
        it is as the file says.
    weighted
        False ignores weights, and any further columns. Otherwise a weight counts parallel edges.
    layout
        "edges" or "matrix", for a table that could be either.
    format
        "table", "adjlist", "dimacs", "gexf", "gml", "graph6", "graphml", "mtx", "pajek" or
        "sparse6", for a file that does not tell its own.
    columns
        The columns of a table that hold the two ends of each edge, and perhaps a third with its
        weight. Each is a name in the header, or a number from 0. All other columns are ignored.
    """
    directed = None if directed is None else checks.flag(directed, "directed")
    layout = None if layout is None else checks.choice(layout, "layout", LAYOUTS)
    columns = None if columns is None else _check_columns(columns, layout)
    weighted = checks.flag(weighted, "weighted")
    found = read_graph_file(path, directed, weighted, layout, columns, format)
    return graph_of(found.rooted_at(origin))
