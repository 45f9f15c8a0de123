from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver
from PIL import Image

import gasketry as gk
from gasketry._cli import main
from gasketry._graph import geometry_of
from gasketry._plots.colours import HEIGHT_COLOURS
from gasketry._plots.painting import extent_of
from gasketry._plots.scene import Panel
from samples import SAMPLES
from support import DETERMINISTIC, LATTICES, SPACES


@pytest.fixture
def ax():
    return Figure().add_subplot()


def test_a_small_pile_is_dots_and_edges(ax):
    pile = gk.grow_sandpile(34)
    assert pile.plot(ax=ax) is ax and not ax.images
    edges, dots = ax.collections
    assert len(edges.get_segments()) == 27
    np.testing.assert_allclose(dots.get_offsets(), pile.graph.positions)
    np.testing.assert_allclose(
        dots.get_facecolors()[:, :3], [to_rgb(HEIGHT_COLOURS[h]) for h in pile.heights]
    )
    assert [text.get_text() for text in ax.get_legend().texts] == ["0", "1", "2", "3", "source"]


def test_a_grid_has_a_square_for_each_vertex(ax):
    pile = gk.SandpileGroup(gk.graphs.grid(40, 60)).identity()
    (image,) = pile.plot(ax=ax).images
    expected = np.rint(255 * np.array([to_rgb(colour) for colour in HEIGHT_COLOURS]))[pile.heights]
    np.testing.assert_array_equal(image.get_array()[:, :, :3], expected.reshape(40, 60, 3))


def test_many_vertices_show_the_mean_of_their_values(ax):
    pile = gk.Sandpile(gk.Gasket(10), {(0, 0): 10**6}).stabilize()
    (cells,) = pile.plot(ax=ax, average=6, cmap="gray").collections
    bar = ax.figure.axes[1]
    assert bar.get_xlabel() == "mean of chips on cells of level 6"
    shades = np.interp(pile.graph.cell_means(pile.heights, 6), bar.get_xlim(), (0, 1))
    np.testing.assert_allclose(cells.get_facecolors()[:, 0], shades, atol=0.02)
    assert len(ax.child_axes) == 1 and "sink" in [text.get_text() for text in ax.get_legend().texts]


def test_a_cell_and_ones_own_values(ax):
    graph = gk.Gasket(4)
    values = np.arange(graph.num_vertices) % 2
    graph.plot(values, ax=ax, cell="12", cmap=["black", "white"], legend=False)
    np.testing.assert_array_equal(
        ax.collections[1].get_facecolors()[:, 0], values[graph.cell("12")]
    )
    assert ax.get_legend() is None


def test_arrows_point_where_the_last_chip_went(ax):
    growth = gk.grow_rotor(40, rotors="random", seed=1)
    (arrows,) = [part for part in growth.plot(ax=ax).collections if isinstance(part, Quiver)]
    fired = np.flatnonzero(growth.fired)
    targets = growth.stacks[fired, (growth.odometer[fired] - 1) % growth.graph.degrees[fired]]
    steps = growth.graph.positions[targets] - growth.graph.positions[fired]
    np.testing.assert_allclose(np.stack([arrows.U, arrows.V], axis=1), 0.62 * steps)
    assert f"outer radius {growth.outradius}" in [text.get_text() for text in ax.get_legend().texts]


@pytest.mark.parametrize("space", [*SPACES, "simplex4", gk.Fractal(["ax", "xb"], corners="ab")])
def test_every_model_on_every_space(space):
    for grow, mass in zip((*DETERMINISTIC, gk.grow_idla), (9000, 0.5, 9000, 40), strict=True):
        ax = Figure(figsize=(1.5, 1.5)).add_subplot()
        grow(mass, space=space).plot(ax=ax)
        assert (ax.images or ax.collections) and ax.get_legend().texts


def test_picture_options(tmp_path, capsys):
    command = ["identity", "--level", "4", "-o", str(tmp_path / "a.png")]
    assert (
        main([*command, "--cell", "1", "--average", "1", "--size", "400", "--field", "heights"])
        == 0
    )
    assert Image.open(tmp_path / "a.png").width == 400
    for wrong in (["--field", "colour"], ["--cell", "3"], ["--average", "9"], ["--size", "1"]):
        assert main([*command, *wrong]) == 2 and capsys.readouterr().err.count("\n") == 1


def test_avalanches_are_saved_and_drawn(tmp_path):
    record = gk.SandpileGroup(gk.Gasket(3)).avalanches(200, seed=1)
    for ending in ("png", "csv", "npz"):
        record.save(tmp_path / f"a.{ending}")
    np.testing.assert_array_equal(gk.load(tmp_path / "a.npz").waves, record.waves)


@pytest.mark.parametrize("field", ["heights", "odometer", "fired", "cluster", "arrival"])
@pytest.mark.parametrize("mass", [0, 50])
def test_fields_have_a_legend_or_a_bar(ax, field, mass):
    gk.grow_idla(mass, seed=1, method="direct").plot(field, ax)
    assert ax.get_legend() is not None or len(ax.figure.axes) == 2


def test_bad_fields(ax):
    with pytest.raises(ValueError, match="field must be one of"):
        gk.grow_sandpile(5).plot("colour", ax)
    with pytest.raises(ValueError, match=r"graph\.plot\(array\)"):
        gk.grow_sandpile(5).plot(np.arange(6), ax)
    with pytest.raises(ValueError, match="only IDLA"):
        gk.grow_sandpile(5).plot("arrival", ax)


def test_an_ending_that_is_no_picture_of_ours_gets_a_warning(tmp_path):
    with pytest.warns(UserWarning, match="no picture"):
        gk.grow_sandpile(5).save(tmp_path / "a.jpg")
    assert gk.load(tmp_path / "a.jpg").mass == 5


def test_pyplot_gets_the_figure_only_on_request():
    things = [SAMPLES["pile"](), SAMPLES["covariance"](), gk.Gasket(1, sides=2)]
    for thing in things + [getattr(gk.graphs, name)(2) for name in LATTICES]:
        assert thing._repr_png_().startswith(b"\x89PNG")
    assert pyplot.get_fignums() == [] and gk.Gasket(16)._repr_png_() is None
    assert gk.grow_rotor(5).plot().figure is pyplot.gcf()
    pyplot.close("all")


def test_labels_stay_text_in_an_svg(tmp_path):
    labels = ["<script>alert(1)</script>", r"$\oops{$", "a\0&b"]
    graph = gk.Graph.from_edges([labels[:2], labels[1:]], origin=labels[1])
    gk.Sandpile(graph, 1, sinks=labels[:1]).save(tmp_path / "a.svg")
    tags = {element.tag for element in ElementTree.parse(tmp_path / "a.svg").iter()}
    assert not any("script" in tag for tag in tags)


@pytest.mark.parametrize("grow", [*DETERMINISTIC, gk.grow_idla])
def test_animations(grow, tmp_path):
    growth = grow({(0, 0): 4, (2, 0): 4})
    growth.save(tmp_path / "a.gif")
    with Image.open(tmp_path / "a.gif") as image:
        assert image.n_frames >= 4
    (mass, heights, early), (_, final, late) = (growth._stage(share) for share in (0.5, 1))
    assert mass == 4 == pytest.approx(heights.sum()) and (early <= late).all()
    np.testing.assert_array_equal(final, growth.heights)


@pytest.mark.parametrize("sides", [1, 2])
def test_the_quick_extent_of_a_large_gasket_is_within_the_margin(sides):
    graph = gk.Gasket(13, sides=sides)
    panels, points = [Panel(geometry_of(graph))], graph.positions
    np.testing.assert_allclose(extent_of(panels), [points.min(axis=0), points.max(axis=0)])
    for focus in (graph.distances < 5000, np.hypot(*(points - [5000, 2000]).T) < 1500):
        shown = points[focus]
        np.testing.assert_allclose(extent_of(panels, focus), [shown.min(0), shown.max(0)], atol=30)
