"""The options of Manna's model and of activated random walk, for `grow` and `avalanches`."""

import math
from argparse import ArgumentParser, Namespace
from typing import Any

from gasketry._cli.numbers import parse_number
from gasketry._cli.options import whole_option


def add_random_rule(parser: ArgumentParser) -> None:
    parser.add_argument("--threshold", metavar="T", help="manna only (default: the degree)")
    parser.add_argument(
        "--sleep-rate", metavar="R", help="activated only: a positive number, or inf (default: 1)"
    )


def _require_model(options: Namespace, flag: str, model: str) -> None:
    if options.model != model:
        raise ValueError(f"{flag} does not apply to the model {options.model}")


def read_random_rule(options: Namespace) -> dict[str, Any]:
    """The keyword arguments that these options give to `options.model`."""
    chosen: dict[str, Any] = {}
    if options.threshold is not None:
        _require_model(options, "--threshold", "manna")
        chosen["threshold"] = whole_option(options.threshold, "--threshold")
    if (rate := options.sleep_rate) is not None:
        _require_model(options, "--sleep-rate", "activated")
        is_infinite = rate.strip().lower() in ("inf", "infinity")
        chosen["sleep_rate"] = math.inf if is_infinite else parse_number(rate, "--sleep-rate")
    return chosen
