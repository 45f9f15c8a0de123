"""The `space` argument of the growth models, and the gluing rules that it takes."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Self, TypeAlias

import numpy as np

from gasketry._geometry.fractal import FractalPiece
from gasketry._geometry.geometry import Geometry
from gasketry._geometry.read_rule import read_rule, rule_arguments
from gasketry._geometry.spaces import NAMES, Space, named_space, space_of_rule
from gasketry._graph import Graph, geometry_of, graph_of, instead_of_graph
from gasketry._pickling import Pickled
from gasketry._util import checks


class Fractal(Pickled, tag="fractal"):
    """A gluing rule. Level n + 1 is a copy of level n for each cell, glued where names are equal.

    As ``space=`` it is the union of its levels. A vertex is named by an address (w_1, …, w_n, c):
    cell numbers from the top down, and then a corner's number.

    Parameters
    ----------
    cells
        For each copy, the names of its corners. There are at most 100 cells.
    corners
        The names of the outer corners, at most 8, each in exactly one cell. The first is the
        origin, and is the first corner of the first cell.
    edges
        Pairs of names that a plain edge joins on every level.
    base
        The edges of level 0, between corners. The default is the complete graph.
    points
        Where each name is drawn on level 1. The default is a harmonic embedding.

    >>> rule = Fractal(["axy", "xbz", "yzc"], corners="abc")  # the gasket
    >>> rule.graph(2).num_vertices, rule.graph(2).corners
    (15, ((0, 0, 0), (1, 1, 1), (2, 2, 2)))
    """

    def __init__(
        self,
        cells: Iterable[Iterable[Hashable]],
        *,
        corners: Iterable[Hashable],
        edges: Iterable[Iterable[Hashable]] = (),
        base: Iterable[Iterable[Hashable]] | None = None,
        points: Mapping[Any, Sequence[float]] | None = None,
    ) -> None:
        self._rule = read_rule(cells, corners, edges, base, points)

    def graph(self, level: int) -> Graph:
        """The piece of this level."""
        return graph_of(FractalPiece(self._rule, level))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fractal) and self._rule == other._rule

    def __hash__(self) -> int:
        return hash(self._rule)

    def __repr__(self) -> str:
        return f"<Fractal: {len(self._rule.cells)} cells, {self._rule.corners} corners>"

    def _to_fields(self) -> dict[str, Any]:
        return rule_arguments(self._rule)

    @classmethod
    def _from_fields(cls, fields: dict[str, Any]) -> Self:
        found = cls.__new__(cls)
        found._rule = read_rule(**fields)
        return found


Where: TypeAlias = str | Graph | Fractal


def _is_strongly_connected(graph: Geometry) -> bool:
    return graph.distances.min() >= 0 and graph.cut_off_from(np.array([graph.origin])) is None


def as_space(space: object) -> Space:
    if isinstance(space, Graph):
        graph = geometry_of(space)
        if graph.directed and not _is_strongly_connected(graph):
            raise ValueError(
                "growth on a directed graph needs a path from each vertex to each other, "
                "or chips could be trapped; a Sandpile with sinks does not"
            )
        return Space(graph)
    if isinstance(space, Fractal):
        return space_of_rule(space._rule)
    if isinstance(space, Space):
        return space
    if not isinstance(space, str):
        raise TypeError(
            f"space must be a name, a Fractal or a gasketry.Graph, not {instead_of_graph(space)}"
        )
    return named_space(checks.choice(space, "space", NAMES))
