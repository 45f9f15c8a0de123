"""The commands that give a sandpile with sinks."""

from argparse import Namespace
from pathlib import Path
from typing import Any

import gasketry as gk
from gasketry._cli.numbers import parse_number
from gasketry._cli.options import add_command, terminal_progress
from gasketry._cli.outputs import add_results, check_outputs
from gasketry._cli.spaces import add_piece, read_piece, read_sinks
from gasketry._cli.summary import deliver
from gasketry._files.readers import read_chips


def declare(parsers: Any) -> None:
    summary = "stabilize a sandpile on a graph with sinks"
    example = "--grid 200x300 --constant 4 -o pile.png"
    parser = add_command(parsers, "stabilize", stabilize, summary, example)
    add_piece(parser)
    start = parser.add_mutually_exclusive_group(required=True)
    start.add_argument("--sources", type=Path, metavar="FILE", help="a table of vertices and chips")
    start.add_argument("--mass", metavar="M", help="the chips at the origin")
    start.add_argument("--constant", metavar="H", help="the chips on every vertex but the sinks")
    add_results(parser, ".png, .svg, .pdf, .html, .npz, .csv")

    summary = "compute the identity of the sandpile group"
    parser = add_command(parsers, "identity", identity, summary, "--level 5 -o e5.png")
    add_piece(parser)
    add_results(parser, ".png, .svg, .pdf, .html, .npz, .csv")


def identity(options: Namespace) -> None:
    check_outputs(options, gk.Sandpile)
    graph = read_piece(options)
    with terminal_progress("identity"):
        pile = gk.SandpileGroup(graph, sinks=read_sinks(options, graph)).identity()
    deliver(pile, options)


def stabilize(options: Namespace) -> None:
    check_outputs(options, gk.Sandpile)
    graph = read_piece(options)
    sinks = read_sinks(options, graph)
    heights: Any = None
    if options.constant is not None:
        heights = parse_number(options.constant, "--constant")
    elif options.mass is not None:
        heights = {graph.origin: parse_number(options.mass, "--mass")}
        if isinstance(sinks, list) and graph.origin in sinks:
            raise ValueError("--mass goes on the origin, which is a sink; name others with --sinks")
    try:
        start = read_chips(options.sources, debts=True) if heights is None else heights
        pile = gk.Sandpile(graph, start, sinks=sinks)
    except TypeError as error:  # the table names its vertices in another way than the graph
        raise ValueError(f"{options.sources}: {error}") from None
    with terminal_progress("stabilize"):
        pile = pile.stabilize()
    deliver(pile, options)
