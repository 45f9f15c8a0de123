"""The viewer, in a real browser."""

import io
import os
import shutil
from urllib.parse import parse_qs, urlparse

import numpy as np
import pytest
from matplotlib.colors import to_hex, to_rgb
from PIL import Image
from playwright.sync_api import sync_playwright

import gasketry as gk
from gasketry._plots.colours import BLANK, HEIGHT_COLOURS
from gasketry._plots.scales import height_colours
from looking import new_axes

WIDTH, HEIGHT = 900, 600
HOSTILE = "</script><img src=x onerror='document.title=1'>"
RESULTS = {
    "gasket": lambda: gk.grow_sandpile(10**5),
    "two sides": lambda: gk.Sandpile(gk.Gasket(5, sides=2), 5).stabilize(),
    "rule": lambda: gk.grow_sandpile(900, space=gk.Fractal(["axy", "xbz", "yzc"], corners="abc")),
    "grid": lambda: gk.Sandpile(gk.graphs.grid(90, 70), {(9, 9): 10**17}).stabilize(),
    "line": lambda: gk.grow_sandpile(61, space="line"),
    "own": lambda: gk.Sandpile(
        gk.Graph.from_edges([(0, HOSTILE), (HOSTILE, 2), (2, 0)]), 3, sinks=[0]
    ).stabilize(),
    **{
        space: lambda space=space: gk.grow_sandpile(3000, space=space)
        for space in ("hanoi", "vicsek", "sg3", "pentagasket", "hexagonal", "carpet")
    },
}


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": WIDTH, "height": HEIGHT}, offline=True)
    page.set_default_timeout(20_000)
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    yield page
    page.close()
    assert errors == []


def after(page, action):
    """Wait for the frame that an action leads to."""
    page.evaluate("delete document.body?.dataset.frames")
    action()
    page.wait_for_function("document.body.dataset.frames")


def show(page, result, folder, **options):
    result.save(folder / "a.html", **options)
    after(page, lambda: page.goto((folder / "a.html").as_uri()))


def middle_colour(page, shift=0):
    script = "([x, y]) => [...picture.getContext('2d').getImageData(x, y, 1, 1).data]"
    return "#" + bytes(page.evaluate(script, [WIDTH // 2, HEIGHT // 2 + shift])[:3]).hex()


def address(page):
    page.wait_for_timeout(400)
    return {key: values[0] for key, values in parse_qs(urlparse(page.url).fragment).items()}


@pytest.mark.parametrize("name", RESULTS)
def test_a_vertex_shows_what_the_arrays_hold(page, name, tmp_path):
    result = RESULTS[name]()
    show(page, result, tmp_path)
    graph = result.graph
    for v in np.random.default_rng(1).permutation(np.flatnonzero(result.odometer))[:4]:
        x, y = graph.positions[v]
        after(page, lambda x=x, y=y: page.evaluate(f"location.hash = 'x={x}&y={y}&scale=900'"))
        page.mouse.move(WIDTH / 2, HEIGHT / 2 + 1), page.mouse.move(WIDTH / 2, HEIGHT / 2)
        lines = page.inner_text("#info").splitlines()
        assert lines[0] == str(graph.labels[v])
        assert lines[-2:] == [f"chips: {result.heights[v]}", f"topplings: {result.odometer[v]}"]
        assert middle_colour(page, 16) == to_hex(
            height_colours(result.heights.max())[result.heights[v]]
        )
    assert page.title() != "1" and page.locator("img").count() == 0


def test_a_new_address_is_not_overwritten(page, tmp_path):
    show(page, gk.grow_sandpile(3000), tmp_path)
    page.evaluate("""() => {
        const wait = setTimeout;
        setTimeout = (write) => wait(() => {
            setTimeout = wait, location.hash = 'x=1&y=2&scale=9';
            write();
        });
        onresize();
    }""")
    assert address(page)["scale"] == "9"


def test_the_faces_of_the_tetrahedron(page, tmp_path):
    show(page, pile := gk.grow_sandpile(3000, space="tetrahedron"), tmp_path)
    after(page, lambda: page.evaluate("location.hash = 'x=3&y=0&scale=90'"))
    page.mouse.move(WIDTH / 2, HEIGHT / 2)
    assert page.inner_text("#info").startswith(
        f"(3, 0, 0)\nchips: {pile.heights[pile.graph.index((3, 0, 0))]}"
    )


def test_moving_and_zooming(page, tmp_path):
    show(page, gk.grow_sandpile(10**6), tmp_path)
    assert "mean of chips" in page.get_attribute("#legend", "aria-label")
    first = address(page)
    page.mouse.move(300, 300)
    after(page, lambda: page.mouse.wheel(0, -250))
    page.mouse.dblclick(300, 300), page.keyboard.press("+")
    zoomed = address(page)
    assert float(zoomed["scale"]) == pytest.approx(6 * float(first["scale"]))
    page.mouse.down(), page.mouse.move(200, 300), page.mouse.up(), page.keyboard.press("ArrowRight")
    assert (float(address(page)["x"]) - float(zoomed["x"])) * float(
        zoomed["scale"]
    ) == pytest.approx(180)
    touch = page.context.new_cdp_session(page)
    for kind, gap in (("touchStart", 50), ("touchMove", 100), ("touchEnd", None)):
        points = [{"x": 300 + side * gap, "y": 300} for side in (-1, 1)] if gap else []
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    shared = address(page)
    assert float(shared["scale"]) == pytest.approx(2 * float(zoomed["scale"]))
    after(page, page.reload)
    assert address(page) == shared
    with page.expect_download() as download:
        page.click("#save")
    assert Image.open(download.value.path()).size == (WIDTH, HEIGHT)


def test_time_and_fields(page, tmp_path):
    show(page, gk.grow_idla(500, seed=1, space="square"), tmp_path)
    after(page, lambda: page.evaluate("location.hash = 'x=5&y=0&scale=9'"))
    late = middle_colour(page)
    after(page, lambda: page.fill("#time", "3"))
    assert middle_colour(page) == BLANK != late and address(page)["time"] == "3"
    after(page, lambda: page.select_option("#field", "heights"))
    assert middle_colour(page) == HEIGHT_COLOURS[1] and page.is_hidden("#time")


def test_a_notebook(page):
    page.set_content(gk.grow_rotor(50).view()._repr_html_())
    page.frames[1].wait_for_function("document.body.dataset.frames")
    assert "→ 0°" in page.frames[1].get_attribute("#legend", "aria-label")


def test_a_lattice_is_shrunk_by_area(page, tmp_path):
    stripes = gk.Sandpile(gk.graphs.grid(300, 1200), np.tile([0, 0, 3], (300, 400)))
    show(page, stripes, tmp_path)
    light, dark = (np.array(to_rgb(HEIGHT_COLOURS[k])) for k in (0, 3))
    for scale in (1 / 3, 1 / 12):
        after(page, lambda s=scale: page.evaluate(f"location.hash = 'x=601&y=-150&scale={s}'"))
        np.testing.assert_allclose(to_rgb(middle_colour(page)), (2 * light + dark) / 3, atol=0.03)
    assert page.get_attribute("#legend", "aria-label") == "chips, 0, 3"


def test_the_viewer_has_the_colours_of_the_picture(page, tmp_path):
    pile = gk.Sandpile(gk.graphs.grid(1, 3), [0, 17, 40])
    options = {"cmap": "magma", "vmin": 5, "vmax": 30, "title": "Mine"}
    show(page, pile, tmp_path, **options)
    (colours,) = pile.plot(ax=new_axes(), **options).images[0].get_array()
    for x, colour in enumerate(colours):
        after(page, lambda x=x: page.evaluate(f"location.hash = 'x={x}&y=0&scale=200'"))
        assert middle_colour(page, 40) == to_hex(colour / 255)
    assert page.title() == "Mine"


def test_the_panel_folds_on_a_narrow_screen(page, tmp_path):
    page.set_viewport_size({"width": 360, "height": 640})
    show(page, gk.grow_sandpile(300), tmp_path)
    assert page.is_hidden("#legend") and page.locator("#panel").bounding_box()["height"] < 80
    page.click("summary")
    assert page.is_visible("#legend")


def test_a_map_shows_where_the_view_is(page, tmp_path):
    show(page, gk.Sandpile(gk.graphs.grid(100, 100), 0), tmp_path)
    assert page.is_hidden("#map")
    after(page, lambda: page.evaluate("location.hash = 'x=80&y=-20&scale=60'"))
    pixels = np.asarray(Image.open(io.BytesIO(page.locator("#map").screenshot())).convert("RGB"))
    frame = np.argwhere(pixels[..., 0] < 50)  # all else is light
    assert frame.mean(axis=0) / len(pixels) == pytest.approx([0.22, 0.78], abs=0.03)
    page.click("#map", position={"x": 70, "y": 70})
    assert float(address(page)["x"]) == pytest.approx(49.5, abs=2)
