"""The commands on a sandpile with sinks: `stabilize`, `identity` and `avalanches`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import numpy as np

import gasketry as gk
from gasketry._cli.numbers import parse_number
from gasketry._cli.options import add_command, terminal_progress, whole_option
from gasketry._cli.outputs import add_results, check_outputs, picture_options
from gasketry._cli.random_rules import add_random_rule, read_random_rule
from gasketry._cli.spaces import add_piece, read_piece, read_sinks, read_vertex
from gasketry._cli.summary import deliver, print_summary
from gasketry._core.types import Counts
from gasketry._files.heights import read_heights
from gasketry._files.readers import read_chips
from gasketry._geometry.lattices import LatticeGraph
from gasketry._graph import geometry_of
from gasketry._piles.avalanches import Avalanches
from gasketry._piles.chain import Chain
from gasketry._piles.pile import board_of
from gasketry._results import summary_of
from gasketry._util.limits import require_memory
from gasketry._util.progress import stage
from gasketry._util.seeds import generator

_RANDOM_CHAINS = {"manna": gk.MannaChain, "activated": gk.ActivatedChain}


def declare(parsers: Any) -> None:
    summary = "stabilize a sandpile on a graph with sinks"
    examples: tuple[str, ...]
    examples = "--grid 200x300 --constant 4 -o pile.png", "--grid 41 --constant 4 -o relax.gif"
    parser = add_command(parsers, "stabilize", stabilize, summary, *examples)
    add_piece(parser)
    _add_start(parser, required=True)
    add_results(parser, ".png, .svg, .pdf, .html, .gif, .npz, .csv")

    summary = "compute the identity of the sandpile group"
    parser = add_command(parsers, "identity", identity, summary, "--level 5 -o e5.png")
    add_piece(parser)
    add_results(parser, ".png, .svg, .pdf, .html, .npz, .csv")

    summary = "drop chips one at a time, and record their avalanches"
    examples = (
        "--grid 64 --count 10^4 --durations --seed 1 -o sizes.png",
        "--grid 41 --constant 0 --at 20,20 --count 2000 -o avalanches.csv",
        "--level 5 --model manna --threshold 2 --count 10^4 -o sizes.png",
    )
    parser = add_command(parsers, "avalanches", avalanches, summary, *examples)
    add_piece(parser)
    parser.add_argument("--count", required=True, metavar="N", help="the number of chips to drop")
    parser.add_argument(
        "--at", metavar="VERTEX", help="drop them all here (default: each at a uniform vertex)"
    )
    parser.add_argument(
        "--model",
        choices=("sandpile", *_RANDOM_CHAINS),
        default="sandpile",
        help="(default: sandpile)",
    )
    add_random_rule(parser)
    parser.add_argument("--durations", action="store_true", help="count the parallel steps too")
    parser.add_argument("--seed", metavar="S", help="a whole number (default: a random one)")
    _add_start(parser, required=False)
    add_results(parser, ".png, .svg, .pdf, .npz, .csv")


def _add_start(parser: ArgumentParser, required: bool) -> None:
    default = "a stationary pile, or for manna one near that"
    title = "the start" if required else f"the start (default: {default})"
    start = parser.add_argument_group(title).add_mutually_exclusive_group(required=required)
    start.add_argument("--sources", type=Path, metavar="FILE", help="a table of vertices and chips")
    start.add_argument(
        "--heights", type=Path, metavar="FILE", help="a matrix of chips, in the shape of the grid"
    )
    start.add_argument("--mass", metavar="M", help="the chips at the origin")
    start.add_argument("--constant", metavar="H", help="the chips on every vertex but the sinks")


def _array_shape(graph: gk.Graph) -> tuple[int, ...] | None:
    geometry = geometry_of(graph)
    return geometry.array_shape if isinstance(geometry, LatticeGraph) else None


def _read_matrix(path: Path, graph: gk.Graph) -> Counts:
    """The layers of a three-dimensional piece cannot be told apart in a table, so it is refused."""
    shape = _array_shape(graph)
    if shape is None or len(shape) != 2:
        raise ValueError(
            f"--heights needs a grid or a piece of a plane lattice, not {graph}; "
            "--sources takes a table of vertices and chips"
        )
    heights = read_heights(path, shape)
    if heights.shape != shape:
        raise ValueError(
            f"{path} has {len(heights)} x {heights.shape[1]} heights, "
            f"and {graph} needs {shape[0]} x {shape[1]}"
        )
    return heights


def _read_start(options: Namespace, graph: gk.Graph, sinks: Any) -> gk.Sandpile | None:
    """The pile that the options of `_add_start` give, if one of them is there."""
    if options.constant is not None:
        return gk.Sandpile(graph, parse_number(options.constant, "--constant"), sinks=sinks)
    if options.mass is not None:
        heights = {graph.origin: parse_number(options.mass, "--mass")}
        if isinstance(sinks, list) and graph.origin in sinks:
            raise ValueError("--mass goes on the origin, which is a sink; name others with --sinks")
        return gk.Sandpile(graph, heights, sinks=sinks)
    if options.heights is not None:
        return gk.Sandpile(graph, _read_matrix(options.heights, graph), sinks=sinks)
    if options.sources is None:
        return None
    try:
        chips = read_chips(options.sources, debts=True, shape=_array_shape(graph))
        return gk.Sandpile(graph, chips, sinks=sinks)
    except TypeError as error:  # the table names its vertices in another way than the graph
        raise ValueError(f"{options.sources}: {error}") from None


def identity(options: Namespace) -> None:
    check_outputs(options, gk.Sandpile)
    for path in options.output:
        if path.suffix.lower() == ".gif":
            raise ValueError(f"-o {path}: the identity is stable, so it cannot be animated")
    graph = read_piece(options)
    with terminal_progress("identity"):
        pile = gk.SandpileGroup(graph, sinks=read_sinks(options, graph)).identity()
    deliver(pile, options)


def stabilize(options: Namespace) -> None:
    check_outputs(options, gk.Sandpile)
    graph = read_piece(options)
    start = _read_start(options, graph, read_sinks(options, graph))
    assert start is not None  # the parser requires one
    with terminal_progress("stabilize"):
        pile = start.stabilize()
    deliver(pile, options)


def _start_chain(
    options: Namespace, graph: gk.Graph, start: gk.Sandpile | None, rng: "np.random.Generator"
) -> Chain:
    sinks, rule = read_sinks(options, graph), read_random_rule(options)
    if options.model == "sandpile":
        if start is None:
            start = gk.SandpileGroup(graph, sinks=sinks).random(seed=rng)
        return gk.SandpileChain(start, seed=rng)
    if start is not None:
        heights: Any = start.heights
    elif options.model == "activated":
        heights = 1
    else:  # every vertex is unstable, so the pile comes to rest near the stationary density
        heights = rule.get("threshold") or board_of(gk.Sandpile(graph, 0, sinks=sinks)).thresholds
    chain: Chain = _RANDOM_CHAINS[options.model](graph, heights, sinks=sinks, seed=rng, **rule)
    return chain


def avalanches(options: Namespace) -> None:
    check_outputs(options, Avalanches)
    count = whole_option(options.count, "--count")
    require_memory(64 * count, f"a record of {options.count} avalanches")
    rng, seed = generator(None if options.seed is None else whole_option(options.seed, "--seed"))
    graph = read_piece(options)
    sinks = read_sinks(options, graph)
    vertex = None if options.at is None else read_vertex(options.at, "--at", options, graph)
    start = _read_start(options, graph, sinks)
    is_random = start is None or vertex is None or options.model != "sandpile"
    with terminal_progress("avalanches"):
        with stage(0.0, 0.0):
            chain = _start_chain(options, graph, start, rng)
        record = chain.run(
            count if vertex is None else [vertex] * count, durations=options.durations
        )
    for path in options.output:
        record.save(path, **picture_options(options, path))
    summary = {"graph": repr(graph), "seed": seed if is_random else None}
    print_summary(summary | summary_of(record), options)
