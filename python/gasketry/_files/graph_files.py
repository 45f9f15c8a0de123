"""Reading a graph file in any format, and settling its weights and its direction."""

import numpy as np

from gasketry._core.errors import LimitError
from gasketry._core.types import Counts
from gasketry._files.atomic import PathLike
from gasketry._files.formats import reader_for
from gasketry._files.listing import DIRECTED, UNDIRECTED, UNWEIGHTED, GraphFile, Listing
from gasketry._files.text import read_bytes, warn
from gasketry._geometry.geometry import is_symmetric
from gasketry._geometry.labelled import Labelled, link
from gasketry._util import checks

LAYOUTS = ("edges", "matrix")
_FEW_EDGES, _EDGES_A_BYTE = 10**7, 20  # beyond both, weights are hardly meant as parallel edges


def _is_laplacian(found: Listing) -> bool:
    """Whether the diagonal has one sign, and all other entries have the opposite one."""
    entries = np.asarray(found.weights)
    if entries.dtype.kind not in "if":
        return False
    signs, is_loop = np.sign(entries), found.ends[:, 0] == found.ends[:, 1]
    on, off = ({*signs[part].tolist()} - {0} for part in (is_loop, ~is_loop))
    return (on, off) in (({1}, {-1}), ({-1}, {1}))


def _multiplicities(path: PathLike, found: Listing, weighted: bool, most: int) -> Counts | None:
    """How many parallel edges each entry stands for, at `most` so many in all. None means 1."""
    if found.weights is None:
        return None
    if not weighted:
        return np.not_equal(found.weights, 0).astype(np.int64) if found.is_matrix else None
    try:
        weights = checks.whole_array(found.weights, "weights")
    except (TypeError, ValueError) as error:
        if found.is_matrix and _is_laplacian(found):
            raise ValueError(
                f"{path} has the signs of a Laplacian, and only an adjacency matrix is read; "
                f"set its diagonal to 0, and delete the minus signs"
            ) from None
        raise ValueError(f"{path}: {error}; {UNWEIGHTED} ignores them") from None
    if (total := weights.sum(dtype=float)) > most:
        raise LimitError(
            f"{path}: its weights stand for {total:,.0f} parallel edges, and the limit for a file "
            f"of this size is {most:,}; {UNWEIGHTED} ignores them"
        )
    return weights


def _warn_if_both_ways(path: PathLike, found: Listing) -> None:
    a, b = found.ends.T
    if (a == b).all() or a.sum() != b.sum():
        return
    if is_symmetric(link(len(found.labels), found.ends, found.weights, directed=True)):
        first = (a != b).argmax()
        back = ((a == b[first]) & (b == a[first])).argmax()
        warn(
            path,
            found.lines[back],
            f"every edge is listed both ways, and each line is read as an edge of its own, which "
            f"doubles them; {DIRECTED} counts each once, and {UNDIRECTED} keeps them doubled",
        )


def _with_return_arcs(found: Listing) -> Listing:
    """Among arcs, an undirected edge is an arc each way. An undirected loop is one arc."""
    if found.two_way is None:
        return found
    returning = found.two_way & (found.ends[:, 0] != found.ends[:, 1])
    ends = np.concatenate([found.ends, found.ends[returning, ::-1]])
    weights = found.weights
    if weights is not None:
        weights = np.concatenate([weights, weights[returning]])
    return found._replace(ends=ends, weights=weights)


def read_graph_file(
    path: PathLike,
    directed: bool | None,
    weighted: bool,
    layout: str | None,
    columns: tuple[str | int, ...] | None,
    format: str | None,
) -> Labelled:
    file = GraphFile(path, read_bytes(path), directed, weighted, layout, columns)
    found = reader_for(file, format)(file)
    most_edges = max(_FEW_EDGES, _EDGES_A_BYTE * len(file.data))
    del file  # its memory is needed for the adjacency
    if not found.labels:
        raise ValueError(f"{path} has no edges: the graph is empty")
    found = found._replace(weights=_multiplicities(path, found, weighted, most_edges))

    size = len(found.labels)
    if found.is_matrix:
        as_arcs = directed is not False or is_symmetric(link(size, found.ends, found.weights, True))
    elif directed is not None:
        as_arcs = directed
    elif found.directed:
        as_arcs, found = True, _with_return_arcs(found)
    else:
        as_arcs = False
        if found.lines:
            _warn_if_both_ways(path, found)
    adjacency = link(size, found.ends, found.weights, as_arcs)
    graph = Labelled(found.labels, adjacency, found.positions, directed=as_arcs)
    graph.aliases = found.aliases
    return graph
