"""The options that say which files and pictures to write."""

import argparse
from argparse import Namespace
from pathlib import Path
from typing import Any

from gasketry._cli.options import whole_option
from gasketry._results import ENDINGS, PICTURES, Result, check_output

_PICTURE_OPTIONS = ("field", "cell", "average", "size")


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
    picture.add_argument("--size", metavar="PIXELS", help="the width (default: 1500)")
    if ".html" in endings:
        picture.add_argument("--field", help="heights, odometer, rotors, arrival, fired or cluster")
        picture.add_argument(
            "--cell", metavar="WORD", help="one cell of a fractal, such as 012 or 0,11"
        )
        picture.add_argument("--average", metavar="K", help="the means over the cells of level K")


def picture_options(options: Namespace, path: Path) -> dict[str, Any]:
    """What `save` takes for this output."""
    if path.suffix.lower() not in (*PICTURES, ".html"):
        return {}
    chosen: dict[str, Any] = {name: getattr(options, name, None) for name in _PICTURE_OPTIONS}
    for name in ("average", "size"):
        chosen[name] = chosen[name] and whole_option(chosen[name], f"--{name}")
    if "," in (chosen["cell"] or ""):
        chosen["cell"] = [
            whole_option(part, "--cell") for part in chosen["cell"].rstrip(",").split(",")
        ]
    return chosen


def check_outputs(options: Namespace, kind: type[Result] = Result) -> None:
    """Refuse, before any work, an output that could not be written or would destroy an input."""
    inputs = [getattr(options, name, None) for name in ("sources", "graph")]
    for path in options.output:
        if path.suffix.lower() not in ENDINGS:
            raise ValueError(f"-o {path}: the name must end in one of {', '.join(ENDINGS)}")
        if path.exists() and any(
            source and source.exists() and path.samefile(source) for source in inputs
        ):
            raise ValueError(f"-o {path} would overwrite an input file")
        check_output(path, kind, **picture_options(options, path))
    if not any(picture_options(options, path) for path in options.output):
        for name in _PICTURE_OPTIONS:
            if getattr(options, name, None) is not None:
                raise ValueError(f"--{name} needs a picture, such as -o picture.png")
