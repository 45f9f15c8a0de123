"""The command `group`."""

from argparse import Namespace
from decimal import Decimal
from fractions import Fraction
from typing import Any

import gasketry as gk
from gasketry._cli.options import add_command, terminal_progress
from gasketry._cli.outputs import add_json
from gasketry._cli.spaces import add_piece, read_piece, read_sinks
from gasketry._cli.summary import print_summary


def declare(parsers: Any) -> None:
    summary = "compute the sandpile group's order and invariant factors, and its exact heights"
    parser = add_command(parsers, "group", group, summary, "--level 3 --space sg3")
    add_piece(parser)
    add_json(parser)


def _as_text(fraction: Fraction) -> str:
    """As `str` gives it, which refuses numbers of more than a few thousand digits."""
    numerator = f"{Decimal(fraction.numerator):f}"
    return (
        numerator if fraction.denominator == 1 else f"{numerator}/{Decimal(fraction.denominator):f}"
    )


def group(options: Namespace) -> None:
    graph = read_piece(options)
    found = gk.SandpileGroup(graph, sinks=read_sinks(options, graph))
    summary: dict[str, Any] = {"graph": repr(graph), "vertices": graph.num_vertices}
    with terminal_progress("group"):
        summary |= {"order": found.order(), "invariant_factors": found.invariant_factors()}
        try:
            summary["mean_height"] = _as_text(found.mean_height())
            law = [_as_text(chance) for chance in found.height_probabilities()]
            summary["height_probabilities"] = law if options.json else ", ".join(law)
        except gk.LimitError as refusal:
            summary["left_out"] = str(refusal)
        except ValueError:
            pass  # only nested fractals with their sinks at corners have exact heights
    print_summary(summary, options)
