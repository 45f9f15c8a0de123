"""Options that several commands share."""

import json
import re
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from gasketry import graphs
from gasketry._cli.numbers import parse_number
from gasketry._files.cells import read_label
from gasketry._files.text import as_text, read_bytes
from gasketry._geometry.gasket import NAMED_SINKS
from gasketry._geometry.spaces import NAMES, piece_of
from gasketry._graph import Gasket, Graph, geometry_of, graph_of, read_graph
from gasketry._results import ENDINGS, PICTURES, Result, check_output
from gasketry._space import Fractal, Where
from gasketry._util import checks
from gasketry._util.progress import progress_bar, watching

_PICTURE_OPTIONS = ("field", "cell", "average", "size")


def whole_option(text: str, flag: str, least: int = 0) -> int:
    return checks.whole(parse_number(text, flag), flag, least)


def _read_fractal(path: Path) -> Fractal:
    try:
        arguments = json.loads(as_text(path, read_bytes(path)))
        if not isinstance(arguments, dict) or not {"cells", "corners"} <= arguments.keys():
            raise ValueError('a rule is an object with "cells" and "corners"')
        return Fractal(**arguments)
    except (TypeError, ValueError, RecursionError) as error:
        raise ValueError(f"{path}: {error}") from None


def _read_own_graph(options: Namespace) -> Graph:
    graph = read_graph(
        options.graph,
        origin=None if options.origin is None else read_label(options.origin),
        directed=options.directed,
        weighted=not options.unweighted,
        layout=options.layout,
    )
    starts, ends = graph.edges.T
    options.read = (
        f"{graph.num_vertices:,} vertices, {len(ends):,} edges, "
        f"{'directed' if graph.directed else 'undirected'}, {(starts == ends).sum():,} loops"
    )
    return graph


def read_space(options: Namespace) -> Where:
    if options.graph is not None:
        return _read_own_graph(options)
    for name in ("origin", "directed", "unweighted", "layout"):
        if getattr(options, name) is not None:
            raise ValueError(f"--{'un' * (getattr(options, name) is False)}{name} needs --graph")
    space = str(options.space or "gasket")
    if space.lower().endswith(".json"):
        return _read_fractal(Path(space))
    return checks.choice(space, "--space, unless a .json file,", NAMES)


def read_piece(options: Namespace) -> Graph:
    """The finite graph of `--level`, `--grid` or `--graph`."""
    if options.space is not None and options.level is None:
        raise ValueError("--space needs --level")
    space = read_space(options)
    if options.grid is not None:
        if len(sides := re.split("[xX×]", options.grid)) != 2:
            raise ValueError(f"--grid must be ROWSxCOLUMNS, not {checks.show(options.grid)}")
        return graphs.grid(*(whole_option(side, "--grid", 1) for side in sides))
    if isinstance(space, Graph):
        return space
    level = whole_option(options.level, "--level")
    return space.graph(level) if isinstance(space, Fractal) else graph_of(piece_of(space, level))


def read_sinks(options: Namespace, graph: Graph) -> Any:
    """On a user's graph each is a label. Elsewhere it is a named choice, a point or an address."""
    given: list[str] = options.sinks
    if options.graph is not None:
        return [read_label(text) for text in given] or [graph.origin]
    if len(given) <= 1 and all(text in NAMED_SINKS for text in given):
        return given[0] if given else None
    names: list[Any] = []
    for text in given:
        if text in NAMED_SINKS[:3]:
            geometry = geometry_of(graph)
            names += map(geometry.name, geometry.named_sinks(text).tolist())
        elif isinstance(point := read_label(f"({text.strip('() ,')},)"), tuple) and "," in text:
            names.append(point)
        elif isinstance(graph, Gasket) and re.fullmatch("-?[012]+", text):
            names.append(text)
        else:
            raise ValueError(
                f"--sinks must be one of {', '.join(NAMED_SINKS)} or a vertex such as 4,0, "
                f"not {checks.show(text)}"
            )
    return names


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


@contextmanager
def terminal_progress(label: str) -> Iterator[None]:
    """A bar for work that takes a while, if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    with progress_bar(label, delay=0.5, leave=False) as bar, watching(bar, label):
        yield
