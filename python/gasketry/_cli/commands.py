"""The small commands: `radius`, `reproduce` and `show`."""

import json
from argparse import Namespace
from pathlib import Path
from typing import Any

import gasketry as gk
from gasketry._cli.options import add_command, terminal_progress, whole_option
from gasketry._cli.outputs import add_json, add_results, check_outputs
from gasketry._cli.summary import deliver
from gasketry._util.extras import require


def declare(parsers: Any) -> None:
    summary = "print the exact radius of the sandpile grown from the corner"
    parser = add_command(parsers, "radius", radius, summary, "10^100")
    parser.add_argument("mass", metavar="M", help="the number of chips, up to 4000 digits")
    add_json(parser)

    summary = "compute the paper's figures, tables and open questions, with an index page"
    parser = add_command(parsers, "reproduce", reproduce, summary, "figures --quick")
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="made if it is missing")
    parser.add_argument("--quick", action="store_true", help="smaller sizes and fewer runs")
    parser.add_argument(
        "--only",
        action="append",
        default=[],
        metavar="NAME",
        help="one item, named as its files are (may be repeated)",
    )

    summary = "describe a saved result, or convert it"
    parser = add_command(parsers, "show", show, summary, "pile.npz -o pile.pdf")
    parser.add_argument("file", type=Path, metavar="FILE.npz")
    add_results(parser, ".png, .svg, .pdf, .html, .gif, .npz, .csv")


def radius(options: Namespace) -> None:
    mass = whole_option(options.mass, "the mass")
    found = gk.exact.radius(mass)
    print(json.dumps({"mass": mass, "radius": found}) if options.json else found)


def reproduce(options: Namespace) -> None:
    require("matplotlib", "gasketry reproduce")
    from gasketry._reproduce import reproduce_all

    with terminal_progress("reproduce"):
        index = reproduce_all(options.folder, options.quick, options.only)
    print(f"wrote {index}")


def show(options: Namespace) -> None:
    result = gk.load(options.file)
    check_outputs(options, type(result))
    deliver(result, options)
