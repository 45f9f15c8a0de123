"""The arguments that name vertices, or give them real values."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from gasketry._core.types import Counts, Reals
from gasketry._geometry.board import Board, read_board
from gasketry._geometry.geometry import Geometry
from gasketry._geometry.values import as_doubles
from gasketry._util import checks

VertexSet: TypeAlias = Iterable[Any]  # names, or one boolean a vertex
Load: TypeAlias = float | Mapping[Any, float] | ArrayLike
Boundary: TypeAlias = Mapping[Any, float] | str | VertexSet | None


def require_undirected(graph: Geometry, method: str) -> None:
    if graph.directed:
        raise ValueError(f"{method}() needs an undirected graph, and this is {graph}")


def read_vertex(graph: Geometry, name: Hashable) -> int:
    return int(graph.indices([name])[0])


def _is_mask(values: Any) -> bool:
    if isinstance(values, np.ndarray):
        return bool(values.dtype == np.bool_)
    return len(values) > 0 and all(isinstance(value, bool | np.bool_) for value in values)


def read_vertex_set(graph: Geometry, given: Any, name: str) -> Counts:
    """The indices, in ascending order."""
    if (
        isinstance(given, str | bytes)
        or not isinstance(given, Iterable)
        or getattr(given, "shape", None) == ()
    ):
        raise TypeError(
            f"{name} must be a list of vertex names or a boolean array, not {checks.show(given)}"
        )
    values: Any = given if isinstance(given, np.ndarray) else list(given)
    if _is_mask(values):
        mask = graph.flattened(np.asarray(values))
        checks.per_vertex(mask, name, graph.size)
        return np.flatnonzero(mask)
    return np.unique(graph.indices(values))


def board_with(graph: Geometry, sinks: Counts, name: str) -> Board:
    """The board with these sinks, if every vertex can reach one. They came from argument `name`."""
    if len(sinks) == 0:
        raise ValueError(f"{name} must have at least one vertex")
    lost = graph.cut_off_from(sinks)
    if lost is not None:
        raise ValueError(
            f"vertex {checks.show(graph.name(lost))} cannot reach the {name}, "
            "which must have a vertex in each component of the graph"
        )
    return Board(graph, sinks)


def read_sinks(graph: Geometry, given: VertexSet, name: str) -> Board:
    """The board whose sinks are the set of vertices in argument `name`."""
    return board_with(graph, read_vertex_set(graph, given, name), name)


def _read_reals(values: object, name: str) -> Reals:
    """A fresh array of finite numbers of either sign."""
    return as_doubles(checks.numeric_array(values, name), name)


def _read_mapping(graph: Geometry, mapping: Mapping[Any, Any], name: str) -> tuple[Counts, Reals]:
    values = _read_reals(list(mapping.values()), name)
    if values.shape != (len(mapping),):
        raise TypeError(f"{name} must map each vertex to one number, not {checks.show(mapping)}")
    return graph.indices(list(mapping)), values


def read_load(graph: Geometry, load: Load) -> Reals:
    """A fresh array with one entry a vertex."""
    if isinstance(load, Mapping):
        spread = np.zeros(graph.size)
        np.add.at(spread, *_read_mapping(graph, load, "load"))
        return spread
    array = _read_reals(load, "load")
    if array.ndim == 0:
        return np.full(graph.size, array)
    array = graph.flattened(array)
    checks.per_vertex(array, "load", graph.size)
    return np.ascontiguousarray(array)


def read_boundary(graph: Geometry, boundary: Boundary) -> tuple[Board, Reals]:
    """The board whose sinks are the boundary, and the value at each of its `sinks`."""
    if isinstance(boundary, Mapping):
        vertices, values = _read_mapping(graph, boundary, "boundary")
        sinks, first, place = np.unique(vertices, return_index=True, return_inverse=True)
        clashes = values != values[first][place]
        if clashes.any():
            twice = checks.show(graph.name(int(vertices[clashes.argmax()])))
            raise ValueError(f"boundary gives vertex {twice} two values, under two of its names")
        return board_with(graph, sinks, "boundary"), values[first]
    if boundary is None or isinstance(boundary, str):
        board = read_board(graph, boundary)
    else:
        board = read_sinks(graph, boundary, "boundary")
    return board, np.zeros(len(board.sinks))
