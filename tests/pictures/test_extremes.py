"""Pictures of awkward text and numbers, and on a full disk."""

import errno
import io
import sys
from contextlib import contextmanager
from xml.etree import ElementTree

import numpy as np
import pytest

import gasketry as gk
from gasketry import _results
from looking import new_axes, rendered

pytestmark = pytest.mark.filterwarnings(
    "error::RuntimeWarning",
    "error::UserWarning",
    "ignore::DeprecationWarning:(matplotlib|pyparsing)",  # an old Matplotlib's are both kinds
)

LARGEST = sys.float_info.max
CONTROLS = "a\0\x01\t\r\x1b[0m\x7f\x85\ud800\uffff-->]]><&"
THINGS = {
    "growth": lambda: gk.grow_sandpile(3),
    "line": lambda: gk.grow_sandpile(3, space="line"),
    "avalanches": lambda: gk.SandpileGroup(gk.Gasket(1)).avalanches(5, seed=1),
    "covariance": lambda: gk.experiments.height_covariance(2, runs=3),
}


@pytest.mark.parametrize("name", THINGS)
def test_any_title_gives_a_sound_svg(name, tmp_path):
    THINGS[name]().save(tmp_path / "a.svg", title=CONTROLS + r"$\frac{$")
    assert ElementTree.parse(tmp_path / "a.svg").getroot().tag.endswith("svg")


@pytest.mark.parametrize("ending", ["pdf", "gif", "html"])
def test_any_title_in_other_files(ending, tmp_path):
    gk.grow_sandpile(2).save(path := tmp_path / f"a.{ending}", title=CONTROLS + r"$\frac{$")
    assert path.stat().st_size > 1000 and (ending != "html" or b"\x1b" not in path.read_bytes())


def test_any_label_gives_a_sound_svg(tmp_path):
    graph = gk.Graph.from_edges([(CONTROLS, r"$\frac{$")])
    gk.grow_sandpile(0, space=graph).save(tmp_path / "a.svg")
    assert ElementTree.parse(tmp_path / "a.svg").getroot().tag.endswith("svg")


@pytest.mark.parametrize(
    "title, is_read_as_formula",
    [
        (r"$\zeta_4$", True),
        (r"$\frac{$", False),
        (r"$\nosuchsign$", False),
        ("$x$\n$^$", False),
        ("$" + "{" * 70 + "x" + "}" * 70 + "$", False),
    ],
    ids=range(5),
)
def test_a_formula_that_cannot_be_read_stays_text(title, is_read_as_formula):
    ax = gk.Gasket(0).plot(ax=new_axes(), title=title)
    rendered(ax.figure)
    assert (ax.get_title(), ax.title.get_parse_math()) == (title, is_read_as_formula)


@pytest.mark.parametrize(
    "graph, average",
    [(gk.Gasket(2), None), (gk.Gasket(3), 1), (gk.graphs.grid(60, 60), 7)],
    ids=repr,
)
@pytest.mark.parametrize("cmap", [None, "magma"])
def test_colours_do_not_depend_on_the_unit(graph, average, cmap):
    values = np.linspace(-0.987, 1, graph.num_vertices)
    pictures = []
    for unit in (1.7e30, LARGEST, 1.7e-305):
        ax = graph.plot(values * unit, average=average, cmap=cmap, legend=False, ax=new_axes())
        for number in ax.texts:
            number.remove()
        pictures.append(rendered(ax.figure).astype(int))
    assert len(np.unique(pictures[0][..., 0])) > 9
    assert all(np.abs(picture - pictures[0]).max() <= 4 for picture in pictures)  # one shade


@pytest.mark.parametrize("graph", [gk.graphs.grid(2, 2), gk.graphs.path(4)], ids=repr)
@pytest.mark.parametrize(
    "values, options, unit",
    [
        ([-LARGEST, 0, 1, LARGEST], {}, "1e+308"),
        ([-LARGEST, LARGEST, LARGEST, LARGEST], {"average": 2}, "1e+308"),
        ([LARGEST] * 4, {"average": 2}, "1e+308"),
        ([-LARGEST] * 4, {}, "1e+308"),
        ([0, 5e-324, 0, 0], {}, "1e-307"),
        ([-LARGEST, 0, 1, LARGEST], {"vmin": 0, "vmax": 1}, ""),
    ],
)
def test_the_axis_names_its_unit(graph, values, options, unit):
    figure = graph.plot(np.array(values), ax=new_axes(), **options).figure
    rendered(figure)
    axis = figure.axes[1].xaxis if len(figure.axes) > 1 else figure.axes[0].yaxis
    assert axis.get_label_text().partition("in units of ")[2] == unit
    assert np.abs(axis.get_view_interval()).max() < 3


def test_numbers_beyond_floating_point_are_refused():
    with pytest.raises(gk.LimitError, match="too large"):
        gk.Gasket(0).plot([10**400, 0, 0], ax=new_axes())


@pytest.mark.parametrize("size", [1.7e308, 1e-320])
def test_positions_near_the_ends_of_floating_point(size):
    def picture(size):
        graph = gk.Graph.from_edges(
            [(0, 1), (1, 2)], positions=size * np.array([[-1, 0], [0, 1], [1, 0]])
        )
        return rendered(graph.plot(ax=new_axes()).figure)

    with pytest.raises(gk.LimitError, match="rescale"):
        picture(size)
    assert picture(1e50).min() == picture(1e-50).min() == 0


class FullDisk(io.BytesIO):
    def write(self, data):
        if self.tell() + len(data) > 1000:
            raise OSError(errno.ENOSPC, "No space left on device")
        return super().write(data)


@pytest.mark.parametrize("name", ["a.pdf", "a.svg", "a.png", "a.gif", "a.html"])
def test_a_full_disk(name, tmp_path, monkeypatch):
    replacing = _results.replacing

    @contextmanager
    def on_a_full_disk(path):
        with replacing(path):
            yield FullDisk()

    monkeypatch.setattr(_results, "replacing", on_a_full_disk)
    for size in (None, 300) if name == "a.pdf" else (None,):
        with pytest.raises(OSError, match=f"No space left.*{name}"):
            gk.grow_sandpile(2).save(tmp_path / name, size=size)
    assert not [*tmp_path.iterdir()]
