import csv
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from PIL import Image

import gasketry as gk
from gasketry._cli import main
from gasketry._plots.fields import HEIGHT_COLOURS
from samples import SAMPLES
from support import DETERMINISTIC, LATTICES, TABLE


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
    assert [text.get_text() for text in ax.get_legend().texts] == ["0", "1", "2", "3"]


def test_a_large_pile_is_a_raster_of_its_heights(ax):
    pile = gk.grow_sandpile(4 * 3**10 - 2)
    (image,) = pile.plot(ax=ax).images
    pixels = np.asarray(image.get_array())
    i, j = pile.graph.coords.T
    assert np.count_nonzero(pixels[..., 3]) == pile.graph.num_vertices and not ax.collections
    expected = np.rint(255 * np.array([to_rgb(colour) for colour in HEIGHT_COLOURS]))[pile.heights]
    np.testing.assert_array_equal(pixels[j, i + j // 2, :3], expected)


@pytest.mark.parametrize("field", ["heights", "odometer", "fired", "cluster", "arrival"])
@pytest.mark.parametrize("mass", [0, 50])
def test_fields_have_a_legend_or_a_bar(ax, field, mass):
    gk.grow_idla(mass, seed=1, method="direct").plot(field, ax)
    assert ax.get_legend() is not None or len(ax.figure.axes) == 2


def test_bad_fields(ax):
    with pytest.raises(ValueError, match="field must be one of"):
        gk.grow_sandpile(5).plot("colour", ax)
    with pytest.raises(ValueError, match="only IDLA"):
        gk.grow_sandpile(5).plot("arrival", ax)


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


def test_reproduce(tmp_path):
    folder = tmp_path / "new" / "figures"
    assert main(["reproduce", str(folder), "--quick"]) == 0
    linked = set(re.findall(r'(?:src|href)="([^:"]+)"', (folder / "index.html").read_text()))
    assert len(linked) == 28 and linked | {"index.html"} == {path.name for path in folder.iterdir()}

    def rows(name):
        with open(folder / f"{name}.csv") as file:
            return [{key: int(value) for key, value in row.items()} for row in csv.DictReader(file)]

    assert all(row in rows("jumps") for row in TABLE)
    assert len(rows("arrowhead")) == (3**5 + 1) // 2 + 1
