"""What each of the paper's figures is made of."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import gasketry as gk
from gasketry._plots.figures import new_figure
from gasketry._plots.keys import legend_entry
from gasketry._plots.scales import height_colours

T = TypeVar("T")


class Sizes(NamedTuple):
    runs: int
    max_radius: int  # of the fluctuations
    covariance_levels: tuple[int, int, int]
    ball_radius: int
    sample_level: int  # of the uniform recurrent configurations
    avalanches: int
    mass: int  # the largest, in the open questions
    steps: int  # of the mass, in each factor of ten
    level: int  # the highest of the gasket there
    longest_check: int  # the largest mass at which theorems are checked


FULL = Sizes(1000, 256, (5, 6, 7), 160, 10, 100_000, 10**6, 12, 13, 3000)
QUICK = Sizes(60, 64, (3, 4, 5), 40, 7, 10_000, 10**4, 4, 9, 1000)


class Item(NamedTuple):
    figure: Figure | None
    columns: dict[str, Any]  # its data


def blank_figure(width: float, height: float) -> Figure:
    figure = new_figure((width, height), dpi=130)
    figure.set_layout_engine("constrained")
    return figure


def panels(rows: int, columns: int, width: float, height: float) -> tuple[Figure, list[Axes]]:
    """A figure with a grid of axes, each of about this size in inches."""
    figure = blank_figure(columns * width, rows * height)
    return figure, [figure.add_subplot(rows, columns, k + 1) for k in range(rows * columns)]


def stack(key: str, tables: Mapping[Any, Mapping[str, Any]]) -> dict[str, Any]:
    """Tables one under the other, with a first column to tell them apart."""
    parts = list(tables.values())
    names = [name for name in parts[0] if all(name in part for part in parts)]
    labels = np.repeat(list(tables), [len(part[names[0]]) for part in parts])
    return {key: labels} | {name: np.concatenate([part[name] for part in parts]) for name in names}


def from_rows(names: str, rows: Sequence[Sequence[Any]]) -> dict[str, Any]:
    """A table whose columns have these names, separated by spaces."""
    return dict(zip(names.split(), map(list, zip(*rows, strict=True)), strict=True))


def draw(thing: Any, ax: Axes, title: str, **options: Any) -> None:
    """One panel of a figure that has a shared legend."""
    thing.plot(ax=ax, title=title, legend=False, **options)


def share_legend(figure: Figure, *others: tuple[str, ...], heights: int = 4) -> None:
    """For panels whose scale runs from 0 to `heights` − 1 chips, and for the `others` entries."""
    handles = [
        legend_entry(f"{k} chip{'s' * (k != 1)}", colour)
        for k, colour in enumerate(height_colours(heights - 1))
    ]
    handles += [legend_entry(*entry) for entry in others]
    columns = int(figure.get_figwidth() / 1.4)
    figure.legend(handles=handles, loc="outside lower center", ncols=columns, frameon=False)


def in_parallel(function: Callable[[Any], T], cases: Sequence[Any]) -> list[T]:
    """On the threads of an ensemble, which shows progress and answers Ctrl-C."""

    def run(rng: Any) -> T:
        return function(cases[rng.bit_generator.seed_seq.spawn_key[-1]])

    return gk.ensemble(run, runs=len(cases))
