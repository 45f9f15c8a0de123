"""The colours of all pictures, and the values that they show. Nothing here needs Matplotlib."""

from typing import Any, NamedTuple

import numpy as np

from gasketry._plots.scene import Panel, Scene

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
BLUE, SKY, GREEN, YELLOW = "#0072b2", "#56b4e9", "#009e73", "#f0e442"
ORANGE, RED, PINK, NAVY = "#e69f00", "#d55e00", "#cc79a7", "#00325a"
SERIES_COLOURS = (BLUE, RED, GREEN, ORANGE, SKY, PINK, NAVY)  # for the curves of a chart
BLANK, SINK, TREE = "#ececec", "#808080", "#000000"

# A ramp is a gradient through equally spaced colours.
#
# The ramp of heights darkens all the way, so it reads in grey and with any colour blindness. Half
# of its lightness is spent on its last third, because the means of stable piles lie there.
HEIGHT_RAMP = (
    *("#f7e463", "#f9ca4c", "#f8af3c"),  # 0 chips of 3, and the way to 1
    *("#f5953a", "#ee7a3d", "#e46045"),
    *("#d6454f", "#a02a70", "#5e1c78"),
    "#14143c",
)
HEIGHT_COLOURS = HEIGHT_RAMP[::3]  # of 0, 1, 2 and 3 chips
# For all other numbers: samples of viridis, by van der Walt and Smith.
AMOUNT_RAMP = (
    "#440154",
    "#46327e",
    "#365c8d",
    "#277f8e",
    "#1fa187",
    "#4ac16d",
    "#a0da39",
    "#fde725",
)
SIGNED_RAMP = (NAVY, BLUE, SKY, "#fbf3b9", "#f5b04c", RED, "#8c2d04")  # pale at 0

_DIRECTION_COLOURS = (NAVY, RED, YELLOW, SKY, GREEN, PINK)  # the first four differ in grey too
_NO_DIRECTION = {"not fired": "#b8b8b8", "out of view": "#5a5a5a"}
_NOT_FIRED, _OUT_OF_VIEW = 360, 361  # in place of an angle in degrees
_ARROWS = "→↗↑↖←↙↓↘"
_AT_ONCE = 1 << 21  # vertices


class Layer(NamedTuple):
    """The values of one field, as an array for each panel.

    If it has `names`, the field is no number: its values are indices of `names` and `colours`.
    """

    field: str
    title: str
    values: list[Any]
    names: list[str] | None = None
    colours: tuple[str, ...] = ()
    angles: list[int] | None = None  # in degrees, if the first names are directions


def _degrees(panel: Panel, targets: Any) -> Any:
    """The direction in which each vertex points. `targets` are the scene's vertices."""
    degrees = np.empty(len(targets), np.int16)
    local = panel.local(targets)
    for start in range(0, len(targets), _AT_ONCE):
        part = slice(start, start + _AT_ONCE)
        x, y = panel.steps(part, local[part]).T
        angles = np.rint(np.degrees(np.arctan2(y, x, dtype=np.float32))) % 360
        angles[local[part] < 0] = _OUT_OF_VIEW
        angles[targets[part] < 0] = _NOT_FIRED
        degrees[part] = angles
    return degrees


def _directions(panels: list[Panel], targets: Any) -> Layer:
    """Rotors by their direction. If there are more than six, each counts as the nearest of six."""
    found = [_degrees(panel, targets[panel.vertices]) for panel in panels]
    seen = np.flatnonzero(sum(np.bincount(part, minlength=360)[:360] for part in found))
    is_exact = 0 < len(seen) <= len(_DIRECTION_COLOURS)
    angles = seen if is_exact else np.arange(0, 360, 60)
    gaps = np.abs((np.arange(360)[:, None] - angles + 180) % 360 - 180)
    codes = np.append(gaps.argmin(axis=1), [len(angles), len(angles) + 1]).astype(np.uint8)
    about = "" if is_exact else "about "
    names = [f"{_ARROWS[round(angle / 45) % 8]} {about}{angle}°" for angle in angles.tolist()]
    return Layer(
        "rotors",
        "rotor",
        [codes[part] for part in found],
        [*names, *_NO_DIRECTION],
        (*_DIRECTION_COLOURS[: len(angles)], *_NO_DIRECTION.values()),
        angles.tolist(),
    )


def layer_of(scene: Scene, field: str, panels: list[Panel]) -> Layer:
    whole, title = scene.fields[field](), scene.units.get(field, field)
    if field == "rotors":
        return _directions(panels, whole)
    values = [whole[panel.vertices] for panel in panels]
    if field == "":  # the bare graph
        return Layer(field, "", values, ["vertex"], (BLUE,))
    if whole.dtype == np.bool_:
        values = [part.view(np.uint8) for part in values]
        return Layer(field, title, values, ["no", "yes"], (SKY, NAVY))
    return Layer(field, title, values)
