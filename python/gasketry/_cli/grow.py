"""The command `grow`."""

from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

import gasketry as gk
from gasketry._cli.numbers import parse_number
from gasketry._cli.options import add_command, terminal_progress, whole_option
from gasketry._cli.outputs import add_results, check_outputs
from gasketry._cli.random_rules import add_random_rule, read_random_rule
from gasketry._cli.spaces import add_space, read_space
from gasketry._cli.summary import deliver
from gasketry._core.job import MAX_COUNT
from gasketry._files.readers import read_chips
from gasketry._geometry.mechanism import NAMED as MECHANISMS
from gasketry._geometry.mechanism import STARTS as ROTOR_STARTS
from gasketry._models import growth as growths
from gasketry._space import Where, as_space
from gasketry._util import checks
from gasketry._util.checks import METHODS

# Each model's function, and its own options but for those of `read_random_rule`.
MODELS: dict[str, tuple[Callable[..., gk.Growth], tuple[str, ...]]] = {
    "sandpile": (gk.grow_sandpile, ("background",)),
    "divisible": (gk.grow_divisible, ()),
    "rotor": (gk.grow_rotor, ("seed", "mechanism", "rotors")),
    "idla": (gk.grow_idla, ("seed",)),
    "manna": (gk.grow_manna, ("seed",)),
    "activated": (gk.grow_activated, ("seed",)),
    "oil-water": (gk.grow_oil_water, ("seed",)),
}


def declare(parsers: Any) -> None:
    parser = add_command(
        parsers,
        "grow",
        grow,
        "grow a cluster",
        'sandpile --mass "4*3^10-2" -o pile.png',
        "idla --radius 64 --seed 1 -o growth.gif",
        "rotor --sources sources.csv --space carpet --json",
    )
    parser.add_argument("model", choices=MODELS, metavar="MODEL", help=", ".join(MODELS))
    start = parser.add_mutually_exclusive_group(required=True)
    start.add_argument(
        "--mass", metavar="M", help="the mass at the origin: 236194, 236,194, 1e6 or 4*3^10-2"
    )
    start.add_argument("--radius", metavar="R", help="as much mass as the ball B(R) has vertices")
    start.add_argument(
        "--sources", type=Path, metavar="FILE", help="a table of i, j, chips or of address, chips"
    )
    add_space(parser)
    parser.add_argument(
        "--seed", metavar="N", help="for random models (default: drawn and printed)"
    )
    parser.add_argument(
        "--method", choices=METHODS, default="auto", help="direct follows the definition"
    )
    parser.add_argument(
        "--background",
        metavar="H",
        help="sandpile only: the height of every vertex at first (default: 0)",
    )
    parser.add_argument("--mechanism", choices=MECHANISMS, help="rotor only (default: ccw)")
    parser.add_argument("--rotors", choices=ROTOR_STARTS, help="rotor only (default: aligned)")
    add_random_rule(parser)
    add_results(parser, ".png, .svg, .pdf, .html, .gif, .npz, .csv")


def _read_mass(options: Namespace, space: Where) -> Any:
    if options.sources is not None:
        return read_chips(options.sources, debts=options.model == "divisible")
    if options.mass is not None:
        return parse_number(options.mass, "--mass")
    radius = checks.whole_array([whole_option(options.radius, "--radius")], "--radius")
    return int(as_space(space).ball_sizes(radius)[0])


def _model_options(options: Namespace) -> dict[str, Any]:
    chosen = read_random_rule(options)
    for name in ("seed", "background", "mechanism", "rotors"):
        if (value := getattr(options, name)) is not None:
            if name == "background":
                value = whole_option(value, "--background", -MAX_COUNT)
            elif name == "seed":
                value = whole_option(value, "--seed")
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
