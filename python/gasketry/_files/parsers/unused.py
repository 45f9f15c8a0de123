"""Warnings of a weight or a direction that an edge's attributes show, and that is not used."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from gasketry._files.listing import DIRECTED, UNDIRECTED, UNWEIGHTED, GraphFile
from gasketry._files.parsers import values
from gasketry._files.text import warn
from gasketry._util.checks import show

ARROWHEADS = "arrowheads"  # under this name, a parser says at which ends the drawing has them
_DRAWN = {
    "none": "no arrowhead",
    "first": "an arrowhead at its source",
    "last": "an arrowhead",
    "both": "two arrowheads",
}


class Edge(NamedTuple):
    line: int
    is_arc: bool  # as it is read
    attributes: Mapping[str, object]


def arrowheads(at_source: bool, at_target: bool) -> str:
    """In the words of GML's "arrow"."""
    return (("none", "last"), ("first", "both"))[at_source][at_target]


def _could_be_weight(name: str, word: str) -> bool:
    has_such_a_name = name in (*values.WEIGHT_NAMES, "cardinal") or "weight" in name
    return has_such_a_name and values.is_plain_number(word) and float(word) != 1


def _disagrees(name: str, word: str, is_arc: bool) -> bool:
    if name == ARROWHEADS:
        return word != "last" if is_arc else word in ("first", "last")
    meanings = values.directions_under(name)
    if word in meanings:
        return meanings[word] != is_arc
    return not is_arc and values.could_be_direction(name, word)


def warn_of_unused(file: GraphFile, edges: Iterable[Edge]) -> None:
    """At most one warning for the weights, and one for the directions."""
    seeks_weight, seeks_direction = file.weighted, file.directed is None
    for line, is_arc, attributes in edges:
        words = {name.lower(): str(value).strip().lower() for name, value in attributes.items()}
        for name, word in words.items():
            if seeks_weight and not words.get("weight") and _could_be_weight(name, word):
                seeks_weight = False
                problem = f"the edges' attribute {show(name)} is ignored, but could be a weight"
                advice = f"rename it 'weight' to count it, or pass {UNWEIGHTED}"
                warn(file.path, line, f"{problem}; {advice}")
            if seeks_direction and _disagrees(name, word, is_arc):
                seeks_direction = False
                problem = f"its own {show(name)}, {show(word)}, is ignored"
                if name == ARROWHEADS:
                    problem = f"it is drawn with {_DRAWN.get(word, 'other arrowheads')}"
                problem = f"this edge is read as {'' if is_arc else 'un'}directed, but {problem}"
                advice = f"{UNDIRECTED} reads each as an edge, and {DIRECTED} as an arc"
                warn(file.path, line, f"{problem}; {advice}")
