"""The commands, apart from `fluctuations`."""

import json
from argparse import Namespace
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import gasketry as gk
from gasketry._cli.numbers import parse_number
from gasketry._cli.options import (
    check_outputs,
    read_piece,
    read_sinks,
    read_space,
    terminal_progress,
    whole_option,
)
from gasketry._cli.summary import deliver, print_summary
from gasketry._files.readers import read_chips
from gasketry._models import growth as growths
from gasketry._space import Where, as_space
from gasketry._util import checks
from gasketry._util.extras import require

# Each model's function, and its own options.
MODELS: dict[str, tuple[Callable[..., gk.Growth], tuple[str, ...]]] = {
    "sandpile": (gk.grow_sandpile, ()),
    "divisible": (gk.grow_divisible, ()),
    "rotor": (gk.grow_rotor, ("seed", "mechanism", "rotors")),
    "idla": (gk.grow_idla, ("seed",)),
    "manna": (gk.grow_manna, ("seed", "threshold")),
    "oil-water": (gk.grow_oil_water, ("seed",)),
}


def _read_mass(options: Namespace, space: Where) -> Any:
    if options.sources is not None:
        return gk.read_sources(options.sources)
    if options.mass is not None:
        return parse_number(options.mass, "--mass")
    radius = checks.whole_array([whole_option(options.radius, "--radius")], "--radius")
    return int(as_space(space).ball_sizes(radius)[0])


def _model_options(options: Namespace) -> dict[str, Any]:
    chosen: dict[str, Any] = {}
    for name in ("seed", "threshold", "mechanism", "rotors"):
        if (value := getattr(options, name)) is not None:
            value = whole_option(value, f"--{name}") if name in ("seed", "threshold") else value
            if name in MODELS[options.model][1]:
                chosen[name] = value
            elif name != "seed":  # a seed does no harm, and lets one script run every model
                raise ValueError(f"--{name} does not apply to the model {options.model}")
    return chosen


def grow(options: Namespace) -> None:
    check_outputs(options, growths.MODELS[options.model])
    chosen, space = _model_options(options), read_space(options)
    mass = _read_mass(options, space)
    with terminal_progress(options.model):
        try:
            growth = MODELS[options.model][0](mass, space=space, method=options.method, **chosen)
        except TypeError as error:  # the table names its vertices in another way than the space
            if options.sources is None:
                raise
            raise ValueError(f"{options.sources}: {error}") from None
    deliver(growth, options)


def identity(options: Namespace) -> None:
    check_outputs(options, gk.Sandpile)
    graph = read_piece(options)
    with terminal_progress("identity"):
        pile = gk.SandpileGroup(graph, sinks=read_sinks(options, graph)).identity()
    deliver(pile, options)


def stabilize(options: Namespace) -> None:
    check_outputs(options, gk.Sandpile)
    graph = read_piece(options)
    sinks = read_sinks(options, graph)
    heights: Any = None
    if options.constant is not None:
        heights = parse_number(options.constant, "--constant")
    elif options.mass is not None:
        heights = {graph.origin: parse_number(options.mass, "--mass")}
        if isinstance(sinks, list) and graph.origin in sinks:
            raise ValueError("--mass goes on the origin, which is a sink; name others with --sinks")
    try:
        start = read_chips(options.sources, debts=True) if heights is None else heights
        pile = gk.Sandpile(graph, start, sinks=sinks)
    except TypeError as error:  # the table names its vertices in another way than the graph
        raise ValueError(f"{options.sources}: {error}") from None
    with terminal_progress("stabilize"):
        pile = pile.stabilize()
    deliver(pile, options)


def group(options: Namespace) -> None:
    graph = read_piece(options)
    found = gk.SandpileGroup(graph, sinks=read_sinks(options, graph))
    summary: dict[str, Any] = {"graph": repr(graph), "vertices": graph.num_vertices}
    with terminal_progress("group"):
        summary |= {"order": found.order(), "invariant_factors": found.invariant_factors()}
        with suppress(ValueError):
            summary["mean_height"] = str(found.mean_height())
    print_summary(summary, options)


def radius(options: Namespace) -> None:
    mass = whole_option(options.mass, "the mass")
    found = gk.exact.radius(mass)
    print(json.dumps({"mass": mass, "radius": found}) if options.json else found)


def reproduce(options: Namespace) -> None:
    require("matplotlib", "gasketry reproduce")
    from gasketry._reproduce import reproduce_all

    with terminal_progress("reproduce"):
        index = reproduce_all(options.folder, options.quick, options.only)
    print(f"wrote {index}")


def show(options: Namespace) -> None:
    result = gk.load(options.file)
    check_outputs(options, type(result))
    deliver(result, options)
