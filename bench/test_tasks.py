"""Single tasks. Those with several ways are compared with the first way."""

import shutil
from functools import partial

import numpy as np
import pytest
from distributed import Client, LocalCluster
from playwright.sync_api import sync_playwright

import gasketry as gk
import peers
from gasketry._core.context import using
from jobs import JOBS, random_pile

METHODS = ("auto", "direct")
GROWTHS = (gk.grow_sandpile, gk.grow_divisible, gk.grow_rotor, gk.grow_idla)


def model(grow):
    return grow.__name__.removeprefix("grow_")


@pytest.mark.parametrize("way", ["vector", "plain", "two threads"])
@pytest.mark.parametrize("name, level", [("sandpile, heights", 15), ("random 3s and 5s", 13)])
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


@pytest.mark.parametrize("name, level", [("square", 500), ("hanoi", 13), ("sg3", 8)])
def test_building(measure, name, level):
    build = partial(getattr(gk.graphs, name), level)
    task = f"building `{name}({level})`, {build().num_vertices:,} vertices"
    measure(lambda: build().degrees, task, "auto")


@pytest.mark.parametrize("method", METHODS[::-1])
def test_little_to_topple(measure, method):
    pile = gk.Sandpile(gk.Gasket(12), {(64, 0): 300})
    measure(partial(pile.stabilize, method=method), "300 chips on level 12", method, rounds=30)


def test_picture(measure, tmp_path):
    draw = lambda: gk.grow_sandpile(11 * 3**14).save(tmp_path / "a.png")  # noqa: E731
    measure(draw, "growing and drawing level 15", "auto", rounds=2)


@pytest.mark.parametrize("level", [13, 15])
@pytest.mark.parametrize("task", ["opening", "20 frames of panning"])
def test_viewer(measure, tmp_path, task, level):
    gk.grow_sandpile(11 * 3 ** (level - 1)).save(path := tmp_path / "a.html")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()

        def load():
            page.goto("about:blank"), page.goto(path.as_uri())
            page.wait_for_function("document.body.dataset.frames")

        load()
        pan = """async () => { for (let k = 0; k < 20; k++) {
            const key = k % 2 ? "ArrowUp" : "ArrowDown";
            document.dispatchEvent(new KeyboardEvent("keydown", {key}));
            await new Promise(requestAnimationFrame);
        } }"""
        name = f"the viewer at level {level} ({path.stat().st_size / 1e6:.2f} MB), {task}"
        measure(load if task == "opening" else partial(page.evaluate, pan), name, "auto")


@pytest.mark.parametrize("edges", [10**6, 10**7])
def test_reading(measure, tmp_path, edges):
    ends = np.random.default_rng(1).integers(edges // 10, size=(edges, 2)).tolist()
    (path := tmp_path / "edges.txt").write_text("".join(f"{a} {b}\n" for a, b in ends))
    measure(partial(gk.read_graph, path), f"reading {edges:,} edges", "auto", rounds=1)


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
