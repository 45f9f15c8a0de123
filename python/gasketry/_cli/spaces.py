"""The options that choose a space, a finite graph and its sinks."""

import argparse
import re
from argparse import Namespace
from collections.abc import Sequence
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
_GRID_HELP = "a grid: 100 (a square), 200x300, or 40x40x40 (a box)"


def _add_boxes(where: Any) -> None:
    where.add_argument("--grid", metavar="SIDES", help=_GRID_HELP)
    where.add_argument("--path", metavar="N", help="a path with the vertices 0 to N - 1")


def _add_periodic(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--periodic", action="store_true", help="wrap --grid into a torus, or --path into a ring"
    )


def add_space(parser: argparse.ArgumentParser) -> None:
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--space", metavar="S", help=_SPACES_HELP)
    _add_boxes(where)
    add_graph_file(parser, where)
    _add_periodic(parser)


def add_piece(parser: argparse.ArgumentParser) -> None:
    where = parser.add_mutually_exclusive_group(required=True)
    where.add_argument("--level", metavar="N", help="a piece of --space")
    _add_boxes(where)
    add_graph_file(parser, where)
    parser.add_argument("--space", metavar="S", help=_SPACES_HELP)
    _add_periodic(parser)
    parser.add_argument(
        "--sinks",
        action="append",
        default=[],
        metavar="S",
        help=f"{', '.join(NAMED_SINKS)} or a vertex; may be repeated (default: xy on a fractal, "
        f"normal on a lattice, the origin on a torus and on --graph)",
    )


def _read_grid(text: str, periodic: bool) -> Graph:
    parts = re.split("[xX×]", text)
    if len(parts) > 3:
        raise ValueError(
            f"--grid must be SIDE, ROWSxCOLUMNS or ROWSxCOLUMNSxLAYERS, not {checks.show(text)}"
        )
    sides = [whole_option(part, "--grid", 1) for part in parts]
    if len(sides) == 1:
        sides *= 2
    return graphs.grid(*sides, periodic=periodic)


def read_space(options: Namespace) -> Where:
    if options.periodic and options.grid is None and options.path is None:
        raise ValueError("--periodic needs --grid or --path")
    if options.graph is not None:
        return read_own_graph(options)
    refuse_file_options(options)
    if options.grid is not None:
        return _read_grid(options.grid, options.periodic)
    if options.path is not None:
        return graphs.path(whole_option(options.path, "--path", 1), periodic=options.periodic)
    space = str(options.space or "gasket")
    if space.lower().endswith(".json"):
        return read_fractal(Path(space))
    return checks.choice(space, "--space, unless a .json file,", NAMES)


def read_piece(options: Namespace) -> Graph:
    """The finite graph of `--level`, `--grid`, `--path` or `--graph`."""
    if options.space is not None and options.level is None:
        raise ValueError("--space needs --level")
    space = read_space(options)
    if isinstance(space, Graph):
        return space
    level = whole_option(options.level, "--level")
    return space.graph(level) if isinstance(space, Fractal) else graph_of(piece_of(space, level))


def read_vertex(
    text: str, flag: str, options: Namespace, graph: Graph, words: Sequence[str] = ()
) -> Any:
    """The name of one vertex. `words` are what else `flag` takes, for the error message."""
    if options.graph is not None:
        return read_label(text)
    others = f"one of {', '.join(words)} or " if words else ""
    if isinstance(graph.origin, int):  # in one dimension
        if re.fullmatch("[-+]?[0-9]{1,30}", text.strip()):
            return int(text)
        raise ValueError(f"{flag} must be {others}a vertex such as 4, not {checks.show(text)}")
    if isinstance(point := read_label(f"({text.strip('() ,')},)"), tuple) and "," in text:
        return point
    if isinstance(graph, Gasket) and re.fullmatch("-?[012]+", text):
        return text
    raise ValueError(f"{flag} must be {others}a vertex such as 4,0, not {checks.show(text)}")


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
        else:
            names.append(read_vertex(text, "--sinks", options, graph, NAMED_SINKS))
    return names
