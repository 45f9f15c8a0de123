"""The commands' arguments and help."""

import argparse
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

import gasketry
from gasketry._cli import commands, fluctuations
from gasketry._ensembles.fluctuations import MODELS as RANDOM_MODELS
from gasketry._files.graph_files import LAYOUTS
from gasketry._geometry.gasket import NAMED_SINKS
from gasketry._geometry.spaces import NAMES as SPACES
from gasketry._models.mechanism import NAMED as MECHANISMS
from gasketry._models.mechanism import STARTS as ROTOR_STARTS
from gasketry._models.radii import METRICS
from gasketry._util.checks import METHODS

_SPACES_HELP = f"{', '.join(SPACES)}, or a .json file with a rule (default: gasket)"


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation would stop working when a later flag shared its start.
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **options
        )
        self._negative_number_matcher = re.compile(r"-[\d.]")  # so that -1e6 is a value

    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see '{self.prog} --help')")


def _command(
    parsers: Any, name: str, run: Callable[[argparse.Namespace], None], summary: str, *examples: str
) -> argparse.ArgumentParser:
    epilog = "examples:" + "".join(f"\n  gasketry {name} {example}" for example in examples)
    description = f"{summary[0].upper()}{summary[1:]}."
    parser: argparse.ArgumentParser = parsers.add_parser(
        name, help=summary, description=description, epilog=epilog
    )
    parser.set_defaults(run=run)
    return parser


def _add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the summary as one JSON object")


def _add_results(parser: argparse.ArgumentParser, endings: str) -> None:
    _add_json(parser)
    parser.add_argument(
        "-o",
        "--output",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help=f"write a file in the format of its ending: {endings} (may be repeated)",
    )
    picture = parser.add_argument_group("pictures")
    picture.add_argument("--size", metavar="PIXELS", help="the width (default: 1500)")
    if ".html" in endings:
        picture.add_argument("--field", help="heights, odometer, rotors, arrival, fired or cluster")
        picture.add_argument(
            "--cell", metavar="WORD", help="one cell of a fractal, such as 012 or 0,11"
        )
        picture.add_argument("--average", metavar="K", help="the means over the cells of level K")


def _add_graph_file(parser: argparse.ArgumentParser, where: Any) -> None:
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


def _add_space(parser: argparse.ArgumentParser) -> None:
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--space", metavar="S", help=_SPACES_HELP)
    _add_graph_file(parser, where)


def _add_piece(parser: argparse.ArgumentParser) -> None:
    where = parser.add_mutually_exclusive_group(required=True)
    where.add_argument("--level", metavar="N", help="a piece of --space")
    where.add_argument("--grid", metavar="ROWSxCOLUMNS", help="a grid, such as 200x300")
    _add_graph_file(parser, where)
    parser.add_argument("--space", metavar="S", help=_SPACES_HELP)
    parser.add_argument(
        "--sinks",
        action="append",
        default=[],
        metavar="S",
        help=f"{', '.join(NAMED_SINKS)} or a vertex; may be repeated (default: xy on a fractal, "
        f"normal on a lattice, the origin on --graph)",
    )


def _add_piles(parsers: Any) -> None:
    summary = "stabilize a sandpile on a graph with sinks"
    example = "--grid 200x300 --constant 4 -o pile.png"
    stabilize = _command(parsers, "stabilize", commands.stabilize, summary, example)
    _add_piece(stabilize)
    start = stabilize.add_mutually_exclusive_group(required=True)
    start.add_argument("--sources", type=Path, metavar="FILE", help="a table of vertices and chips")
    start.add_argument("--mass", metavar="M", help="the chips at the origin")
    start.add_argument("--constant", metavar="H", help="the chips on every vertex but the sinks")
    _add_results(stabilize, ".png, .svg, .pdf, .html, .npz, .csv")

    summary = "compute the identity of the sandpile group"
    identity = _command(parsers, "identity", commands.identity, summary, "--level 5 -o e5.png")
    _add_piece(identity)
    _add_results(identity, ".png, .svg, .pdf, .html, .npz, .csv")

    summary = "compute the order, the invariant factors and the mean height of the sandpile group"
    group = _command(parsers, "group", commands.group, summary, "--level 3 --space sg3")
    _add_piece(group)
    _add_json(group)


def _add_grow(parsers: Any) -> None:
    grow = _command(
        parsers,
        "grow",
        commands.grow,
        "grow a cluster",
        'sandpile --mass "4*3^10-2" -o pile.png',
        "idla --radius 64 --seed 1 -o growth.gif",
        "rotor --sources sources.csv --space carpet --json",
    )
    grow.add_argument(
        "model", choices=commands.MODELS, metavar="MODEL", help=", ".join(commands.MODELS)
    )
    start = grow.add_mutually_exclusive_group(required=True)
    start.add_argument(
        "--mass", metavar="M", help="the mass at the origin: 236194, 236,194, 1e6 or 4*3^10-2"
    )
    start.add_argument("--radius", metavar="R", help="as much mass as the ball B(R) has vertices")
    start.add_argument(
        "--sources", type=Path, metavar="FILE", help="a table of i, j, chips or of address, chips"
    )
    _add_space(grow)
    grow.add_argument("--seed", metavar="N", help="for random models (default: drawn and printed)")
    grow.add_argument(
        "--method", choices=METHODS, default="auto", help="direct follows the definition"
    )
    grow.add_argument("--mechanism", choices=MECHANISMS, help="rotor only (default: ccw)")
    grow.add_argument("--rotors", choices=ROTOR_STARTS, help="rotor only (default: aligned)")
    grow.add_argument("--threshold", metavar="T", help="manna only (default: the degree)")
    _add_results(grow, ".png, .svg, .pdf, .html, .gif, .npz, .csv")


def _add_fluctuations(parsers: Any) -> None:
    parser = _command(
        parsers,
        "fluctuations",
        fluctuations.run,
        "measure how the radii of random clusters vary; an interrupted job resumes",
        "idla --max-radius 256 --runs 1000 -o idla.png -o idla.csv",
    )
    parser.add_argument(
        "model", choices=RANDOM_MODELS, metavar="MODEL", help=", ".join(RANDOM_MODELS)
    )
    parser.add_argument("--max-radius", required=True, metavar="R", help="measure at radii 1 to R")
    parser.add_argument("--runs", default="1000", metavar="K", help="(default: 1000)")
    parser.add_argument("--seed", default="1", metavar="N", help="(default: 1)")
    _add_space(parser)
    parser.add_argument("--metric", choices=METRICS, default="graph", help="(default: graph)")
    parser.add_argument("--workers", metavar="W", help="threads (default: one a core)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="a Dask scheduler, tcp://HOST:PORT")
    parser.add_argument(
        "--checkpoint",
        type=Path,
        metavar="FILE",
        help="where unfinished work is kept (default: the first -o FILE plus .checkpoint)",
    )
    _add_results(parser, ".png, .svg, .pdf, .npz, .csv")


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="gasketry",
        description="Fast, exact sandpiles and Laplacian growth on the Sierpinski gasket.",
        epilog="Each command has its own --help.",
    )
    parser.add_argument("--version", action="version", version=f"gasketry {gasketry.__version__}")
    parsers = parser.add_subparsers(required=True, metavar="COMMAND")
    _add_grow(parsers)

    _add_piles(parsers)

    summary = "print the exact radius of the sandpile grown from the corner"
    radius = _command(parsers, "radius", commands.radius, summary, "10^100")
    radius.add_argument("mass", metavar="M", help="the number of chips, up to 4000 digits")
    _add_json(radius)

    _add_fluctuations(parsers)

    summary = "compute the paper's figures, tables and open questions, with an index page"
    reproduce = _command(parsers, "reproduce", commands.reproduce, summary, "figures --quick")
    reproduce.add_argument("folder", type=Path, metavar="FOLDER", help="made if it is missing")
    reproduce.add_argument("--quick", action="store_true", help="smaller sizes and fewer runs")
    reproduce.add_argument(
        "--only",
        action="append",
        default=[],
        metavar="NAME",
        help="one item, named as its files are (may be repeated)",
    )

    summary = "describe a saved result, or convert it"
    show = _command(parsers, "show", commands.show, summary, "pile.npz -o pile.pdf")
    show.add_argument("file", type=Path, metavar="FILE.npz")
    _add_results(show, ".png, .svg, .pdf, .html, .gif, .npz, .csv")
    return parser
