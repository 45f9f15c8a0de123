"""The options that say which files and pictures to write."""

import argparse
from argparse import Namespace
from pathlib import Path
from typing import Any

from gasketry._cli.numbers import parse_number
from gasketry._cli.options import whole_option
from gasketry._plots.style import Style
from gasketry._results import ENDINGS, PICTURES, Result, check_output

_PICTURE_OPTIONS = ("field", "cell", "average", "size", *Style._fields)


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the summary as one JSON object")


def add_results(parser: argparse.ArgumentParser, endings: str) -> None:
    add_json(parser)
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
    picture.add_argument(
        "--size",
        metavar="PIXELS",
        help="the width (default: about 1500, or whole pixels for each site of a lattice)",
    )
    picture.add_argument("--title", metavar="TEXT", help="replace the title; '' leaves it out")
    picture.add_argument(
        "--cmap", metavar="NAME", help="a Matplotlib colour map, or colours such as white,red,navy"
    )
    picture.add_argument("--vmin", metavar="X", help="the value at the low end of the scale")
    picture.add_argument("--vmax", metavar="X", help="the value at the high end of the scale")
    means = picture.add_mutually_exclusive_group()
    if ".html" in endings:
        picture.add_argument("--field", help="heights, odometer, rotors, arrival, fired or cluster")
        picture.add_argument(
            "--cell", metavar="WORD", help="one cell of a fractal, such as 012 or 0,11"
        )
        means.add_argument(
            "--average",
            metavar="K",
            help="means over a fractal's cells of level K, or a lattice's blocks of K x K sites",
        )
    means.add_argument(
        "--no-average",
        dest="average",
        action="store_const",
        const=False,
        help="the values themselves, however many they are",
    )


def picture_options(options: Namespace, path: Path) -> dict[str, Any]:
    """What `save` takes for this output."""
    ending = path.suffix.lower()
    if ending not in (*PICTURES, ".html", ".gif"):
        return {}
    names = Style._fields if ending == ".gif" else _PICTURE_OPTIONS
    chosen: dict[str, Any] = {name: getattr(options, name, None) for name in names}
    for name in ("average", "size"):
        if isinstance(chosen.get(name), str):
            chosen[name] = whole_option(chosen[name], f"--{name}")
    for name in ("vmin", "vmax"):
        if chosen[name] is not None:
            chosen[name] = parse_number(chosen[name], f"--{name}")
    if "," in (chosen["cmap"] or ""):
        chosen["cmap"] = [colour.strip() for colour in chosen["cmap"].rstrip(",").split(",")]
    if "," in (chosen.get("cell") or ""):
        chosen["cell"] = [
            whole_option(part, "--cell") for part in chosen["cell"].rstrip(",").split(",")
        ]
    return chosen


def check_outputs(options: Namespace, kind: type[Result] = Result) -> None:
    """Refuse, before any work, an output that could not be written or would destroy an input."""
    inputs = [getattr(options, name, None) for name in ("sources", "graph", "heights")]
    for path in options.output:
        if path.suffix.lower() not in ENDINGS:
            raise ValueError(f"-o {path}: the name must end in one of {', '.join(ENDINGS)}")
        if path.exists() and any(
            source and source.exists() and path.samefile(source) for source in inputs
        ):
            raise ValueError(f"-o {path} would overwrite an input file")
        check_output(path, kind, **picture_options(options, path))
    used = {name for path in options.output for name in picture_options(options, path)}
    for name in _PICTURE_OPTIONS:
        value = getattr(options, name, None)
        if value is not None and name not in used:
            flag = "--no-average" if value is False else f"--{name}"
            raise ValueError(f"{flag} needs a picture, such as -o picture.png")
