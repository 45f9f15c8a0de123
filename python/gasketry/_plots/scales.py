"""From values to colours. A picture, its magnified box and its viewer all use the one `Scale`.

A colour is held as a *pixel*: its red, green, blue and alpha bytes, seen as one 32-bit integer.
"""

import math
import sys
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from gasketry._core.types import Mask, Reals
from gasketry._plots.colours import AMOUNT_RAMP, HEIGHT_COLOURS, HEIGHT_RAMP, SIGNED_RAMP, Layer
from gasketry._plots.style import Style

Pixels: TypeAlias = NDArray[np.uint32]

_SHADES = 256
_MOST_NAMED = 8  # whole values that a legend lists; more get a colour bar
_ODOMETER_POWER = 0.4  # an odometer has a sharp peak, which would leave all else in one colour
_AT_ONCE = 1 << 18  # values, whose temporary arrays then stay in the cache


def rgba_of(colours: Sequence[str]) -> Reals:
    """A row of red, green, blue and alpha, from 0 to 1, for each colour such as "#0072b2"."""
    channels = [[*bytes.fromhex(colour[1:]), 255] for colour in colours]
    return np.array(channels, np.float64) / 255


def to_pixels(rgba: Any) -> Pixels:
    return np.ascontiguousarray(np.rint(255 * np.asarray(rgba)), np.uint8).view(np.uint32)[..., 0]


def to_bytes(pixels: Pixels) -> NDArray[np.uint8]:
    """The same memory, with a last axis for red, green, blue and alpha."""
    return np.ascontiguousarray(pixels).view(np.uint8).reshape(*pixels.shape, 4)


def pixel_of(colour: str) -> np.uint32:
    return np.uint32(to_pixels(rgba_of([colour]))[0])


def unit_for(*numbers: float) -> float:
    """A power of ten in which to count numbers that are this large. It is 1 for all usual ones.

    Near the ends of floating point, sums and differences overflow, and Matplotlib finds no ticks.
    """
    size = max(map(abs, numbers))
    if size == 0 or 1e-100 < size < 1e21:  # the larger is past the prefixes of a bar's ticks
        return 1.0
    return 10.0 ** max(math.floor(math.log10(size)), -307)


def in_unit(label: str, unit: float) -> str:
    """The label of an axis whose numbers are counted in this unit."""
    return label if unit == 1 else f"{label}, in units of {unit:g}"


class Scale(NamedTuple):
    """A gradient from the value `low` to `high`, and the colours of a few whole values on it."""

    low: float
    high: float
    shades: Pixels  # the gradient, in equal steps of ((value − low) / (high − low)) ** power
    power: float = 1.0
    names: tuple[str, ...] = ()  # of the whole values from `first` up, if they are few
    palette: Pixels = np.empty(0, np.uint32)  # their colours
    first: int = 0

    def shade(self, values: Any) -> Pixels:
        """The colours of any numbers, such as means."""
        pixels = np.empty(len(values), np.uint32)
        unit = unit_for(self.low, self.high)
        low, high = self.low / unit, self.high / unit
        for start in range(0, len(values), _AT_ONCE):
            part = slice(start, start + _AT_ONCE)
            clipped = np.clip(values[part].astype(np.float64), self.low, self.high)
            shares = np.nan_to_num((clipped / unit - low) / (high - low)) ** self.power
            pixels[part] = self.shades.take((shares * _SHADES).astype(np.intp), mode="clip")
        return pixels

    def places(self, values: Any) -> NDArray[np.intp]:
        """Where whole values are in `names` and `palette`."""
        places: NDArray[np.intp] = values.astype(np.intp)
        places -= self.first
        return np.clip(places, 0, len(self.names) - 1, out=places)

    def colour(self, values: Any) -> Pixels:
        """The colours of the values at vertices."""
        return self.palette[self.places(values)] if self.names else self.shade(values)


def _along(ramp: Reals, shares: Any) -> Pixels:
    """The colours at these shares of the way through a ramp."""
    stops = np.linspace(0, 1, len(ramp))
    return to_pixels(np.stack([np.interp(shares, stops, channel) for channel in ramp.T], axis=-1))


def _gradient(ramp: Reals) -> Pixels:
    return _along(ramp, np.linspace(0, 1, _SHADES))


def _extremes(layer: Layer, counted: list[Mask]) -> tuple[float, float]:
    """The least and the greatest value that is shown."""
    extremes = []
    for values, keep in zip(layer.values, counted, strict=True):
        # Heights are 0 at sinks, or the background where no chip came, so all of them may count.
        shown = values if layer.field == "heights" else values[keep]
        if len(shown):
            extremes += [float(shown.min()), float(shown.max())]
    return min(extremes, default=0.0), max(extremes, default=0.0)


def _limits(least: float, most: float, are_chips: bool, style: Style) -> tuple[float, float]:
    """The values at the two ends of the scale."""
    low, high = least, most
    if least < 0 < most and style.cmap is None:
        high = max(-least, most)
        low = -high
    elif are_chips and least >= 0:
        # Piles with at most 3 chips a vertex all get the same colours.
        low, high = 0, max(most, len(HEIGHT_COLOURS) - 1 if style.cmap is None else 1)
    low = low if style.vmin is None else style.vmin
    high = high if style.vmax is None else style.vmax
    if high > low and (high - low > 1e-12 * abs(high) or None not in (style.vmin, style.vmax)):
        return low, high
    # The values are all equal, or all beyond the one limit that was given.
    if style.vmax is not None or low > sys.float_info.max / 2:  # then there is no room above
        return high - max(1.0, 1e-6 * abs(high)), high
    return low, low + max(1.0, 1e-6 * abs(low))


def _ramp(style: Style, default: Sequence[str], count: int | None) -> Reals:
    """The ramp. Of a list with colours to spare for `count` whole values, it is the first ones."""
    if style.cmap is None:
        return rgba_of(default)
    listed = style.listed_colours()
    if listed is not None and count is not None and count <= len(listed):
        return listed[:count]
    if isinstance(style.cmap, np.ndarray):
        return style.cmap
    return np.asarray(style.cmap(np.linspace(0, 1, _SHADES)))


def _named_scale(layer: Layer, names: list[str], style: Style) -> Scale:
    colours = rgba_of(layer.colours) if style.cmap is None else np.array(style.series(names))
    top = max(len(names) - 1, 1)
    return Scale(0, top, _gradient(colours), names=tuple(names), palette=to_pixels(colours))


def scale_of(layer: Layer, counted: list[Mask], style: Style) -> Scale:
    """The scale for a layer. On each panel, `counted` marks the vertices that have a value."""
    if layer.names is not None:
        return _named_scale(layer, layer.names, style)
    least, most = _extremes(layer, counted)
    is_whole = layer.values[0].dtype.kind in "iu" and layer.field not in ("odometer", "arrival")
    # A user's array of small numbers is coloured as heights are, unless it holds only 0 and 1.
    are_chips = is_whole and (layer.field == "heights" or 1 < most < _MOST_NAMED)
    low, high = _limits(least, most, are_chips, style)
    default: Sequence[str] = HEIGHT_RAMP if is_whole or layer.field == "heights" else AMOUNT_RAMP
    if low == -high:
        default = SIGNED_RAMP

    first, last = math.floor(low), math.ceil(high)
    if not is_whole or last - first >= _MOST_NAMED or abs(first) > 2**53:
        power = _ODOMETER_POWER if layer.field == "odometer" else 1.0
        return Scale(low, high, _gradient(_ramp(style, default, None)), power)

    values = np.arange(first, last + 1)
    ramp = _ramp(style, default, len(values) if (first, last) == (low, high) and low >= 0 else None)
    names = [str(value).replace("-", "−") for value in values.tolist()]
    if least < first:
        names[0] = f"≤ {names[0]}"
    if most > last:
        names[-1] = f"≥ {names[-1]}"
    palette = _along(ramp, (values - low) / (high - low))
    return Scale(low, high, _gradient(ramp), 1.0, tuple(names), palette, first)


def amount_scale(least: float, most: float, style: Style) -> Scale:
    """For numbers from `least` to `most` that belong to no vertex, such as the steps of a walk."""
    low, high = _limits(least, most, False, style)
    return Scale(low, high, _gradient(_ramp(style, AMOUNT_RAMP, None)))


def height_colours(top: int) -> Reals:
    """The default colours of 0 to `top` chips, in a picture whose highest pile has `top`."""
    shares = np.arange(top + 1) / max(top, len(HEIGHT_COLOURS) - 1)
    return to_bytes(_along(rgba_of(HEIGHT_RAMP), shares)) / 255
