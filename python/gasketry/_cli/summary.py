"""What the commands print and write."""

import json
import sys
from argparse import Namespace
from typing import Any

from gasketry._cli.options import terminal_progress
from gasketry._cli.outputs import picture_options
from gasketry._results import Result, summary_of


def _format(key: str, value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool) and key != "seed":
        return f"{value:,.12g}" if isinstance(value, float) else f"{value:,}"
    return "".join(c if c.isprintable() else "?" for c in str(value))


def deliver(result: Result, options: Namespace) -> None:
    """Write the files, and then the summary, so that a closed pipe loses no file."""
    for path in options.output:
        with terminal_progress(path.name):
            result.save(path, **picture_options(options, path))
    print_summary(summary_of(result), options)


def print_summary(summary: dict[str, Any], options: Namespace) -> None:
    summary = {"read": options.read} | summary if "read" in options else summary
    digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)  # a group's order has many
    try:
        print(json.dumps(summary) if options.json else _as_lines(summary, options))
    finally:
        sys.set_int_max_str_digits(digits)


def _as_lines(summary: dict[str, Any], options: Namespace) -> str:
    lines = [
        (key.replace("_", " "), _format(key, value))
        for key, value in summary.items()
        if value is not None
    ]
    lines += [("wrote", _format("", path)) for path in getattr(options, "output", ())]
    width = max(len(key) for key, _ in lines)
    return "\n".join(f"{key:<{width}}  {value}" for key, value in lines)
