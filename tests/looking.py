"""Ways to look at a picture."""

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from gasketry._plots.colours import HEIGHT_COLOURS

HEIGHTS = np.rint(255 * np.array([to_rgb(colour) for colour in HEIGHT_COLOURS])).astype(np.uint8)


def new_axes():
    return Figure(figsize=(5, 4), dpi=150).add_subplot()


def rendered(figure):
    """Its rows of pixels, from the top, as red, green and blue."""
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return np.array(canvas.buffer_rgba())[..., :3]


def legend_of(ax):
    """The colour of each label."""
    legend = ax.get_legend()
    return {
        text.get_text(): to_rgb(handle.get_color())
        for text, handle in zip(legend.texts, legend.legend_handles, strict=True)
    }


def title_of(ax):
    return ax.get_title().replace("\n", " ")


def luminance(rgb):
    """As the Web Content Accessibility Guidelines define it, for channels from 0 to 1."""
    return linear(rgb) @ [0.2126, 0.7152, 0.0722]


def linear(rgb):
    rgb = np.asarray(rgb)
    return np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
