"""The options that read a graph or a rule from a file."""

import argparse
import json
from argparse import Namespace
from pathlib import Path
from typing import Any

from gasketry._files.cells import read_label
from gasketry._files.graph_files import LAYOUTS
from gasketry._files.text import as_text, read_bytes
from gasketry._graph import Graph, read_graph
from gasketry._space import Fractal


def add_graph_file(parser: argparse.ArgumentParser, where: Any) -> None:
    where.add_argument(
        "--graph",
        type=Path,
        metavar="FILE",
        help="an edge list, a matrix, Matrix Market, GraphML or GML",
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
    file.add_argument("--layout", choices=LAYOUTS, help="for a table that could be either")


def read_fractal(path: Path) -> Fractal:
    try:
        arguments = json.loads(as_text(path, read_bytes(path)))
        if not isinstance(arguments, dict) or not {"cells", "corners"} <= arguments.keys():
            raise ValueError('a rule is an object with "cells" and "corners"')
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
    )
    starts, ends = graph.edges.T
    options.read = (
        f"{graph.num_vertices:,} vertices, {len(ends):,} edges, "
        f"{'directed' if graph.directed else 'undirected'}, {(starts == ends).sum():,} loops"
    )
    return graph


def refuse_file_options(options: Namespace) -> None:
    """For a command that has no `--graph`."""
    for name in ("origin", "directed", "unweighted", "layout"):
        if getattr(options, name) is not None:
            raise ValueError(f"--{'un' * (getattr(options, name) is False)}{name} needs --graph")
