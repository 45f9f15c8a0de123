"""The parser of the command line. Each command's module declares its own arguments."""

import argparse
import re
from typing import Any, NoReturn

import gasketry
from gasketry._cli import commands, fluctuations, group, grow, piles


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation would stop working when a later flag shared its start.
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **options
        )
        self._negative_number_matcher = re.compile(r"-[\d.]")  # so that -1e6 is a value

    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see '{self.prog} --help')")


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="gasketry",
        description="Fast, exact sandpiles and Laplacian growth on the Sierpinski gasket.",
        epilog="Each command has its own --help.",
    )
    parser.add_argument("--version", action="version", version=f"gasketry {gasketry.__version__}")
    parsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (grow, piles, group, fluctuations, commands):
        module.declare(parsers)
    return parser
