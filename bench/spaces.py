"""The other fractals and the lattices, beside the direct methods."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import gasketry as gk
from gasketry._geometry.spaces import named_space, piece_of
from gasketry._graph import graph_of
from tables import duration, ratio, table
from trials import Trial, trial

RULE = gk.Fractal(["axy", "xbz", "yzc"], corners="abc")
FRACTALS = (
    "gasket",
    "gasket as a rule",
    "sg3",
    "tetrahedron",
    "hanoi",
    "vicsek",
    "pentagasket",
    "sg5",
)
LATTICES = ("square", "hexagonal", "triangular", "carpet")
MODELS = {
    "sandpile": gk.grow_sandpile,
    "divisible": gk.grow_divisible,
    "rotors": gk.grow_rotor,
    "IDLA": gk.grow_idla,
}
LIMIT = 30


def timed(call: Callable[[], Any]) -> Trial:
    return trial(lambda: call, LIMIT)


def grown(model: str, mass: Any, space: str, method: str = "auto") -> Trial:
    def call() -> gk.Growth:
        growth = MODELS[model](mass, space=RULE if "rule" in space else space, method=method)
        getattr(growth, "odometer" if model == "rotors" else "heights")
        return growth

    return timed(call)


def most_bytes(trials: list[Trial]) -> str:
    return f"{np.nanmax([found.peak / found.vertices for found in trials]):.0f}"


def growth_table(title: str, spaces: tuple[str, ...], mass: int, small: dict[str, int]) -> str:
    """The direct method gets a `small` mass of each model."""
    rows = []
    for space in spaces:
        trials, cells = [grown(model, mass, space) for model in MODELS], []
        for model, found in zip(MODELS, trials, strict=True):
            direct, fast = (
                grown(model, small[model], space, way).seconds for way in ("direct", "auto")
            )
            gain = ratio(direct / fast) or ("over " + ratio(LIMIT / fast)) * math.isfinite(fast)
            cells.append(duration(found.seconds) + f" ({gain})" * bool(gain))
        rows.append([space, *cells, most_bytes(trials)])
    head = [f"{model} (at {small[model]:,})" for model in MODELS]
    return table(
        f"{title}: mass {mass:,} (and the gain on the direct method)",
        ["Space", *head, "Most bytes a vertex"],
        rows,
    )


def identity_table() -> str:
    rows = []
    for space in FRACTALS:
        name = space.removesuffix(" as a rule")
        top = named_space(name).level_for(700_000)
        pieces = [
            RULE.graph(n) if "rule" in space else graph_of(piece_of(name, n))
            for n in range(top - 2, top + 1)
        ]
        trials = [timed(gk.SandpileGroup(piece).identity) for piece in pieces]
        cells = [
            f"{p.num_vertices:,}: {duration(t.seconds)}"
            for p, t in zip(pieces, trials, strict=True)
        ]
        *_, before, last = (found for found in trials if math.isfinite(found.seconds))
        growth = last.seconds / last.vertices / (before.seconds / before.vertices)
        rows.append([space, *cells, ratio(growth), most_bytes([last])])
    head = ["Space", *["Vertices: time"] * 3, "Last growth of the time a vertex", "Bytes a vertex"]
    return table("The identity on fractals", head, rows)


def lattice_table() -> str:
    noise = np.random.default_rng(1).integers(3, 6, (512, 512))
    trials = {
        "identity of a 512×512 grid": timed(gk.SandpileGroup(gk.graphs.grid(512, 512)).identity),
        "identity of a 1,021×769 grid": timed(gk.SandpileGroup(gk.graphs.grid(1021, 769)).identity),
        "random 3s to 5s on a 512×512 grid": timed(
            gk.Sandpile(gk.graphs.grid(512, 512), noise).stabilize
        ),
        "4·10⁶ chips on Z²": grown("sandpile", 4 * 10**6, "square"),
        "10⁶ chips on Z² in two heaps, with no symmetry": grown(
            "sandpile", {(0, 0): 500_000, (97, 31): 500_000}, "square"
        ),
        "10⁵ chips on the carpet": grown("sandpile", 10**5, "carpet"),
        "the same, direct": grown("sandpile", 10**5, "carpet", "direct"),
        "10⁶ chips on the carpet": trial(
            lambda: partial(gk.grow_sandpile, 10**6, space="carpet"), 90
        ),
    }
    rows = [
        [task, duration(found.seconds), most_bytes([found]) if found.peak > 0 else ""]
        for task, found in trials.items()
    ]
    return table("More on lattices", ["Task", "Time", "Bytes a vertex"], rows)


def fractal_tables() -> str:
    small = {"sandpile": 10_000, "divisible": 500, "rotors": 5000, "IDLA": 5000}
    return "\n".join([growth_table("Fractals", FRACTALS, 500_000, small), identity_table()])


def lattice_tables() -> str:
    small = {"sandpile": 30_000, "divisible": 5000, "rotors": 20_000, "IDLA": 20_000}
    return "\n".join([growth_table("Lattices", LATTICES, 2**20, small), lattice_table()])
