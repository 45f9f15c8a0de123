"""Colour scales, the options of all pictures, titles and fonts."""

import matplotlib
import networkx
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.collections import QuadMesh
from matplotlib.colors import to_rgb
from PIL import Image

import gasketry as gk
from gasketry._cli import main
from gasketry._plots.colours import HEIGHT_RAMP
from gasketry._plots.scales import rgba_of
from looking import HEIGHTS, legend_of, linear, luminance, new_axes, title_of

# How linear red, green and blue look without one kind of cone: Machado, Oliveira and Fernandes,
# "A physiologically-based model for simulation of color vision deficiency" (2009).
VISIONS = {
    "usual": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritan": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
THINGS = {
    "growth": lambda: gk.grow_sandpile(40),
    "pile": lambda: gk.Sandpile(gk.graphs.grid(4, 4), 2),
    "avalanches": lambda: gk.SandpileGroup(gk.Gasket(2)).avalanches(50, seed=1),
    "fluctuations": lambda: gk.experiments.fluctuations("idla", radii=[2, 4], runs=3, seed=1),
    "covariance": lambda: gk.experiments.height_covariance(4, runs=5),
}


def identity(graph, **options):
    return gk.SandpileGroup(graph, **options).identity()


def bar_of(ax):
    """The function from a value to its colour."""
    (mesh,) = [part for part in ax.figure.axes[1].collections if isinstance(part, QuadMesh)]
    return lambda value: mesh.to_rgba(value)[:3]


def test_the_means_the_legend_and_the_magnified_box_share_a_scale():
    graph = gk.Gasket(9)
    heights = np.random.default_rng(1).integers(0, 4, graph.num_vertices)
    ax = gk.Sandpile(graph, heights).plot(ax=new_axes())
    legend, bar = legend_of(ax), bar_of(ax)
    for height, colour in enumerate(HEIGHTS / 255):
        assert legend[str(height)] == pytest.approx(colour)
        assert bar(height) == pytest.approx(colour, abs=0.02)
    magnified = ax.child_axes[0].collections[1].get_facecolors()[:, :3]
    np.testing.assert_allclose(np.unique(magnified, axis=0), np.unique(HEIGHTS / 255, axis=0))
    level = int(ax.figure.axes[1].get_xlabel().split()[-1])
    means = graph.cell_means(heights, level)[1:100]
    cells = ax.collections[0].get_facecolors()[1:100, :3]
    np.testing.assert_allclose(cells, [bar(mean) for mean in means], atol=0.02)


@pytest.mark.parametrize("vision", VISIONS)
def test_more_chips_look_darker_to_everyone(vision):
    seen = np.clip(linear(rgba_of(HEIGHT_RAMP)[:, :3]) @ np.transpose(VISIONS[vision]), 0, 1)
    lightness = 116 * np.cbrt(seen @ [0.2126, 0.7152, 0.0722]) - 16  # L* of CIELAB
    assert np.diff(lightness).max() < -3 and np.diff(lightness[::3]).max() < -14


def test_the_four_rotors_differ_in_grey():
    legend = legend_of(gk.grow_rotor(200, space="square").plot(ax=new_axes()))
    greys = np.sort([luminance(colour) for name, colour in legend.items() if "°" in name])
    assert len(greys) == 4 and np.diff(greys).min() > 0.15


def test_a_large_fractal_need_not_be_averaged():
    graph = gk.Gasket(9)
    pile = gk.Sandpile(graph, 3 * (np.arange(graph.num_vertices) % 2))
    assert "mean of chips" in pile.plot(ax=new_axes()).figure.axes[1].get_xlabel()
    ax = pile.plot(ax=new_axes(), average=False)
    pixels = np.asarray(ax.images[0].get_array())
    shares = (pixels[pixels[..., 3] > 0][:, :3] - 1.0 * HEIGHTS[0]) / (
        1.0 * HEIGHTS[3] - HEIGHTS[0]
    )
    assert len(ax.figure.axes) == 1
    assert np.count_nonzero(np.ptp(shares, axis=1) > 0.03) <= 2  # mixes of the two, but at sinks


@pytest.mark.parametrize("cmap", [None, "viridis"])
@pytest.mark.parametrize("vmax", [5, 50])
def test_two_piles_can_share_a_scale(cmap, vmax):
    def colour_of_two(other, **limits):
        pile = gk.Sandpile(gk.graphs.grid(1, 2), [2, other])
        return pile.plot(ax=new_axes(), cmap=cmap, **limits).images[0].get_array()[0, 0].tolist()

    assert colour_of_two(1) != colour_of_two(90)
    assert colour_of_two(1, vmin=0, vmax=vmax) == colour_of_two(90, vmin=0, vmax=vmax)


def test_zeros_and_ones_span_the_scale():
    legend = legend_of(gk.graphs.grid(1, 2).plot([0, 1], ax=new_axes()))
    np.testing.assert_allclose([legend["0"], legend["1"]], HEIGHTS[[0, 3]] / 255)


def test_the_legend_says_that_values_go_beyond_the_scale():
    ax = gk.Sandpile(gk.graphs.grid(1, 3), [0, 2, 9]).plot(ax=new_axes(), vmin=1, vmax=3)
    assert list(legend_of(ax)) == ["≤ 1", "2", "≥ 3"]


@pytest.mark.parametrize("name", THINGS)
def test_every_result_takes_the_options(name, tmp_path):
    options = {"cmap": ["#123456"] * 3, "vmin": 0.001, "vmax": 9, "title": "My own"}
    THINGS[name]().save(tmp_path / "a.svg", average=False, **options)
    ax = THINGS[name]().plot(ax=new_axes(), **options)
    page = (tmp_path / "a.svg").read_text("utf-8")
    assert ax.get_title() == "My own" and "My own" in page
    if ax.images:
        assert bar_of(ax)(1) == pytest.approx(to_rgb("#123456"))
    assert (0.001, 9) in (
        ax.get_ylim(),
        ax.figure.axes[-1].get_xlim(),
        ax.figure.axes[-1].get_ylim(),
    )


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"cmap": "no such"}, ValueError),
        ({"cmap": []}, ValueError),
        ({"vmin": 3, "vmax": 3}, ValueError),
        ({"vmax": float("nan")}, ValueError),
        ({"title": 5}, TypeError),
        ({"average": 0}, ValueError),
    ],
    ids=str,
)
def test_a_bad_option_leaves_no_file(options, error, tmp_path):
    for name in ("a.png", "a.html"):
        with pytest.raises(error, match=next(iter(options))):
            THINGS["pile"]().save(tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_the_options_on_the_command_line(tmp_path):
    flags = ["--cmap", "black,blue", "--vmin", "0", "--vmax", "6", "--title", "Mine", "--size=300"]
    assert main(["identity", "--grid", "30x30", *flags, "--no-average", f"-o{tmp_path}/a.png"]) == 0
    options = {"cmap": ["black", "blue"], "vmin": 0, "vmax": 6, "title": "Mine", "size": 300}
    identity(gk.graphs.grid(30, 30)).save(tmp_path / "b.png", **options)
    assert (tmp_path / "a.png").read_bytes() == (tmp_path / "b.png").read_bytes()
    assert (np.asarray(Image.open(tmp_path / "a.png")) == [0, 0, 85, 255]).all(axis=2).sum() > 999


def test_an_animation_takes_a_colour_map(tmp_path):
    gk.grow_sandpile(2).save(tmp_path / "a.gif", cmap=["#00ff00"], title="")
    with Image.open(tmp_path / "a.gif") as image:
        assert (np.asarray(image.convert("RGB")) == [0, 255, 0]).all(axis=2).any()


TITLES = {
    "Identity of the 9 × 12 grid": lambda: identity(gk.graphs.grid(9, 12)),
    "Identity of the 4 × 4 torus": lambda: identity(gk.graphs.grid(4, 4, periodic=True)),
    "Identity of the level-2 Sierpinski gasket": lambda: identity(gk.Gasket(2)),
    "Sandpile on the level-1 Sierpinski gasket, with the sink at the origin": lambda: gk.Sandpile(
        gk.Gasket(1), 1, sinks="o"
    ),
    "Sandpile on a graph with 5 vertices": lambda: gk.Sandpile(
        gk.Graph.from_networkx(networkx.path_graph(5)), 1, sinks=[0]
    ),
    "IDLA on the square lattice, mass 1,000": lambda: gk.grow_idla(1000, space="square"),
    "Divisible sandpile on the Vicsek tree, mass 2.5": lambda: gk.grow_divisible(
        2.5, space="vicsek"
    ),
    "The level-1 Sierpinski carpet": lambda: gk.graphs.carpet(1),
    "IDLA on the Sierpinski gasket 3 runs; bands are two standard errors": THINGS["fluctuations"],
}


@pytest.mark.parametrize("title", TITLES)
def test_titles_are_plain_words(title):
    assert title_of(TITLES[title]().plot(ax=new_axes())) == title


def test_pdfs_have_truetype_fonts_and_the_settings_stay(tmp_path):
    with matplotlib.rc_context({"pdf.fonttype": 3}):
        pyplot.close(pyplot.figure())  # pyplot itself settles its backend on first use
        before = dict(matplotlib.rcParams)
        THINGS["covariance"]().save(tmp_path / "a.pdf")  # it has mathematics too
        THINGS["growth"]().plot()
        pyplot.savefig(tmp_path / "b.pdf")
        pyplot.close()
        assert dict(matplotlib.rcParams) == before
    for path in tmp_path.iterdir():
        assert b"/Type3" not in path.read_bytes() and b"/FontFile2" in path.read_bytes()


def test_a_few_values_among_nans_show_in_the_means():
    graph = gk.Gasket(9)
    x, y = graph.positions.T
    ax = graph.plot(np.where(y == 0, x, np.nan), ax=new_axes(), average=5, cmap="gray")
    cells = ax.collections[0].get_facecolors()[:, :3]
    shown = cells[np.abs(cells - legend_of(ax)["no value"]).max(axis=1) > 1e-6]
    np.testing.assert_allclose(np.sort(shown[:, 0]), (np.arange(16) + 0.5) / 16, atol=0.01)
