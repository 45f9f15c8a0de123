"""The options that choose a space, a finite graph and its sinks."""

import argparse
import re
from argparse import Namespace
from pathlib import Path
from typing import Any

from gasketry import graphs
from gasketry._cli.graph_files import (
    add_graph_file,
    read_fractal,
    read_own_graph,
    refuse_file_options,
)
from gasketry._cli.options import whole_option
from gasketry._files.cells import read_label
from gasketry._geometry.gasket import NAMED_SINKS
from gasketry._geometry.spaces import NAMES, piece_of
from gasketry._geometry.spaces import NAMES as SPACES
from gasketry._graph import Gasket, Graph, geometry_of, graph_of
from gasketry._space import Fractal, Where
from gasketry._util import checks

_SPACES_HELP = f"{', '.join(SPACES)}, or a .json file with a rule (default: gasket)"


def add_space(parser: argparse.ArgumentParser) -> None:
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--space", metavar="S", help=_SPACES_HELP)
    add_graph_file(parser, where)


def add_piece(parser: argparse.ArgumentParser) -> None:
    where = parser.add_mutually_exclusive_group(required=True)
    where.add_argument("--level", metavar="N", help="a piece of --space")
    where.add_argument("--grid", metavar="ROWSxCOLUMNS", help="a grid, such as 200x300")
    add_graph_file(parser, where)
    parser.add_argument("--space", metavar="S", help=_SPACES_HELP)
    parser.add_argument(
        "--sinks",
        action="append",
        default=[],
        metavar="S",
        help=f"{', '.join(NAMED_SINKS)} or a vertex; may be repeated (default: xy on a fractal, "
        f"normal on a lattice, the origin on --graph)",
    )


def read_space(options: Namespace) -> Where:
    if options.graph is not None:
        return read_own_graph(options)
    refuse_file_options(options)
    space = str(options.space or "gasket")
    if space.lower().endswith(".json"):
        return read_fractal(Path(space))
    return checks.choice(space, "--space, unless a .json file,", NAMES)


def read_piece(options: Namespace) -> Graph:
    """The finite graph of `--level`, `--grid` or `--graph`."""
    if options.space is not None and options.level is None:
        raise ValueError("--space needs --level")
    space = read_space(options)
    if options.grid is not None:
        if len(sides := re.split("[xX×]", options.grid)) != 2:
            raise ValueError(f"--grid must be ROWSxCOLUMNS, not {checks.show(options.grid)}")
        return graphs.grid(*(whole_option(side, "--grid", 1) for side in sides))
    if isinstance(space, Graph):
        return space
    level = whole_option(options.level, "--level")
    return space.graph(level) if isinstance(space, Fractal) else graph_of(piece_of(space, level))


def read_sinks(options: Namespace, graph: Graph) -> Any:
    """On a user's graph each is a label. Elsewhere it is a named choice, a point or an address."""
    given: list[str] = options.sinks
    if options.graph is not None:
        return [read_label(text) for text in given] or [graph.origin]
    if len(given) <= 1 and all(text in NAMED_SINKS for text in given):
        return given[0] if given else None
    names: list[Any] = []
    for text in given:
        if text in NAMED_SINKS[:3]:
            geometry = geometry_of(graph)
            names += map(geometry.name, geometry.named_sinks(text).tolist())
        elif isinstance(point := read_label(f"({text.strip('() ,')},)"), tuple) and "," in text:
            names.append(point)
        elif isinstance(graph, Gasket) and re.fullmatch("-?[012]+", text):
            names.append(text)
        else:
            raise ValueError(
                f"--sinks must be one of {', '.join(NAMED_SINKS)} or a vertex such as 4,0, "
                f"not {checks.show(text)}"
            )
    return names
