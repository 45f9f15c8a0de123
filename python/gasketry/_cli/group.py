"""The command `group`."""

from argparse import Namespace
from contextlib import suppress
from typing import Any

import gasketry as gk
from gasketry._cli.options import add_command, terminal_progress
from gasketry._cli.outputs import add_json
from gasketry._cli.spaces import add_piece, read_piece, read_sinks
from gasketry._cli.summary import print_summary


def declare(parsers: Any) -> None:
    summary = "compute the order, the invariant factors and the mean height of the sandpile group"
    parser = add_command(parsers, "group", group, summary, "--level 3 --space sg3")
    add_piece(parser)
    add_json(parser)


def group(options: Namespace) -> None:
    graph = read_piece(options)
    found = gk.SandpileGroup(graph, sinks=read_sinks(options, graph))
    summary: dict[str, Any] = {"graph": repr(graph), "vertices": graph.num_vertices}
    with terminal_progress("group"):
        summary |= {"order": found.order(), "invariant_factors": found.invariant_factors()}
        with suppress(ValueError):
            summary["mean_height"] = str(found.mean_height())
    print_summary(summary, options)
