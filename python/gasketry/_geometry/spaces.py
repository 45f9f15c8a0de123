"""Finding a space by its name, and a finite graph by its description."""

from functools import cache, lru_cache
from typing import Any

from gasketry._core.types import Adjacency
from gasketry._geometry.catalogue import RULES
from gasketry._geometry.fractal import FractalPiece
from gasketry._geometry.gasket import GasketGeometry
from gasketry._geometry.geometry import Geometry
from gasketry._geometry.labelled import Labelled
from gasketry._geometry.lattice_kinds import LATTICES
from gasketry._geometry.lattices import Box, Path
from gasketry._geometry.read_rule import read_rule
from gasketry._geometry.space_base import InfiniteSpace, Rim, Space
from gasketry._geometry.space_kinds import FractalSpace, GasketSpace, LatticeSpace
from gasketry._util import checks

# The kinds of space are left out on purpose, so that mypy refuses a model that imports one.
__all__ = [
    "BOXES",
    "NAMES",
    "Rim",
    "Space",
    "build_geometry",
    "named_space",
    "piece_of",
    "space_around",
    "space_of_rule",
]

NAMES = ("gasket", "double-gasket", *RULES, *LATTICES)
BOXES: dict[str, type[Box]] = {"grid": Box, "path": Path}  # finite, and pieces of no space


@cache
def named_space(name: str) -> InfiniteSpace:
    if name in RULES:
        return FractalSpace(RULES[name]())
    return LatticeSpace(name) if name in LATTICES else GasketSpace(name)


space_of_rule = lru_cache(maxsize=8)(FractalSpace)


def space_around(piece: Geometry, name: str | None) -> Space:
    """The space that a result names, given the piece that the result lies on."""
    if name == "fractal" and isinstance(piece, FractalPiece):
        return space_of_rule(piece.rule)
    return Space(piece) if name is None else named_space(checks.choice(name, "space", NAMES))


def piece_of(name: str, level: int) -> Geometry:
    """A piece of the space with this name, which no other call shares."""
    return named_space(name).build(level)


def build_geometry(family: str, **parts: Any) -> Geometry:
    """The inverse of `Geometry.describe`."""
    if family == "labelled":
        adjacency = Adjacency(parts.pop("offsets"), parts.pop("targets"))
        return Labelled(adjacency=adjacency, **parts)
    if family == "fractal":
        return FractalPiece(read_rule(**parts["rule"]), parts["level"])
    if family in BOXES:
        return BOXES[family](**parts)
    return GasketGeometry(**parts) if family == "gasket" else piece_of(family, **parts)
