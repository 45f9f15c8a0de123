"""The graph formats that SciPy and NetworkX read, with the checks that they leave out."""

import io
import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from gasketry._core.errors import LimitError
from gasketry._core.types import Counts
from gasketry._files.atomic import PathLike
from gasketry._files.cells import read_label
from gasketry._files.listing import UNWEIGHTED, Listing
from gasketry._files.text import warn
from gasketry._util import checks
from gasketry._util.extras import require

_MOST_UNLISTED = 10**6  # vertices that a file declares beyond those that it has room to name


def _parsed(path: PathLike, kind: str, parse: Callable[[], Any]) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):
            return parse()
    except MemoryError:
        raise
    except Exception as error:  # these parsers raise many kinds
        raise ValueError(f"{path} is not valid {kind}: {error}") from None


def whole_weights(path: PathLike, found: Listing) -> Counts | None:
    try:
        return None if found.weights is None else checks.whole_array(found.weights, "weights")
    except (TypeError, ValueError) as error:
        raise ValueError(f"{path}: {error}; {UNWEIGHTED} ignores them") from None


def read_matrix_market(path: PathLike, data: bytes) -> Listing:
    require("scipy", "reading Matrix Market")
    from scipy import io as scipy_io
    from scipy import sparse

    # SciPy's parser takes a number's first digits for all of it, and trusts the declared sizes.
    banner, *rest = data.strip().replace(b"\r", b"\n").split(b"\n", 1)
    banner, body = banner.lower(), re.sub(rb"(?m)^[ \t]*%.*$", b"", b"".join(rest)).lstrip()
    if wrong := re.search(rb"[^-+.eE\d\s]|(?<![\deE.])[eE]|[\d.][-+]", body):
        raise ValueError(f"{path} is not valid Matrix Market: {wrong[0]!r} is out of place")
    sizes = _parsed(path, "Matrix Market", lambda: [*map(int, body.split(b"\n", 1)[0].split())])
    if len(sizes) not in (2, 3) or sizes[0] != sizes[1] or min(sizes) < 0:
        raise ValueError(f"{path}: a graph's matrix must be square, and its size line is {sizes}")
    entries = sizes[2] if len(sizes) == 3 else sizes[0] * (sizes[0] - 1) // 2
    if entries > len(body) or sizes[0] > len(body) + _MOST_UNLISTED:
        raise LimitError(f"{path} declares the sizes {sizes}, far more than it holds")
    banner = b"%%MatrixMarket" + banner[14:].replace(b"integer", b"real")
    stream = io.BytesIO(banner + b"\n" + re.sub(rb"\n\s*\n", b"\n", body) + b"\n")
    matrix = _parsed(path, "Matrix Market", lambda: sparse.coo_array(scipy_io.mmread(stream)))
    columns = len(sizes) == 3 and 2 + (b"pattern" not in banner) + (b"complex" in banner)
    if columns and sum(1 for _ in re.finditer(rb"\S+", body)) != 3 + columns * entries:
        raise ValueError(f"{path} is not valid Matrix Market: an entry is not {columns} numbers")
    order = np.lexsort((matrix.col, matrix.row))
    ends = np.stack([matrix.row, matrix.col], axis=1, dtype=np.int64)[order]
    return Listing(tuple(range(1, sizes[0] + 1)), ends, matrix.data[order], is_matrix=True)


def _from_networkx(path: PathLike, graph: Any, names: list[Any], weighted: bool) -> Listing:
    labels = [read_label(name) if isinstance(name, str) and name else name for name in names]
    labels = labels if len(set(labels)) == len(labels) else list(graph)
    index = {node: v for v, node in enumerate(graph)}
    default = graph.graph.get("edge_default", {})
    ends, weights, others = [], [], set()
    for a, b, data in graph.edges(data=True):
        data = {key.lower(): value for key, value in (default | data).items()}
        weight = data.get("weight", 1)
        with suppress(ValueError):
            weight = float(weight) if isinstance(weight, str) else weight
        ends.append((index[a], index[b]))
        weights.append(weight)
        others |= {"value"} & data.keys() if "weight" not in data else set()
    if others and weighted:
        warn(
            path,
            1,
            f"the edges' attribute 'value' is ignored, but could be a weight; rename it 'weight' "
            f"to count it, or pass {UNWEIGHTED}",
        )
    positions = None
    with suppress(KeyError, TypeError, ValueError):
        points = (data.get("graphics", data) for _, data in graph.nodes(data=True))
        positions = checks.numeric_array([(p["x"], p["y"]) for p in points], "x").astype(float)
    pairs = np.array(ends, np.int64).reshape(-1, 2)
    return Listing(tuple(labels), pairs, weights, graph.is_directed(), positions=positions)


def read_graphml(path: PathLike, data: bytes, text: str, weighted: bool) -> Listing:
    require("networkx", "reading GraphML")
    import networkx

    if "<!ENTITY" in text:
        raise ValueError(f"{path} declares XML entities, which are not read")
    text = re.sub(r"<!--.*?(?:-->|\Z)|\A\s*<\?xml[^>]*>", "", text, flags=re.DOTALL).strip()
    declares_code_page = re.match(rb"""<\?xml[^>]*encoding=["'](?!(?i:utf))""", data)
    source = data if declares_code_page else text.encode(errors="replace")
    graph = _parsed(
        path, "GraphML", lambda: networkx.read_graphml(io.BytesIO(source), force_multigraph=True)
    )
    for tag, found in (("graph", 1), ("edge", graph.number_of_edges()), ("node", len(graph))):
        listed = len(re.findall(rf"<(?:\w+:)?{tag}[\s>/]", text))
        if listed != found:
            raise ValueError(
                f"{path} lists {listed:,} {tag} elements, and {found:,} would be read: "
                f"it must have one graph, no id twice, and a node for each end of an edge"
            )
    return _from_networkx(path, graph, list(graph), weighted)


def read_gml(path: PathLike, text: str, weighted: bool) -> Listing:
    require("networkx", "reading GML")
    import networkx

    if not re.search(r"\bmultigraph\s", text):  # without which a parallel edge is an error
        text = re.sub(r"(?m)^\s*graph\s*\[", "graph [ multigraph 1 ", text, count=1)
    graph = _parsed(path, "GML", lambda: networkx.parse_gml(text.splitlines(), label="id"))
    names = [data.get("label", node) for node, data in graph.nodes(data=True)]
    return _from_networkx(
        path, graph, [n if isinstance(n, str | int) else str(n) for n in names], weighted
    )
