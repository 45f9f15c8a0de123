"""A graph's geometry for the viewer, and the order of its vertices there."""

from typing import Any

import numpy as np

from gasketry._geometry.fractal import FractalPiece, node_weights
from gasketry._geometry.geometry import Geometry, edge_sources
from gasketry._geometry.lattices import LatticeGraph
from gasketry._geometry.nested import Nested
from gasketry._plots.scene import Panel, is_on_a_line
from gasketry._plots.sites import sites_of


def _weights(graph: Nested, level: int) -> Any:
    """Each node of a cell of this level, as a weighted mean of its corners."""
    rule = graph.rule
    if rule.grid is None:
        return node_weights(rule)[1].tolist()
    piece = FractalPiece(rule, level)
    points = np.array([piece.name(v) for v in dict.fromkeys(rule.rung(level).nodes)], np.float64)
    points -= points[: rule.corners].mean(axis=0)
    return (1 / rule.corners + points @ np.linalg.pinv(points[: rule.corners])).tolist()


def nested_shape(graph: Nested) -> tuple[dict[str, Any], Any]:
    """The rule alone. Each side's vertices are in the order of csg/cells/piece.h."""
    rule, panel = graph.rule.lifted, Panel(graph)
    levels, corners = range(graph.rule.lift, graph.level + 1), graph.corners_of(graph.level)
    roots = [
        [panel.point(int(graph.on_side(v, side))) for v in corners] for side in range(graph.sides)
    ]
    order: Any = graph.tree_order if isinstance(graph, FractalPiece) else slice(None)
    if graph.sides > 1:
        order = np.concatenate(
            [graph.on_side(np.arange(rule.size(graph.level)), side) for side in range(2)]
        )
    weights = [_weights(graph, level) for level in levels]
    points = np.concatenate([np.array(weights[-1]) @ root for root in roots])
    return {
        "kind": "nested",
        "cells": rule.cells,
        "edges": rule.edges,
        "base": rule.base,
        "interiors": [graph.rule.size(level) - rule.corners for level in levels],
        "weights": weights,
        "roots": roots,
        "basis": graph.basis,
        "box": [*points.min(axis=0).tolist(), *points.max(axis=0).tolist()],
    }, order


def sheet_shape(whole: Panel) -> tuple[dict[str, Any], Any]:
    """A lattice as an image, whose cells come row by row. In the order, −1 is an empty cell."""
    lattice = whole.graph
    assert isinstance(lattice, LatticeGraph)
    sites = sites_of(lattice)
    low, high = sites.corners()
    return {
        "kind": "sheet",
        "rows": sites.vertices.shape[0],
        "columns": sites.vertices.shape[1],
        "corner": [sites.left, sites.top],
        "cell": [sites.width, sites.height],
        "basis": lattice.basis,
        "steps": lattice.steps,
        "honeycomb": lattice.is_honeycomb,
        "squares": sites.are_squares,
        "box": [*(low + 0.5).tolist(), *(high - 0.5).tolist()],
    }, sites.vertices.ravel()


def _z_order(points: Any) -> Any:
    """An order in which a run of points is a compact patch."""
    low = points.min(axis=0)
    scaled = ((points - low) * (65535 / (float((points - low).max()) or 1))).astype(np.uint32)
    for shift, keep in ((8, 0x00FF00FF), (4, 0x0F0F0F0F), (2, 0x33333333), (1, 0x55555555)):
        scaled = (scaled | scaled << shift) & keep
    return np.argsort(scaled[:, 0] | scaled[:, 1] << 1, kind="stable")


def point_shape(graph: Geometry, panels: list[Panel]) -> tuple[dict[str, Any], Any]:
    """Every vertex, with its name and its neighbours."""
    graph.require_room(200, "the viewer")
    points = np.concatenate([panel.points() for panel in panels])
    places = np.empty(len(points), np.int32)
    places[order := _z_order(points)] = np.arange(len(points), dtype=np.int32)
    firsts = np.cumsum([0, *(panel.graph.size for panel in panels)])
    links = [(first, panel.graph.adjacency) for first, panel in zip(firsts, panels, strict=False)]
    starts = places[np.concatenate([first + edge_sources(found) for first, found in links])]
    ends = places[np.concatenate([first + found.targets for first, found in links])]
    vertices = np.concatenate([np.arange(graph.size)[panel.vertices] for panel in panels])[order]
    shape = {
        "kind": "points",
        "box": [*points.min(axis=0).tolist(), *points.max(axis=0).tolist()],
        "degrees": np.bincount(starts, minlength=len(points)),
        "steps": (ends - starts)[np.argsort(starts, kind="stable")],
        "directed": graph.directed,
    }
    if graph.basis is None or is_on_a_line(graph):
        shape["labels"] = [str(graph.labels[v]) for v in vertices.tolist()]
    else:
        shape["coordinates"] = [np.diff(column, prepend=0) for column in graph.coords[vertices].T]
    is_flat = len(graph.basis or ()) == 2
    return shape | ({"basis": graph.basis} if is_flat else {"points": points[order]}), order
