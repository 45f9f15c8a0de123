"""What each of the paper's figures is made of."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gasketry._plots.figures import new_figure


class Sizes(NamedTuple):
    runs: int
    max_radius: int  # of the fluctuations
    covariance_levels: tuple[int, int, int]
    ball_radius: int
    sample_level: int  # of the uniform recurrent configurations
    avalanche_level: int
    avalanches: int


FULL = Sizes(1000, 256, (5, 6, 7), 160, 10, 8, 200_000)
QUICK = Sizes(60, 64, (3, 4, 5), 40, 7, 6, 20_000)


class Item(NamedTuple):
    figure: Figure
    columns: dict[str, Any]  # its data


def panels(rows: int, columns: int, width: float, height: float) -> tuple[Figure, list[Axes]]:
    """A figure with a grid of axes, each of about this size in inches."""
    figure = new_figure((columns * width, rows * height))
    return figure, [figure.add_subplot(rows, columns, k + 1) for k in range(rows * columns)]


def stack(key: str, tables: Mapping[Any, Mapping[str, Any]]) -> dict[str, Any]:
    """Tables one under the other, with a first column to tell them apart."""
    parts = list(tables.values())
    names = [name for name in parts[0] if all(name in part for part in parts)]
    labels = np.repeat(list(tables), [len(part[names[0]]) for part in parts])
    return {key: labels} | {name: np.concatenate([part[name] for part in parts]) for name in names}
