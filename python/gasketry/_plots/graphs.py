"""The picture of a graph by itself, or with a user's values, tree or walk on it."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike, NDArray

from gasketry._core.types import Mask
from gasketry._geometry.geometry import Geometry
from gasketry._geometry.names import read_indices
from gasketry._geometry.values import as_doubles, read_values
from gasketry._plots.fields import plot_scene
from gasketry._plots.scene import Scene
from gasketry._plots.style import Style
from gasketry._plots.titles import graph_title
from gasketry._plots.walks import plot_walk
from gasketry._util import checks


def _without_nan(values: NDArray[Any]) -> Mask | None:
    """Which of the values to draw, or None for all. Infinity is refused."""
    if values.dtype.kind != "f" or np.isfinite(values).all():
        return None
    is_number: Mask = ~np.isnan(values)
    if not is_number.any():
        raise ValueError("values are all NaN, so there is nothing to draw")
    checks.numeric_array(values[is_number], "values")
    return is_number


def scene_of(graph: Geometry, values: ArrayLike | None, tree: ArrayLike | None) -> Scene:
    graph.require_room(60, "a picture")
    array: NDArray[Any]
    if values is None:
        subject, field, array = None, "", np.zeros(graph.size, np.uint8)
    else:
        subject, field, array = "Values", "value", read_values(graph, values, is_finite=False)
    if array.dtype.kind == "f" and array.dtype != np.float64:  # colours are computed in doubles
        array = as_doubles(array, "values")
    reached = _without_nan(array)
    parents = None
    if tree is not None:
        subject, parents = "Spanning tree", read_indices(graph, tree, "tree", least=-1)
        checks.per_vertex(parents, "tree", graph.size)
    origin = np.array([graph.origin] if subject is None else [], np.int64)
    title, fields = graph_title(graph, subject), {field: lambda: array}
    scene = Scene(graph, title, fields, sources=origin, source_word="origin", parents=parents)
    return scene._replace(reached=reached, blank_word="no value")


def plot_graph(
    graph: Geometry,
    values: ArrayLike | None,
    tree: ArrayLike | None,
    walk: ArrayLike | None,
    ax: Axes | None,
    cell: Any,
    average: int | None,
    style: Style,
    legend: bool,
) -> Axes:
    """`Graph.plot` describes the arguments."""
    if walk is None:
        return plot_scene(scene_of(graph, values, tree), None, ax, cell, average, style, legend)
    if average or not (values is None and tree is None and cell is None):
        raise ValueError("a walk is drawn by itself, with no values, tree, cell or average")
    return plot_walk(graph, read_indices(graph, walk, "walk"), ax, style, legend)
