"""graph6 and sparse6, the formats of Brendan McKay's nauty. NetworkX decodes them.

A graph is one line of the characters from ? to ~, each of which stands for six bits. The line
starts with the number of vertices. In graph6 the upper triangle of the adjacency matrix follows.
In sparse6, which has a colon first, a list of edges does.
"""

import re
from typing import Any

from gasketry._files.listing import GraphFile, Listing
from gasketry._files.parsers.values import as_ends
from gasketry._files.text import HEAD_BYTES, is_comment
from gasketry._util.checks import show
from gasketry._util.extras import require
from gasketry._util.limits import require_memory

_BYTES_AN_EDGE = 800  # in a NetworkX multigraph, with the listing made from it; a vertex takes less
_SIZE = re.compile("~~([?-~]{6})|~([?-}][?-~]{2})|([?-}])")


def _read_size(code: str) -> tuple[int, int] | None:
    """The number of vertices, and how many characters follow it."""
    found = _SIZE.match(code)
    if found is None:
        return None
    size = 0
    for character in found[found.lastindex or 0]:
        size = 64 * size + ord(character) - ord("?")
    return size, len(code) - found.end()


def _triangle_length(size: int) -> int:
    return (size * (size - 1) // 2 + 5) // 6


def is_graph6(file: GraphFile) -> bool:
    """Whether the lines have only graph6's characters, and the first is as long as it says."""
    lines = file.head.split()
    if not lines or lines[0].startswith(">>graph6<<"):
        return bool(lines)
    if not re.fullmatch(r"\s*(?:[?-~]+[ \t]*(?:\n\s*|\Z))+", file.head):
        return False
    if all(re.fullmatch(r"\w+\|\w+", line) for line in lines):  # an edge list
        return False
    if (found := _read_size(lines[0])) is None:
        return False
    size, length = found
    goes_on = len(lines[0]) >= HEAD_BYTES // 4 - 1  # beyond the head, even in UTF-32
    return goes_on or length == _triangle_length(size)


def _read_code(file: GraphFile, kind: str, mark: str) -> tuple[str, int, int]:
    """The file's one line, which starts with `mark`, and what `_read_size` finds in it."""
    lines = file.text.replace(f">>{kind}<<", "").splitlines()
    codes = [line.strip() for line in lines if line.strip() and not is_comment(line)]
    if not codes:
        raise ValueError(f"{file.path} is not valid {kind}: it is empty")
    if len(codes) > 1:
        raise ValueError(
            f"{file.path} has {len(codes):,} lines, and in {kind} each is a graph; "
            f"put the one that you want in a file of its own"
        )
    code = codes[0]
    if wrong := re.search("[^?-~]", code.removeprefix(mark)):
        raise ValueError(f"{file.path} is not valid {kind}: {show(wrong[0])} is out of place")
    found = _read_size(code.removeprefix(mark))
    if found is None:
        raise ValueError(f"{file.path} is not valid {kind}: it is cut off before its edges")
    return code, *found


def read_graph6(file: GraphFile) -> Listing:
    require("networkx", "reading graph6")
    import networkx

    code, size, length = _read_code(file, "graph6", "")
    if length != _triangle_length(size):
        raise ValueError(
            f"{file.path} is not valid graph6: {size:,} vertices need "
            f"{_triangle_length(size):,} characters, and {length:,} follow; is the file cut off?"
        )
    edges = sum(code.count(chr(ord("?") + bits)) * bits.bit_count() for bits in range(64))
    require_memory(_BYTES_AN_EDGE * edges, f"reading {file.path}")
    graph = file.parsed("graph6", lambda: networkx.from_graph6_bytes(code.encode()))
    return Listing(tuple(graph), as_ends(list(graph.edges())), directed=False)


def read_sparse6(file: GraphFile) -> Listing:
    require("networkx", "reading sparse6")
    import networkx

    code, size, length = _read_code(file, "sparse6", ":")
    file.check_declared_size(size)
    most_edges = 6 * length // max(size.bit_length(), 1)
    require_memory(_BYTES_AN_EDGE * (most_edges + size), f"reading {file.path}")
    encoded: Any = code.encode()  # NetworkX needs bytes, though its stubs ask for text
    graph = file.parsed("sparse6", lambda: networkx.from_sparse6_bytes(encoded))
    return Listing(tuple(graph), as_ends(list(graph.edges())), directed=False)
