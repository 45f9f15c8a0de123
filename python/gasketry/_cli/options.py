"""What every command uses: declaring it, reading a number, and a progress bar."""

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from gasketry._cli.numbers import parse_number
from gasketry._util import checks
from gasketry._util.progress import progress_bar, watching


def add_command(
    parsers: Any, name: str, run: Callable[[argparse.Namespace], None], summary: str, *examples: str
) -> argparse.ArgumentParser:
    epilog = "examples:" + "".join(f"\n  gasketry {name} {example}" for example in examples)
    description = f"{summary[0].upper()}{summary[1:]}."
    parser: argparse.ArgumentParser = parsers.add_parser(
        name, help=summary, description=description, epilog=epilog
    )
    parser.set_defaults(run=run)
    return parser


def whole_option(text: str, flag: str, least: int = 0) -> int:
    return checks.whole(parse_number(text, flag), flag, least)


@contextmanager
def terminal_progress(label: str) -> Iterator[None]:
    """A bar for work that takes a while, if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    with progress_bar(label, delay=0.5, leave=False) as bar, watching(bar, label):
        yield
