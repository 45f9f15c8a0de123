"""The viewer: one page with its style, its scripts and the data. `shapes.js` reads the geometry."""

import base64
import html
import json
import zlib
from importlib import resources
from typing import Any

import numpy as np

from gasketry._geometry.nested import Nested
from gasketry._plots.colours import BLANK, SINK, Layer, layer_of
from gasketry._plots.scene import Panel, Scene, spacing_of
from gasketry._plots.viewer.shapes import nested_shape, point_shape
from gasketry._util import checks
from gasketry._util.progress import report

_MOST_WITH_ALL_FIELDS = 300_000  # vertices
_SCRIPTS = ("shapes.js", "fields.js", "render.js", "controls.js")
_AT_ONCE = 1 << 22  # bytes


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


def _field(name: str, layer: Layer, order: Any) -> dict[str, Any]:
    values = np.concatenate(layer.values)[order]
    style = {"names": layer.names, "colours": layer.colours, "angles": layer.angles}
    return {"name": name, "title": layer.title, "values": values} | style


def _fields(scene: Scene, chosen: str, panels: list[Panel], order: Any) -> list[dict[str, Any]]:
    fields = [_field(chosen, layer_of(scene, chosen, panels), order)]
    for name in scene.fields:
        fits = name == "heights" or scene.graph.size <= _MOST_WITH_ALL_FIELDS
        if name not in (chosen, "cluster", "fired") and fits and name not in scene.lacks:
            fields.append(_field(name, layer_of(scene, name, panels), order))
    return fields


def page_of(
    scene: Scene, field: str | None = None, cell: Any = None, average: Any = None, style: Any = None
) -> str:
    graph, chosen = scene.graph, scene.choose(field)
    graph.require_room(40, "the viewer")
    panels = Panel(graph).flattened()
    if isinstance(graph, Nested) and len(panels) == 1 and graph.level > graph.rule.lift:
        shape, order = nested_shape(graph)
    else:
        shape, order = point_shape(graph, panels)
    if average is not None:
        shape["average"] = (
            checks.whole(average, "average", 0, scene.nested("average").level)
            - scene.nested("average").rule.lift
        )
    focus = (
        None
        if scene.focus is None or graph.size > 30 * _MOST_WITH_ALL_FIELDS
        else np.flatnonzero(scene.focus)
    )
    focus = focus if cell is None else scene.nested("cell").cell(cell)
    if focus is not None:
        found = [(panel, panel.local(focus)) for panel in panels]
        points = np.concatenate([panel.points(local[local >= 0]) for panel, local in found])
        shape["box"] = (
            [*(c.min() for c in points.T), *(c.max() for c in points.T)]
            if len(points)
            else shape["box"]
        )
    states = (
        np.zeros(graph.size, np.uint8)
        if scene.reached is None
        else 2 * (~scene.reached).view(np.uint8)
    )
    states[scene.sources], states[scene.sinks] = 1, 3  # as in fields.js
    marks = []
    for state, vertices in ((1, scene.sources), (3, scene.sinks)):
        for panel in panels if len(vertices) <= 200 else ():
            local = panel.local(vertices)
            marks += [[state, *panel.point(v)] for v in local[local >= 0].tolist()]
    data = {
        "title": scene.title,
        "shape": shape | {"spacing": spacing_of(panels[0].graph)},
        "fields": _fields(scene, chosen, panels, order),
        "states": np.concatenate([states[panel.vertices] for panel in panels])[order],
        "stateNames": ["", scene.source_word, "not reached", "sink"],
        "stateColours": ["", "#ffffff", BLANK, SINK],
        "marks": marks,
    }
    files = resources.files(__name__)
    parts = {
        "title": html.escape(scene.title),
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
