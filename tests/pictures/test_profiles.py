"""Pictures in one dimension."""

import numpy as np
import pytest
from PIL import Image

import gasketry as gk
from gasketry._cli import main
from looking import new_axes, rendered, title_of
from support import DETERMINISTIC, RANDOM, by_name


def points_of(line):
    return {x: y for x, y in line.get_xydata().tolist() if not np.isnan(y)}


@pytest.mark.parametrize("grow", DETERMINISTIC + RANDOM)
def test_values_stand_over_their_positions(grow):
    growth = grow({-7: 9, 4: 6}, space="line")
    ax = growth.plot("heights", new_axes())
    shown = points_of(ax.lines[0])
    assert {x: y for x, y in shown.items() if y} == by_name(growth.graph, growth.heights)
    assert [*shown] == sorted(shown) and ax.get_xlabel() == "position"
    assert ax.lines[1].get_xdata().tolist() == [-7, 4] and "on the line" in title_of(ax)


def test_rotors_have_a_row_for_each_direction():
    growth = gk.grow_rotor(30, space="line")
    ax, graph = growth.plot(ax=new_axes()), growth.graph
    assert [label.get_text() for label in ax.get_yticklabels()] == ["→ 0°", "← 180°", "not fired"]
    for line, step in zip(ax.lines, (1, -1), strict=False):
        for x in map(int, points_of(line)):
            v = graph.index(x)
            assert graph.names(growth.stacks[v, (growth.odometer[v] - 1) % 2]) == x + step
    assert sum(len(points_of(line)) for line in ax.lines[:3]) == 30


def test_blocks_show_their_means_and_ranges():
    path = gk.graphs.path(7)
    ax = path.plot([1, 2, 6, np.nan, 4, 5, 9], average=3, ax=new_axes(), vmin=-1, vmax=20)
    assert points_of(ax.lines[0]) == {1: 3, 4: 4.5, 6: 9} and ax.get_ylim() == (-1, 20)
    assert {*ax.collections[0].get_paths()[0].vertices[:, 1]} == {1, 6, 4, 5, 9}


def test_a_long_path_is_averaged_unless_that_is_refused():
    path, values = gk.graphs.path(30_000), np.arange(30_000) % 2
    assert {*points_of(path.plot(values, ax=new_axes()).lines[0]).values()} == {0.5}
    assert len(points_of(path.plot(values, average=False, ax=new_axes()).lines[0])) == 30_000


def test_a_walk_round_a_ring_is_broken_at_the_back():
    ring = gk.graphs.path(4, periodic=True)
    points = ring.plot(walk=[0, 1, 0, 3, 2], ax=new_axes()).lines[0].get_xydata()
    np.testing.assert_array_equal(points, [[0, 0], [1, 1], [0, 2], [np.nan] * 2, [3, 3], [2, 4]])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("periodic", [False, True])
@pytest.mark.parametrize("n", [1, 2, 2000])
def test_the_smallest_and_the_emptiest(n, periodic):
    path = gk.graphs.path(n, periodic=periodic)
    for thing in (path, gk.Sandpile(path, 0), gk.grow_rotor(0, space=path)):
        assert rendered(thing.plot(ax=new_axes()).figure).min() < 255
    assert rendered(path.plot(tree=path.spanning_tree(), ax=new_axes()).figure).min() < 255


def test_the_command_line(tmp_path, capsys):
    saved, film = str(tmp_path / "a.npz"), str(tmp_path / "a.gif")
    ring = ["stabilize", "--path", "5", "--periodic", "--sinks", "3", "--mass", "3"]
    assert main([*ring, "-o", saved, "-o", film]) == 0
    expected = gk.Sandpile(gk.graphs.path(5, periodic=True), {0: 3}, sinks=[3]).stabilize()
    assert gk.load(saved) == expected
    with Image.open(film) as frames:
        assert frames.n_frames == 2
    (table := tmp_path / "sources.csv").write_text("vertex,chips\n-3,2\n4,1\n")
    assert main(["grow", "sandpile", "--space", "line", "--sources", str(table), "-o", saved]) == 0
    assert by_name(gk.load(saved).graph, gk.load(saved).heights) == {-4: 1, -2: 1, 4: 1}
    assert main(["identity", "--path", "5", "--sinks", "1,2"]) != 0
    assert "a vertex such as 4," in capsys.readouterr().err
