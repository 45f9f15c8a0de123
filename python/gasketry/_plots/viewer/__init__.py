"""The viewer: one page with its style, its scripts and the data. `shapes.js` reads the geometry."""

import base64
import html
import json
import zlib
from importlib import resources
from typing import Any

import numpy as np

from gasketry._core.types import Mask
from gasketry._geometry.lattices import LatticeGraph
from gasketry._geometry.nested import Nested
from gasketry._plots.colours import BLANK, SINK, layer_of
from gasketry._plots.scales import scale_of, to_bytes
from gasketry._plots.scene import Panel, Scene, is_false, is_on_a_line, spacing_of
from gasketry._plots.style import PLAIN, Style
from gasketry._plots.viewer.shapes import nested_shape, point_shape, sheet_shape
from gasketry._util.progress import report

_MOST_WITH_ALL_FIELDS = 300_000  # vertices
_MOST_FRAMED = 9_000_000  # vertices; on a larger graph the first view is not cropped to the cluster
_MOST_MARKED = 200  # sources, or sinks
_SCRIPTS = (
    *("shapes.js", "fields.js", "sheet.js", "diagram.js"),
    *("render.js", "overview.js", "controls.js"),
)
_AT_ONCE = 1 << 22  # bytes
_SOURCE, _UNREACHED, _SINK, _ABSENT = 1, 2, 3, 4  # the states of a vertex, as in fields.js


def _pack(array: Any) -> dict[str, Any]:
    """In the smallest type, with the bytes of each rank together, which compresses better."""
    array = np.asarray(array).ravel()
    kinds = ["<u1", "<i2", "<i4", "<i8"] if array.dtype.kind in "iub" else []
    low, high = (int(array.min(initial=0)), int(array.max(initial=0))) if kinds else (0, 0)
    kind = next((k for k in kinds if np.iinfo(k).min <= low and high <= np.iinfo(k).max), "<f8")
    data = array.astype(kind).view(np.uint8).reshape(-1, int(kind[2])).T.tobytes()
    packer, parts = zlib.compressobj(4), []
    for start in range(0, len(data), _AT_ONCE):
        parts.append(packer.compress(data[start : start + _AT_ONCE]))
        report(0.0)
    return {
        "type": kind[1:],
        "packed": base64.b64encode(b"".join([*parts, packer.flush()])).decode(),
    }


def _field(
    scene: Scene, name: str, panels: list[Panel], counted: list[Mask], order: Any, style: Style
) -> dict[str, Any]:
    """Its values in the viewer's order, and the very scale that a picture of it has."""
    layer = layer_of(scene, name, panels)
    scale = scale_of(layer, counted, style)
    colours = {"shades": to_bytes(scale.shades), "palette": to_bytes(scale.palette)}
    return {
        "name": name,
        "title": layer.title,
        "values": np.concatenate(layer.values)[order],
        "words": layer.names,
        "angles": layer.angles,
        "scale": scale._asdict() | colours,
    }


def _fields(
    scene: Scene, chosen: str, panels: list[Panel], order: Any, style: Style
) -> list[dict[str, Any]]:
    """The user's style is for the chosen field alone, since the others have other units."""
    whole = scene.counted()
    counted = [whole[panel.vertices] for panel in panels]
    fields = [_field(scene, chosen, panels, counted, order, style)]
    for name in scene.fields:
        fits = name == "heights" or scene.graph.size <= _MOST_WITH_ALL_FIELDS
        if name not in (chosen, "cluster", "fired") and fits and name not in scene.lacks:
            fields.append(_field(scene, name, panels, counted, order, PLAIN))
    return fields


def _shape(scene: Scene, whole: Panel, panels: list[Panel]) -> tuple[dict[str, Any], Any]:
    """The geometry, and the order in which the viewer has the panels' vertices."""
    graph = whole.graph
    if isinstance(graph, LatticeGraph) and not is_on_a_line(graph):
        shape, order = sheet_shape(whole)
        if graph is not scene.graph:  # a layer, whose vertices' names have a third coordinate
            name: Any = scene.graph.name(int(whole.vertices[0]))
            shape["depth"] = name[2]
    elif isinstance(graph, Nested) and len(panels) == 1 and graph.level > graph.rule.lift:
        shape, order = nested_shape(graph)
    else:
        shape, order = point_shape(graph, panels)
    return shape | {"spacing": spacing_of(panels[0].graph)}, order


def _first_view(scene: Scene, panels: list[Panel], cell: Any) -> list[float] | None:
    """The box around the cell or the cluster, if the viewer is to start with only that."""
    if cell is not None:
        focus = scene.nested("cell").cell(cell)
    elif scene.focus is not None and scene.graph.size <= _MOST_FRAMED:
        focus = np.flatnonzero(scene.focus)
    else:
        return None
    found = [(panel, panel.local(focus)) for panel in panels]
    points = np.concatenate([panel.points(local[local >= 0]) for panel, local in found])
    if len(points) == 0:
        return None
    return [*(float(c.min()) for c in points.T), *(float(c.max()) for c in points.T)]


def _states(scene: Scene, panels: list[Panel], order: Any) -> Any:
    states = np.zeros(scene.graph.size, np.uint8)
    if scene.reached is not None:
        states[~scene.reached] = _UNREACHED
    states[scene.sources], states[scene.sinks] = _SOURCE, _SINK
    ordered = np.concatenate([states[panel.vertices] for panel in panels])[order]
    if not isinstance(order, slice):
        ordered[order < 0] = _ABSENT
    return ordered


def _marks(scene: Scene, panels: list[Panel]) -> list[list[float]]:
    """The state and the place of each source and sink."""
    marks = []
    for state, vertices in ((_SOURCE, scene.sources), (_SINK, scene.sinks)):
        for panel in panels if len(vertices) <= _MOST_MARKED else ():
            local = panel.local(vertices)
            marks += [[state, *panel.point(v)] for v in local[local >= 0].tolist()]
    return marks


def page_of(scene: Scene, field: str | None, cell: Any, average: Any, style: Style) -> str:
    """The whole page. The arguments are those of a result's `plot`."""
    chosen = scene.choose(field)
    scene.graph.require_room(40, "the viewer")
    whole, remark = scene.in_the_plane()
    group, panels = scene.read_average(average, whole), whole.flattened()
    shape, order = _shape(scene, whole, panels)
    shape["box"] = _first_view(scene, panels, cell) or shape["box"]
    shape["blends"] = is_false(average)
    if group is not None and isinstance(whole.graph, Nested):
        shape["average"] = group - whole.graph.rule.lift
    elif group is not None:
        shape["block"] = min(group, whole.graph.size)
    title = scene.title + remark if style.title is None else style.title
    data = {
        "shape": shape,
        "fields": _fields(scene, chosen, panels, order, style),
        "states": _states(scene, panels, order),
        "stateNames": ["", scene.source_word, scene.blank_word, "sink"],
        "stateColours": ["#ffffff", "#ffffff", BLANK, SINK, "#ffffff"],
        "marks": _marks(scene, panels),
    }
    files = resources.files(__name__)
    parts = {
        "title": html.escape(title),
        "style": f"<style>{(files / 'viewer.css').read_text('utf-8')}</style>",
        "data": json.dumps(data, default=_pack).replace("<", "\\u003c"),
        "script": "".join(
            f"<script>{(files / name).read_text('utf-8')}</script>" for name in _SCRIPTS
        ),
    }
    return (files / "viewer.html").read_text("utf-8").format(**parts)


class Viewer:
    """Shows itself in a notebook."""

    def __init__(self, page: str) -> None:
        self._page = page

    def _repr_html_(self) -> str:
        style = "width: 100%; height: 640px; border: 0"
        sandbox = "allow-scripts allow-downloads"
        page = html.escape(self._page)
        return f'<iframe sandbox="{sandbox}" style="{style}" srcdoc="{page}"></iframe>'

    def __repr__(self) -> str:
        return "<Viewer: it shows in a notebook; save('result.html') writes it for a browser>"
