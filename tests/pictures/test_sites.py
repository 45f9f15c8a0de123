"""A lattice's picture holds the value of each site."""

import base64
import io
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from PIL import Image

import gasketry as gk
from gasketry._plots.images import resample
from looking import HEIGHTS, legend_of, new_axes, rendered, title_of


def noise(*shape, **options):
    """A pile on a grid, and its heights in the grid's shape."""
    heights = np.random.default_rng(1).integers(0, 4, shape)
    return gk.Sandpile(gk.graphs.grid(*shape, **options), heights), heights


def image_of(ax):
    (image,) = ax.images
    return np.asarray(image.get_array())[..., :3]


def colour_at(ax, points):
    """What the image holds at these points of the plane."""
    (left, right, bottom, top), image = ax.images[0].get_extent(), image_of(ax)
    rows = (top - points[:, 1]) / (top - bottom) * image.shape[0]
    columns = (points[:, 0] - left) / (right - left) * image.shape[1]
    return image[rows.astype(int), columns.astype(int)]


@pytest.mark.parametrize(
    "shape", [(97, 131), (900, 900), pytest.param((40, 4096), marks=pytest.mark.slow)], ids=str
)
def test_a_saved_site_has_a_whole_number_of_pixels(shape, tmp_path):
    pile, heights = noise(*shape)
    pile.save(tmp_path / "a.png")
    pixels = np.asarray(Image.open(tmp_path / "a.png").convert("RGBA"))
    palette = np.pad(HEIGHTS, ((0, 0), (0, 1)), constant_values=255).view(np.uint32)
    is_site = np.isin(pixels.view(np.uint32)[..., 0], palette)
    rows = np.flatnonzero(is_site.mean(axis=1) > 0.5)  # the legend's swatches are narrower
    columns = np.flatnonzero(is_site[rows].all(axis=0))
    side = len(rows) // shape[0]
    expected = HEIGHTS[heights].repeat(side, axis=0).repeat(side, axis=1)
    assert side >= 1 and np.array_equal(pixels[np.ix_(rows, columns)][..., :3], expected)


def test_a_vector_file_holds_every_site(tmp_path):
    pile, heights = noise(1300, 90)
    pile.save(tmp_path / "a.svg")
    (data,) = re.findall(r'base64,([^"]+)"', (tmp_path / "a.svg").read_text("utf-8"))
    image = np.asarray(Image.open(io.BytesIO(base64.b64decode(data))))
    assert np.array_equal(image[..., :3], HEIGHTS[heights])


def test_few_pixels_mix_the_colours_and_more_show_the_sites():
    stripes = gk.Sandpile(gk.graphs.grid(600, 600), np.tile([0, 0, 3], (600, 200)))
    figure = Figure(figsize=(2, 2), dpi=50)
    stripes.plot(ax=figure.add_axes((0, 0, 1, 1)), legend=False)
    mixed = (2.0 * HEIGHTS[0] + HEIGHTS[3]) / 3  # which is not the colour of the mean, 1 chip
    assert np.abs(rendered(figure)[20:80, 20:80] - mixed).max() < 12
    figure.set_dpi(400)
    seen = np.unique(rendered(figure)[400, 100:700], axis=0)
    assert sorted(seen.tolist()) == sorted(HEIGHTS[[0, 3]].tolist())


@given(st.integers(1, 24), st.integers(1, 24), st.data())
def test_shrinking_is_by_area(rows, columns, data):
    height, width = data.draw(st.integers(1, rows)), data.draw(st.integers(1, columns))
    image = np.random.default_rng(rows).integers(0, 256, (rows, columns, 4), np.uint8)
    image[..., 3] = 255
    found = resample(image, np.linspace(0, rows, height + 1), np.linspace(0, columns, width + 1))
    fine = image.repeat(height, axis=0).repeat(width, axis=1)
    assert np.abs(found - fine.reshape(height, rows, width, columns, 4).mean((1, 3))).max() < 1.01


@pytest.mark.parametrize("space", ["square", "triangular", "hexagonal", "carpet"])
def test_each_site_lies_at_its_position(space):
    growth = gk.grow_sandpile({(0, 0): 5000, (1, 0): 900}, space=space)
    ax = growth.plot(ax=new_axes())
    legend, shown = legend_of(ax), growth.cluster
    expected = [legend[str(height)] for height in growth.heights[shown]]
    np.testing.assert_allclose(colour_at(ax, growth.graph.positions[shown]) / 255, expected)


def test_a_rotor_has_the_colour_of_its_direction():
    growth = gk.grow_rotor(20_000, space="square")
    ax, fired = growth.plot(ax=new_axes()), np.flatnonzero(growth.fired)
    points, legend = growth.graph.positions, legend_of(ax)
    steps = points[growth.stacks[fired, (growth.odometer[fired] - 1) % 4]] - points[fired]
    names = {(1, 0): "→ 0°", (0, 1): "↑ 90°", (-1, 0): "← 180°", (0, -1): "↓ 270°"}
    expected = [legend[names[tuple(step)]] for step in steps.tolist()]
    np.testing.assert_allclose(colour_at(ax, points[fired]) / 255, expected)


def test_means_are_an_option():
    pile, heights = noise(60, 90)
    ax = pile.plot(ax=new_axes(), average=30, cmap="gray")
    means = heights.reshape(2, 30, 3, 30).mean(axis=(1, 3))
    np.testing.assert_allclose(image_of(ax)[::30, ::30, 0] / 255, means / 3, atol=0.01)
    assert ax.figure.axes[1].get_xlabel() == "mean of chips on blocks of 30 × 30 sites"


def test_a_box_shows_its_middle_layer():
    pile, heights = noise(30, 40, 7)
    ax = pile.plot(ax=new_axes())
    assert np.array_equal(image_of(ax), HEIGHTS[heights[:, :, 3]])
    assert title_of(ax) == "Sandpile on the 30 × 40 × 7 grid, layer 3"


def test_a_growth_in_space_shows_the_layer_of_its_source():
    growth = gk.grow_sandpile({(1, 0, -2): 3000, (0, 3, 1): 50}, space="cubic")
    ax, coords = growth.plot(ax=new_axes()), growth.graph.coords
    legend, shown = legend_of(ax), growth.cluster & (coords[:, 2] == -2)
    expected = [legend[str(height)] for height in growth.heights[shown]]
    np.testing.assert_allclose(colour_at(ax, coords[shown]) / 255, expected)
    assert title_of(ax).endswith("layer −2")


def test_a_torus_shows_its_sink():
    pile, heights = noise(20, 30, periodic=True)
    ax, expected = pile.plot(ax=new_axes()), HEIGHTS[heights] / 255
    expected[0, 0] = to_rgb(legend_of(ax)["sink"])
    np.testing.assert_allclose(image_of(ax) / 255, expected)
