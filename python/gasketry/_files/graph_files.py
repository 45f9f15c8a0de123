"""Telling a graph file's format, and settling its direction."""

import re

import numpy as np

from gasketry._core.errors import LimitError
from gasketry._files import formats
from gasketry._files.atomic import PathLike
from gasketry._files.edge_lists import read_integer_list, read_table
from gasketry._files.listing import DIRECTED, UNDIRECTED, Listing
from gasketry._files.text import as_text, read_bytes, warn
from gasketry._geometry.geometry import is_symmetric
from gasketry._geometry.labelled import Labelled, link

LAYOUTS = ("edges", "matrix")
_GML = re.compile(r"(?:\s*(?:#|Creator\b|Version\b).*\n)*\s*graph\s*\[")
_FEW_EDGES, _EDGES_A_BYTE = 10**7, 20  # beyond both, weights are hardly meant as parallel edges


def _listing(path: PathLike, data: bytes, weighted: bool, layout: str | None) -> Listing:
    if data[:14].lower() == b"%%matrixmarket":
        return formats.read_matrix_market(path, data)
    if layout != "matrix" and (quick := read_integer_list(path, data, weighted)) is not None:
        return quick
    text = as_text(path, data)
    if text.lstrip()[:14].lower() == "%%matrixmarket":
        return formats.read_matrix_market(path, text.encode(errors="replace"))
    if re.match(r"\s*<(\?xml|!|graphml)", text):
        return formats.read_graphml(path, data, text, weighted)
    if _GML.match(text[:10_000]):
        return formats.read_gml(path, text, weighted)
    return read_table(path, text, weighted, layout)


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


def read_graph_file(
    path: PathLike,
    directed: bool | None,
    weighted: bool,
    layout: str | None,
    format: str | None = None,
) -> Labelled:
    data = read_bytes(path)
    found, most = _listing(path, data, weighted, layout), max(_FEW_EDGES, _EDGES_A_BYTE * len(data))
    del data
    if not found.labels:
        raise ValueError(f"{path} has no edges: the graph is empty")
    if not weighted and found.weights is not None:
        found = found._replace(
            weights=np.not_equal(found.weights, 0).astype(int) if found.is_matrix else None
        )
    weights = formats.whole_weights(path, found)
    if weights is not None and (total := weights.sum(dtype=float)) > most:
        raise LimitError(
            f"{path}: its weights stand for {total:,.0f} parallel edges, and the limit for a file "
            f"of this size is {most:,}; weighted=False (--unweighted) ignores them"
        )
    if directed is None and not found.directed and found.lines:
        _warn_if_both_ways(path, found)
    size = len(found.labels)
    as_arcs = bool(found.directed if directed is None else directed)
    if found.is_matrix:
        as_arcs = directed is not False or is_symmetric(link(size, found.ends, weights, True))
    adjacency = link(size, found.ends, weights, as_arcs)
    return Labelled(found.labels, adjacency, found.positions, directed=as_arcs)
