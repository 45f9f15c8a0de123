"""What the commands print and write."""

import json
from argparse import Namespace

from gasketry._cli.options import terminal_progress
from gasketry._results import Result, summary_of


def _format(key: str, value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool) and key != "seed":
        return f"{value:,.12g}" if isinstance(value, float) else f"{value:,}"
    return "".join(c if c.isprintable() else "?" for c in str(value))


def deliver(result: Result, options: Namespace) -> None:
    """Write the files, and then the summary, so that a closed pipe loses no file."""
    for path in options.output:
        with terminal_progress(path.name):
            result.save(path)
    summary = summary_of(result)
    if options.json:
        print(json.dumps(summary))
        return
    lines = [
        (key.replace("_", " "), _format(key, value))
        for key, value in summary.items()
        if value is not None
    ]
    lines += [("wrote", _format("", path)) for path in options.output]
    width = max(len(key) for key, _ in lines)
    print("\n".join(f"{key:<{width}}  {value}" for key, value in lines))
