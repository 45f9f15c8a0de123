"""The film of a relaxation."""

import numpy as np
import pytest
from PIL import Image

import gasketry as gk
from gasketry._piles.pile import board_of
from gasketry._piles.relaxation import Relaxation
from gasketry._plots import animation

PILES = [
    gk.Sandpile(gk.graphs.grid(5, 6), {(2, 2): 90, (0, 0): -7}),
    gk.Sandpile(gk.Gasket(2), 5),
    gk.Sandpile(gk.graphs.grid(7, 7), {(3, 3): 30}, sinks=[]),
    gk.Sandpile(gk.Graph.from_edges([(0, 1), (1, 1), (1, 0), (1, 2)], directed=True), 9, sinks=[2]),
]


@pytest.mark.parametrize("pile", PILES, ids=repr)
@pytest.mark.parametrize("most", [2, 7, 1000])
def test_the_frames_are_steps(pile, most):
    steps = [pile]
    while not steps[-1].is_stable():
        steps.append(steps[-1].step())
    end = pile.stabilize()
    frames = dict(Relaxation(board_of(pile), end.heights, end.odometer).frames(most))
    assert len(frames) == min(most, len(steps)) and {0, len(steps) - 1} <= set(frames)
    assert np.ptp(np.diff(list(frames))) <= 1
    for step, heights in frames.items():
        np.testing.assert_array_equal(heights, steps[step].heights)


def test_a_film_has_one_colour_scale(tmp_path, monkeypatch):
    """The corner keeps its 2 chips while the heap shrinks, so it must keep its colour."""
    pixels = []

    def plot_scene(scene, ax, style):
        real_plot_scene(scene, ax=ax, style=style)
        ax.apply_aspect()
        x, y = ax.transData.transform(scene.graph.positions[0])
        pixels.append((int(x), int(ax.figure.bbox.height - y)))

    real_plot_scene = animation.plot_scene
    monkeypatch.setattr(animation, "plot_scene", plot_scene)
    pile = gk.Sandpile(gk.graphs.grid(7, 7), {(3, 3): 16, (0, 0): 2})
    pile.save(tmp_path / "a.gif")
    with Image.open(tmp_path / "a.gif") as film:
        colours = []
        for frame in range(film.n_frames):
            film.seek(frame)
            colours.append(film.convert("RGB").getpixel(pixels[frame]))
    assert len(colours) == 7 and len(set(pixels)) == 1
    assert np.ptp(colours, axis=0).max() <= 4 and colours[0] != (255, 255, 255)


def test_a_stabilized_pile_shows_how_it_came_about(tmp_path):
    pile = gk.Sandpile(gk.Gasket(1), {(0, 0): 4})
    pile.save(tmp_path / "a.gif", vmax=3, title="Four")
    pile.stabilize().save(tmp_path / "b.gif", vmax=3, title="Four")
    assert (tmp_path / "a.gif").read_bytes() == (tmp_path / "b.gif").read_bytes()


@pytest.mark.parametrize(
    ("pile", "words"),
    [
        (gk.Sandpile(gk.Gasket(1), 1), "stable"),
        (gk.Sandpile(gk.Gasket(1), 4, sinks=[]), "never come to rest"),
        (gk.Sandpile(gk.Gasket(1), 10**15), "every toppling"),
    ],
)
def test_what_cannot_be_filmed_leaves_no_file(tmp_path, pile, words):
    with pytest.raises(ValueError, match=words):
        pile.save(tmp_path / "a.gif")
    assert not list(tmp_path.iterdir())
