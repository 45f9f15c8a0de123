"""A Matplotlib image that stays true at any resolution.

Matplotlib's own filters either blur the colours of neighbouring sites when they enlarge, or skip
sites when they shrink, which turns a fine pattern into a false coarse one.
"""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.image import AxesImage
from numpy.typing import NDArray
from PIL import Image

from gasketry._core.types import Reals
from gasketry._plots.scales import Pixels, to_bytes

Bytes = NDArray[np.uint8]  # rows, columns, and red, green, blue and alpha


def _mean_rows(image: Bytes, edges: Reals) -> Bytes:
    """The mean of the rows between each two of the rising `edges`, which may cut through rows."""
    result = np.empty((len(edges) - 1, *image.shape[1:]), np.uint8)
    edges = np.clip(edges, 0, len(image))
    for k, (start, end) in enumerate(zip(edges[:-1].tolist(), edges[1:].tolist(), strict=True)):
        rows = np.arange(min(int(start), len(image) - 1), max(int(np.ceil(end)), 1))
        shares = np.maximum(np.minimum(rows + 1, end) - np.maximum(rows, start), 1e-9)
        weights = (shares / shares.sum()).astype(np.float32)
        result[k] = np.tensordot(weights, image[rows[0] : rows[-1] + 1], 1) + 0.5
    return result


def _converted(image: Bytes, mode: str, new_mode: str) -> Bytes:
    size = image.shape[1], image.shape[0]
    return np.asarray(Image.frombytes(mode, size, image.tobytes()).convert(new_mode))


def _resample_along(image: Bytes, edges: Reals, axis: int) -> Bytes:
    """New rows or columns, each of which lies between two of the `edges`, counted in old ones."""
    if edges[0] > edges[-1]:
        return np.flip(_resample_along(image, edges[::-1], axis), axis)
    if edges[1] - edges[0] <= 1 + 1e-6:
        return image.take(((edges[:-1] + edges[1:]) / 2).astype(np.intp), axis, mode="clip")
    if axis == 1:
        return _transposed(_resample_along(_transposed(image), edges, 0))
    # Colours are weighted by their alpha, so that what is transparent does not darken them.
    return _converted(_mean_rows(_converted(image, "RGBA", "RGBa"), edges), "RGBa", "RGBA")


def _transposed(image: Bytes) -> Bytes:
    return to_bytes(np.ascontiguousarray(image).view(np.uint32)[..., 0].T)


def resample(image: Bytes, row_edges: Reals, column_edges: Reals) -> Bytes:
    """Enlarge by repeating cells, or shrink by area: each pixel is the mean of what it covers."""
    return _resample_along(_resample_along(image, row_edges, 0), column_edges, 1)


def _pixel_edges(start: float, end: float, cells: int, window: Reals) -> tuple[int, Reals]:
    """Along one axis, the first pixel that is drawn, and the pixels' edges counted in cells.

    The image runs from the pixel `start` to `end`, and only `window` is visible. The image is moved
    by less than a pixel to start on a whole one, so that equal cells get equally many pixels.
    """
    length = max(round(abs(end - start)), 1)
    lowest = round(min(start, end))
    first, last = max(lowest, int(window[0])), min(lowest + length, int(np.ceil(window[1])))
    edges = (np.arange(first, last + 1) - lowest) * (cells / length)
    return first, np.asarray(cells - edges if start > end else edges, np.float64)


class CellImage(AxesImage):
    """It is resampled only when drawn. A PDF or an SVG file gets all its cells."""

    has_sites = False  # then `save` gives each cell a whole number of pixels

    def make_image(self, renderer: Any, magnification: float = 1.0, unsampled: bool = False) -> Any:
        transform, image = self.get_transform(), np.asarray(self.get_array())
        is_upright = transform.is_affine and not transform.get_matrix()[[0, 1], [1, 0]].any()
        if unsampled or not is_upright:
            return super().make_image(renderer, magnification, unsampled)
        left, right, bottom, top = self.get_extent()
        (x0, y0), (x1, y1) = magnification * transform.transform([(left, top), (right, bottom)])
        window = magnification * (self.get_clip_box() or self.axes.bbox).get_points()
        x, column_edges = _pixel_edges(x0, x1, image.shape[1], window[:, 0])
        y, row_edges = _pixel_edges(y0, y1, image.shape[0], window[:, 1])
        if len(column_edges) < 2 or len(row_edges) < 2:
            return None, 0, 0, None
        pixels = np.array(resample(image, row_edges, column_edges))
        alpha = self.get_alpha()
        if alpha is not None:
            pixels[..., 3] = pixels[..., 3] * alpha
        return pixels, x / magnification, y / magnification, None

    def cell_size(self) -> float:
        """The shorter side of a cell, in inches."""
        rows, columns = self.get_size()
        box = self.get_window_extent()
        return float(min(abs(box.width) / columns, abs(box.height) / rows) / self.axes.figure.dpi)


def add_image(ax: Axes, pixels: Pixels, low: Reals, high: Reals) -> CellImage:
    """Show rows of pixels, the top one first, between a lower left and an upper right corner."""
    image = CellImage(ax, origin="upper", interpolation="none")
    image.set_data(to_bytes(pixels))
    image.set_extent((low[0], high[0], low[1], high[1]))
    image.set_clip_path(ax.patch)
    ax.add_image(image)
    return image
