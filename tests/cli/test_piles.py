"""The command `avalanches`, and the starts and films of `stabilize`."""

import json
import shlex
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import gasketry as gk
from gasketry._cli import main


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Returns the JSON summary, or with `status` the error."""
    monkeypatch.chdir(tmp_path)

    def call(line, status=0):
        assert main([*shlex.split(line), "--json"]) == status
        out, err = capsys.readouterr()
        return err if status else json.loads(out) | {"warnings": err}

    return call


def test_avalanches_start_from_a_uniform_recurrent_pile(run):
    summary = run("avalanches --grid 6x7 --count 300 --durations -o a.npz -o a.csv")
    group = gk.SandpileGroup(gk.graphs.grid(6, 7))
    expected = group.avalanches(300, seed=summary["seed"], durations=True)
    np.testing.assert_array_equal(gk.load("a.npz").duration, expected.duration)
    assert summary["largest_size"] == expected.size.max() and summary["avalanches"] == 300
    assert summary["chips_lost"] == expected.lost.sum()


@pytest.mark.parametrize(
    ("options", "make"),
    [
        ("manna --threshold 2", partial(gk.MannaChain, heights=2, threshold=2)),
        ("manna", partial(gk.MannaChain, heights=4)),
        ("activated --sleep-rate 1/2", partial(gk.ActivatedChain, heights=1, sleep_rate=0.5)),
        ("activated --sleep-rate inf --constant 0", partial(gk.ActivatedChain, sleep_rate=np.inf)),
    ],
)
def test_avalanches_of_random_piles(run, options, make):
    summary = run(f"avalanches --grid 5 --count 90 --durations -o a.npz --model {options}")
    expected = make(gk.graphs.grid(5, 5), seed=summary["seed"]).run(90, durations=True)
    assert gk.load("a.npz").size.tolist() == expected.size.tolist()


@pytest.mark.parametrize(("text", "rate"), [("0.5", 0.5), ("inf", np.inf)])
def test_growing_activated_walk(run, text, rate):
    summary = run(f"grow activated --mass 30 --sleep-rate {text} -o a.npz")
    expected = gk.grow_activated(30, sleep_rate=rate, seed=summary["seed"])
    assert gk.load("a.npz").odometer.tolist() == expected.odometer.tolist()
    assert str(summary["sleep_rate"]) == text


def test_avalanches_at_one_vertex_from_a_given_start(run):
    Path("s.csv").write_text("i,j,chips\n1,1,30\n")
    for option, heights in (("--constant 3", 3), ("--sources s.csv", {(1, 1): 30})):
        summary = run(f"avalanches --level 3 --count 40 --at 2,0 {option} -o a.npz")
        expected = gk.SandpileChain(gk.Sandpile(gk.Gasket(3), heights)).run([(2, 0)] * 40)
        np.testing.assert_array_equal(gk.load("a.npz").size, expected.size)
        assert summary["seed"] is None


def test_a_matrix_of_heights(run):
    Path("h.csv").write_text("2,1,2\n1,0,1\n2,3,0\n")
    summary = run("stabilize --grid 3 --heights h.csv -o a.npz")
    assert (summary["chips"], summary["stable"], summary["warnings"]) == (12, True, "")
    assert gk.load("a.npz").heights.tolist() == [2, 1, 2, 1, 0, 1, 2, 3, 0]
    Path("h.csv").write_text("1,0,1\n0,9,0\n")
    assert run("stabilize --grid 2x3 --heights h.csv --sinks 1,1")["chips"] == 2


@pytest.mark.filterwarnings("default")
def test_a_matrix_given_as_sources_points_to_heights(run):
    Path("h.csv").write_text("1,2,1\n1,2,1\n0,2,1\n")
    assert "--heights" in run("stabilize --grid 3 --sources h.csv")["warnings"]


def test_the_film_of_stabilize(run):
    assert run("stabilize --grid 3 --constant 4 -o a.gif")["stable"]
    pile, steps = gk.Sandpile(gk.graphs.grid(3, 3), 4), 0
    while not pile.is_stable():
        pile, steps = pile.step(), steps + 1
    with Image.open("a.gif") as film:
        assert film.n_frames == steps + 1


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("stabilize --grid 3x2 --heights h.csv", "has 2 x 3 heights"),
        ("stabilize --level 1 --heights h.csv", "--heights needs a grid"),
        ("stabilize --grid 2x3 --heights h.csv -o h.csv", "overwrite"),
        ("identity --level 1 -o a.gif", "stable"),
        ("avalanches --level 2", "--count"),
        ("avalanches --level 2 --count 5 --threshold 2", "does not apply to the model sandpile"),
        ("avalanches --level 2 --count 5 --model manna --sleep-rate 2", "does not apply"),
        ("avalanches --level 2 --count 5 --model manna --threshold 1", "threshold must be"),
        ("avalanches --level 2 --count 5 --model manna --constant -1", "at least 0"),
        ("avalanches --level 2 --count 5 --model activated --sleep-rate 0", "positive"),
        ("grow activated --mass 5 --sleep-rate nan", "--sleep-rate"),
        ("avalanches --level 2 --count -1", "--count"),
        ("avalanches --level 2 --count 10^30 --at 0,0", "memory"),
        ("avalanches --level 2 --count 5 --at 0,4", "sink"),
        ("avalanches --level 2 --count 5 --at 9,9", "not a vertex"),
        ("avalanches --level 2 --count 5 --at middle", "--at"),
        ("avalanches --level 2 --count 5 -o a.gif", "animated"),
    ],
)
def test_mistakes(run, line, words):
    Path("h.csv").write_text("1,2,1\n1,2,1\n")
    assert words in run(line, 2)
