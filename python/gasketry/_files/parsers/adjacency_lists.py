"""Adjacency lists: each line has a vertex, and then its neighbours.

The file does not say whether it is directed. Most programs list an undirected edge at both of its
ends, and NetworkX lists it only at the end whose line comes first.

NetworkX's reader is not used: it cuts in two the label "(0, 1)" that its writer writes, and a
multigraph from it doubles an edge that is listed at both ends.
"""

import re
from collections.abc import Hashable

import numpy as np

from gasketry._core.types import Counts
from gasketry._files.cells import read_label
from gasketry._files.listing import DIRECTED, UNDIRECTED, GraphFile, Listing
from gasketry._files.parsers.values import as_ends
from gasketry._files.text import is_comment, on_line, split_lines, warn
from gasketry._geometry.geometry import is_symmetric
from gasketry._geometry.labelled import link

NETWORKX_HEADING = re.compile(r"(?:#.*\n)+?# GMT \w{3} \w{3} +\d+ [\d:]{8} \d{4}\n")
_LABEL = re.compile(r'#.*|"([^"]*)"|(\((?:[^()]|\([^()]*\))*\)|[^\s,;]+)')
_FIRST_LABEL = re.compile(r"^(\s*(?:\([^:]*\)|[^\s:]+))\s*(?::|->)(?!\S)")  # as in "1: 2, 3"


def _labels_on(line: str) -> list[Hashable]:
    labels = []
    for quoted, plain in _LABEL.findall(_FIRST_LABEL.sub(r"\1 ", line)):
        if plain.startswith(("{", "[")):
            raise ValueError(
                "an adjacency list has only labels, and no brackets; NetworkX's multiline format "
                "is not read"
            )
        if quoted or plain:
            labels.append(read_label(quoted or plain))
    return labels


def _are_arcs(file: GraphFile, ends: Counts, first_lines: Counts) -> bool:
    """Whether each entry is an arc, as in a matrix, or else an undirected edge.

    `first_lines` has the line that each vertex starts, or a line past the end if it starts none.
    """
    size, (starts, targets) = len(first_lines), ends.T
    goes_up = first_lines[starts] > first_lines[targets]
    if not goes_up.any():
        return False
    if NETWORKX_HEADING.match(file.head) or is_symmetric(link(size, ends, directed=True)):
        return True
    has_return = np.isin(starts * size + targets, targets * size + starts) & (starts != targets)
    are_arcs = bool(has_return.any())
    if file.directed is None:
        warn(
            file.path,
            int(first_lines[starts[(has_return if are_arcs else goes_up).argmax()]]),
            f"{'only some' if are_arcs else 'no'} edges are listed at both ends, so the graph is "
            f"read as {'directed' if are_arcs else 'undirected'}; {DIRECTED} reads each entry as "
            f"an arc, and {UNDIRECTED} as an edge",
        )
    return are_arcs


def read_adjacency_list(file: GraphFile) -> Listing:
    lines = split_lines(file.text)
    rows: list[tuple[int, list[Hashable]]] = []
    for number, line in enumerate(lines, 1):
        with on_line(file.path, number):
            if not is_comment(line) and (labels := _labels_on(line)):
                rows.append((number, labels))

    index: dict[Hashable, int] = {}  # the vertices that start lines come first, in their order
    for _, labels in rows:
        index.setdefault(labels[0], len(index))
    pairs = [
        (index[vertex], index.setdefault(neighbour, len(index)))
        for _, (vertex, *neighbours) in rows
        for neighbour in neighbours
    ]
    first_lines = np.full(len(index), len(lines) + 1)
    for number, labels in reversed(rows):
        first_lines[index[labels[0]]] = number
    ends = as_ends(pairs)
    return Listing(tuple(index), ends, is_matrix=_are_arcs(file, ends, first_lines))
