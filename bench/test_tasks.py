"""Single tasks. Those with several ways are compared with the first way."""

from functools import partial

import numpy as np
import pytest
from distributed import Client, LocalCluster

import gasketry as gk
import peers
from gasketry._core.context import using
from jobs import JOBS, random_pile

METHODS = ("auto", "direct")
GROWTHS = (gk.grow_sandpile, gk.grow_divisible, gk.grow_rotor, gk.grow_idla)


def model(grow):
    return grow.__name__.removeprefix("grow_")


@pytest.mark.parametrize("way", ["vector", "plain", "two threads"])
@pytest.mark.parametrize("name, level", [("sandpile, heights", 15), ("random 3s and 5s", 12)])
def test_paths(measure, name, level, way):
    call = JOBS[name].prepare(level, JOBS[name].variants[-2], "auto")
    with using(plain=way == "plain", threads=1 + (way == "two threads")):
        measure(call, f"{name}, level {level}", way, rounds=2)


@pytest.mark.parametrize("method", METHODS)
def test_avalanches(measure, method):
    call = partial(gk.SandpileGroup(gk.Gasket(8)).avalanches, 3000, seed=1, method=method)
    measure(call, "3,000 avalanches, level 8", method)


@pytest.mark.parametrize("radius", [160, 1024])
def test_random_ball(measure, radius):
    graph = gk.Gasket(10)
    ball = list(map(tuple, graph.coords[graph.ball(radius)].tolist()))
    mass = dict(zip(ball, np.random.default_rng(1).choice([3, 5], len(ball)).tolist(), strict=True))
    measure(
        partial(gk.grow_sandpile, mass),
        f"3s and 5s on the ball of radius {radius:,}",
        "auto",
        rounds=2,
    )


@pytest.mark.parametrize("way", ["corner", "three sources"])
@pytest.mark.parametrize("grow", GROWTHS[1:])
def test_sources(measure, grow, way):
    mass = 90_000 if way == "corner" else dict.fromkeys([(0, 0), (256, 256), (0, 700)], 30_000)
    measure(partial(grow, mass), f"{model(grow)}, mass 90,000", way, rounds=10)


def test_nearly_constant_start(measure):
    graph = gk.Gasket(10)
    heights = 4 + (np.random.default_rng(1).random(graph.num_vertices) < 0.05)
    heights[-2:] = 0
    measure(gk.Sandpile(graph, heights).stabilize, "4s with 5% of 5s, level 10", "auto", rounds=1)


@pytest.mark.parametrize(
    "task, level", [("order", 10), ("invariant_factors", 6), ("invariant_factors", 15)]
)
def test_algebra(measure, task, level):
    measure(getattr(gk.SandpileGroup(gk.Gasket(level)), task), f"`{task}()`, level {level}", "auto")


@pytest.mark.parametrize("way", ["Gasket", "plain graph"])
def test_general_queue(measure, way):
    pile = random_pile(7, 1)
    graph = pile.graph if way == "Gasket" else gk.Graph.from_networkx(pile.graph.to_networkx())
    pile = gk.Sandpile(graph, pile.heights, sinks=[(0, 128), (128, 0)])
    measure(partial(pile.stabilize, method="direct"), "the queue, level 7", way)


@pytest.mark.parametrize("way", [*METHODS, "NumPy sweep"])
def test_square_sandpile(measure, way):
    expected = gk.grow_sandpile(10**5, space="square")
    task = "sandpile of 10⁵ on the square lattice"
    if way in METHODS:
        heights = measure(
            lambda: gk.grow_sandpile(10**5, space="square", method=way).heights, task, way
        )
    else:
        radius = expected.graph.level
        grid = measure(partial(peers.square_sweep, 10**5, radius), task, way)
        heights = grid[tuple(expected.graph.coords.T + radius)]
    np.testing.assert_array_equal(heights, expected.heights)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("space", ["square", "carpet"])
def test_rotors_elsewhere(measure, space, method):
    call = lambda: gk.grow_rotor(10**5, space=space, method=method).odometer  # noqa: E731
    measure(
        call,
        f"rotors of 10⁵ on `{space}`, with odometer",
        method,
        rounds=1 + 2 * (method == "auto"),
    )


@pytest.mark.parametrize("name, level", [("square", 500), ("hanoi", 13), ("sg3", 8)])
def test_building(measure, name, level):
    build = partial(getattr(gk.graphs, name), level)
    measure(build, f"building `{name}({level})`, {build().num_vertices:,} vertices", "auto")


def test_picture(measure, tmp_path):
    measure(
        lambda: gk.grow_sandpile(11 * 3**12).save(tmp_path / "a.png"),
        "growing and drawing level 13",
        "auto",
    )


@pytest.mark.parametrize("grow", GROWTHS)
def test_tiny(measure, grow):
    measure(partial(grow, 10), f"{model(grow)}, mass 10", "auto", rounds=2000)


@pytest.mark.parametrize("workers", [2, 1])
@pytest.mark.parametrize("radius", [256, 1024])
def test_ensemble(measure, radius, workers):
    call = partial(gk.experiments.fluctuations, "idla", radii=range(1, radius + 1), workers=workers)
    way = "two threads" if workers == 2 else "one thread"
    measure(call, f"1,000 IDLA runs to radius {radius:,}", way, rounds=3 if radius < 1000 else 1)


@pytest.mark.parametrize("way", ["two threads", "Dask, two workers"])
def test_dask(measure, way):
    call = partial(gk.experiments.fluctuations, "idla", radii=range(1, 1025), runs=6000, workers=2)
    task = "6,000 IDLA runs to radius 1,024"
    if way == "two threads":
        measure(call, task, way, rounds=1)
        return
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster) as client,
    ):
        measure(partial(call, executor=client), task, way, rounds=1)
