"""Numbers, names and positions as programs write them, with no separators or decimal commas."""

import math
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from gasketry._core.types import Counts, Mask, Reals
from gasketry._files.cells import read_label
from gasketry._files.listing import UNWEIGHTED
from gasketry._util.checks import show

NUMBER = r"[-+]?(?:(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|(?i:inf(?:inity)?|nan))"
_NUMBER = re.compile(NUMBER)

# What people call a column or an attribute that holds weights. Only the first leaves no doubt.
WEIGHT_NAMES = ("weight", "weights", "w", "value", "count", "n", "multiplicity", "freq")

# Whether an edge with this word is an arc. These words give the direction under any name.
DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}
# Further words do so only under one of these names.
_TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_ARROWS = {"->": True, "forward": True, "<->": False, "--": False, "both": False}
DIRECTION_NAMES = {"directed": _TRUTHS, "is_directed": _TRUTHS, "direction": _ARROWS}
_ABOUT_DIRECTION = re.compile("direct|one.?way|mutual")


def directions_under(name: str) -> dict[str, bool]:
    """The words that tell an arc from an edge in a column or an attribute. All is in lower case."""
    return DIRECTIONS | DIRECTION_NAMES.get(name, {})


def could_be_direction(name: str, word: str) -> bool:
    if word in ("directed", "->", "<-") or (word and name in DIRECTION_NAMES):
        return True
    return word in _TRUTHS and _ABOUT_DIRECTION.search(name) is not None


def is_plain_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def read_number(text: str, what: str) -> float:
    if not is_plain_number(text.strip()):
        raise ValueError(f"{what} must be a number, not {show(text)}")
    return float(text)


def read_count(text: str, what: str) -> int:
    if re.fullmatch("[0-9]{1,18}", text) is None:
        raise ValueError(f"{what} must be a whole number, not {show(text)}")
    return int(text)


def read_weight(text: str) -> float:
    """A number of parallel edges."""
    try:
        weight = read_number(text, "the weight")
        if not (math.isfinite(weight) and weight >= 0 and weight == int(weight)):
            raise ValueError(f"the weight must be a whole number, at least 0, not {show(text)}")
    except ValueError as error:
        raise ValueError(f"{error}; {UNWEIGHTED} ignores it") from None
    return weight


def as_ends(pairs: Sequence[tuple[int, int]]) -> Counts:
    return np.array(pairs, np.int64).reshape(-1, 2)


def as_direction(are_arcs: Sequence[bool]) -> tuple[bool, Mask | None]:
    """`directed` and `two_way` of a listing whose entries each have their own direction."""
    directed = any(are_arcs)
    return directed, ~np.array(are_arcs, np.bool_) if directed else None


def as_positions(points: Iterable[tuple[Any, Any]]) -> Reals | None:
    """None unless each vertex has two finite coordinates, as numbers or as text."""
    try:
        positions = np.array([(float(x), float(y)) for x, y in points])
    except (TypeError, ValueError, OverflowError):
        return None
    return positions if np.isfinite(positions).all() else None


def as_label(name: Hashable) -> Hashable:
    """Text that looks like a number or a tuple is one, as in a table."""
    return read_label(name) if isinstance(name, str) and name else name


def distinct_labels(names: Iterable[Hashable], ids: Iterable[Hashable]) -> tuple[Hashable, ...]:
    """The vertices' names, or their `ids` if two have the same name."""
    labels = tuple(map(as_label, names))
    return labels if len(set(labels)) == len(labels) else tuple(ids)


def aliases_of(labels: Sequence[Hashable], names: Sequence[Any]) -> dict[Hashable, Hashable]:
    """The label of each vertex that alone has some other name, by that name."""
    counts = Counter(name for name in names if isinstance(name, str | int))
    aliases: dict[Hashable, Hashable] = {}
    for label, name in zip(labels, names, strict=True):
        if isinstance(name, str | int) and counts[name] == 1:
            aliases[name] = label
            if isinstance(name, str) and re.fullmatch("-?[0-9]{1,18}", name):
                aliases[int(name)] = label
    return aliases
