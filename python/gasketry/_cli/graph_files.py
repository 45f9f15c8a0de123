"""The options that read a graph or a rule from a file."""

import argparse
from argparse import Namespace
from pathlib import Path
from typing import Any

from gasketry._files.cells import read_label
from gasketry._files.formats import FORMAT_KEYS
from gasketry._files.graph_files import LAYOUTS
from gasketry._files.rule_files import read_rule_file
from gasketry._graph import Graph
from gasketry._reading import read_graph
from gasketry._space import Fractal


def _parse_columns(text: str) -> list[str | int]:
    cells = [cell.strip() for cell in text.split(",")]
    return [int(cell) if cell.isdecimal() else cell for cell in cells]


def add_graph_file(parser: argparse.ArgumentParser, where: Any) -> None:
    where.add_argument(
        "--graph",
        type=Path,
        metavar="FILE",
        help="an edge list, a matrix, or any format of --format",
    )
    file = parser.add_argument_group("with --graph")
    file.add_argument("--origin", metavar="LABEL", help="(default: the first vertex)")
    way = file.add_mutually_exclusive_group()
    for flag, kind in (("--directed", "an arc"), ("--undirected", "an edge")):
        way.add_argument(
            flag,
            dest="directed",
            action="store_const",
            const=kind == "an arc",
            help=f"read each line as {kind}",
        )
    file.add_argument("--unweighted", action="store_const", const=True, help="ignore weights")
    file.add_argument(
        "--columns",
        type=_parse_columns,
        metavar="U,V[,W]",
        help="a table's columns with the two ends and perhaps the weight, by name or number from 0",
    )
    file.add_argument("--layout", choices=LAYOUTS, help="for a table that could be either")
    file.add_argument(
        "--format",
        type=str.lower,
        choices=FORMAT_KEYS,
        metavar="F",
        help=f"{', '.join(FORMAT_KEYS)} (default: told from the content, or else the ending)",
    )


def read_fractal(path: Path) -> Fractal:
    arguments = read_rule_file(path)
    try:
        return Fractal(**arguments)
    except (TypeError, ValueError, RecursionError) as error:
        raise ValueError(f"{path}: {error}") from None


def read_own_graph(options: Namespace) -> Graph:
    graph = read_graph(
        options.graph,
        origin=None if options.origin is None else read_label(options.origin),
        directed=options.directed,
        weighted=not options.unweighted,
        layout=options.layout,
        format=options.format,
        columns=options.columns,
    )
    starts, ends = graph.edges.T
    options.read = (
        f"{graph.num_vertices:,} vertices, {len(ends):,} edges, "
        f"{'directed' if graph.directed else 'undirected'}, {(starts == ends).sum():,} loops"
    )
    return graph


def refuse_file_options(options: Namespace) -> None:
    """For a command that has no `--graph`."""
    for name in ("origin", "directed", "unweighted", "columns", "layout", "format"):
        if getattr(options, name) is not None:
            raise ValueError(f"--{'un' * (getattr(options, name) is False)}{name} needs --graph")
