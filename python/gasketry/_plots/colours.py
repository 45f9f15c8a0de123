"""Colours, and turning fields into codes for them. Nothing here needs Matplotlib."""

from typing import Any, NamedTuple

import numpy as np

from gasketry._plots.scene import Panel, Scene

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
BLUE, SKY, GREEN, YELLOW = "#0072b2", "#56b4e9", "#009e73", "#f0e442"
ORANGE, RED, PINK, NAVY = "#e69f00", "#d55e00", "#cc79a7", "#00325a"
HEIGHT_COLOURS = (YELLOW, RED, SKY, NAVY, GREEN, PINK, ORANGE)  # light and dark take turns
SERIES_COLOURS = (BLUE, RED, GREEN, ORANGE, SKY, PINK, NAVY)  # for the curves of a chart
BLANK, SINK = "#e3e3e3", "#808080"
_ARROWS = "→↗↑↖←↙↓↘"
_AT_ONCE = 1 << 21  # vertices


class Layer(NamedTuple):
    """A field on each panel. If it has `names`, its values are indices of those."""

    title: str
    values: list[Any]
    names: list[str] | None = None
    colours: tuple[Any, ...] = HEIGHT_COLOURS
    angles: list[int] | None = None  # of the first names, if they are directions, with no mean


def _degrees(panel: Panel, targets: Any) -> Any:
    """The direction in which each vertex points, or 360 if nowhere and 361 if off the panel."""
    degrees = np.empty(len(targets), np.int16)
    local = panel.local(targets)
    for start in range(0, len(targets), _AT_ONCE):
        part = slice(start, start + _AT_ONCE)
        x, y = (panel.points(local[part]) - panel.points(part)).T
        angles = np.rint(np.degrees(np.arctan2(y, x, dtype=np.float32))) % 360
        degrees[part] = np.where(targets[part] < 0, 360, np.where(local[part] < 0, 361, angles))
    return degrees


def _directions(panels: list[Panel], targets: Any) -> Layer:
    found = [_degrees(panel, targets[panel.vertices]) for panel in panels]
    seen = np.flatnonzero(sum(np.bincount(part, minlength=362)[:360] for part in found))
    angles = seen if 0 < len(seen) <= 6 else np.arange(0, 360, 60)
    gaps = np.abs((np.arange(360)[:, None] - angles + 180) % 360 - 180)
    codes = np.append(gaps.argmin(axis=1), [len(angles), len(angles) + 1]).astype(np.uint8)
    names = [
        f"{_ARROWS[round(a / 45) % 8]} {'about ' * (len(seen) > 6)}{a}°" for a in angles.tolist()
    ]
    colours = (*(BLUE, ORANGE, GREEN, YELLOW, RED, SKY)[: len(angles)], NAVY, PINK)
    names += ["not fired", "out of view"]
    return Layer("rotor", [codes[part] for part in found], names, colours, angles.tolist())


def layer_of(scene: Scene, field: str, panels: list[Panel]) -> Layer:
    whole, title = scene.fields[field](), scene.units.get(field, field)
    if field == "rotors":
        return _directions(panels, whole)
    values = [whole[panel.vertices] for panel in panels]
    if field == "":  # the bare graph
        return Layer("", values, ["vertex"], (BLUE,))
    if whole.dtype == np.bool_:
        return Layer(title, [part.view(np.uint8) for part in values], ["no", "yes"], (SKY, NAVY))
    is_few = whole.dtype.kind in "iu" and 0 <= whole.min() <= whole.max() < len(HEIGHT_COLOURS)
    if is_few and field not in ("odometer", "arrival"):
        return Layer(
            title, [part.astype(np.uint8) for part in values], [*map(str, range(whole.max() + 1))]
        )
    return Layer(title, values)
