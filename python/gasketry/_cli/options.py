"""Options that several commands share."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from gasketry._cli.numbers import parse_number
from gasketry._files.cells import read_label
from gasketry._files.readers import read_edges
from gasketry._graph import Graph
from gasketry._results import ENDINGS, Result, check_output
from gasketry._util import checks
from gasketry._util.progress import progress_bar, watching


def whole_option(text: str, flag: str, least: int = 0) -> int:
    return checks.whole(parse_number(text, flag), flag, least)


def read_space(options: Namespace) -> str | Graph:
    if options.graph is not None:
        origin = None if options.origin is None else read_label(options.origin)
        return Graph.from_edges(read_edges(options.graph), origin=origin)
    if options.origin is not None:
        raise ValueError("--origin needs --graph")
    return str(options.space or "gasket")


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
        check_output(path, kind)


@contextmanager
def terminal_progress(label: str) -> Iterator[None]:
    """A bar for work that takes a while, if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    with progress_bar(label, delay=0.5, leave=False) as bar, watching(bar, label):
        yield
