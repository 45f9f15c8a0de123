"""The exact law of a height, against the whole group and against published values."""

import json
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import gasketry as gk
from gasketry._cli import main
from gasketry._geometry import fractal
from gasketry._geometry.board import Board
from gasketry._geometry.catalogue import RULES
from gasketry._reproduce import QUICK, analysis
from gasketry._solvers import counting
from gasketry._solvers.counting import marks
from support import rules


def fractions(text):
    return tuple(map(Fraction, text.split()))


def frequencies(heights):
    return tuple(Fraction(int(count), heights.size) for count in np.bincount(heights.ravel()))


def assert_law_is_that_of_the_group(group):
    graph, heights = group.graph, np.array([pile.heights for pile in group.recurrents()])
    others = np.flatnonzero(~group._board.mask).tolist()
    assert group.height_probabilities() == frequencies(heights[:, others])
    assert group.mean_height() == Fraction(int(heights.sum()), heights[:, others].size)
    for v in others:
        assert group.height_probabilities(graph.labels[v]) == frequencies(heights[:, v])


@pytest.mark.parametrize(
    ("graph", "sinks"),
    [
        *((gk.Gasket(1), sinks) for sinks in ("o", "xy", "oxy", "normal")),
        (gk.Gasket(0), "o"),
        (gk.Gasket(0, sides=2), "normal"),
        (gk.Gasket(0, sides=2), [(-1, 1)]),
        (gk.Gasket(1, sides=2), "oxy"),
        (gk.graphs.hanoi(1), "o"),
        (gk.graphs.hanoi(2), "xy"),
        (gk.graphs.vicsek(1), "xy"),
        (gk.graphs.tetrahedron(0), "o"),
        (gk.graphs.hexagasket(0), "o"),
        (
            gk.Fractal([[0, "a"], ["b", 1]], corners=[0, 1], edges=[(0, 1)]).graph(2),
            "o",
        ),  # loose ends
    ],
    ids=repr,
)
def test_against_all_recurrent_piles(graph, sinks):
    assert_law_is_that_of_the_group(gk.SandpileGroup(graph, sinks=sinks))


@settings(max_examples=25)
@given(rules(most_corners=3), st.integers(0, 3), st.data())
def test_users_rules_against_all_recurrent_piles(arguments, level, data):
    graph = gk.Fractal(**arguments).graph(level)
    sinks = data.draw(st.lists(st.sampled_from(graph.corners), min_size=1, unique=True))
    assume(len(sinks) < graph.num_vertices <= 16)
    group = gk.SandpileGroup(graph, sinks=sinks)
    assume(group.order() <= 1500)
    assert_law_is_that_of_the_group(group)


@pytest.mark.parametrize(
    ("graph", "sinks"),
    [
        (gk.Gasket(3), "o"),
        (gk.Gasket(2, sides=2), "xy"),
        (gk.graphs.hanoi(3), "o"),
        pytest.param(gk.graphs.pentagasket(2), "xy", marks=pytest.mark.slow),
    ],
    ids=repr,
)
def test_each_vertex_of_a_deeper_level(graph, sinks):
    """The chance of no chip is a determinant: of the graph with all but one edge there removed."""
    group = gk.SandpileGroup(graph, sinks=sinks)
    others = np.flatnonzero(~group._board.mask).tolist()
    laws = [group.height_probabilities(graph.labels[v]) for v in others]
    for height, average in enumerate(group.height_probabilities()):
        assert average == sum(law[height] for law in laws if height < len(law)) / len(laws)
    matrix = graph.to_scipy().toarray()
    trees = np.linalg.det((np.diag(matrix.sum(axis=1)) - matrix)[np.ix_(others, others)])
    for v, law in zip(others, laws, strict=True):
        without, rest = matrix.copy(), [w for w in others if w != v]
        without[:, v] = 0
        laplacian = (np.diag(without.sum(axis=1)) - without)[np.ix_(rest, rest)]
        assert float(law[0]) == pytest.approx(np.linalg.det(laplacian) / trees, abs=1e-12)


@pytest.mark.parametrize(
    ("graph", "law"),
    [
        (gk.Gasket(2), "1679/15120 997/5040 247/1008 1349/3024"),
        (gk.graphs.hanoi(2), "5/36 61/180 47/90"),
        (gk.graphs.vicsek_blocks(1), "11/80 11/48 11/30 1/20 1/12 2/15"),
    ],
    ids=repr,
)
def test_known_laws(graph, law):
    assert gk.SandpileGroup(graph, sinks="o").height_probabilities() == fractions(law)


def limit_in_the_findings(name):
    """The page gives each as a block of numerators, with their denominator last."""
    page = (Path(__file__).parents[2] / "docs" / "findings.md").read_text("utf-8")
    block = page.split(f"\n{name}\n")[1].split("\n\n")[0].split("```")[0]
    *numerators, denominator = (int(line.split()[-1]) for line in block.splitlines())
    return tuple(Fraction(numerator, denominator) for numerator in numerators)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("title", "name"), [("Hanoi graph", "hanoi"), ("hexagasket", "hexagasket"), ("SG(3)", "sg3")]
)
def test_the_limits_that_are_identified_from_digits(title, name, monkeypatch):
    """No Graph can be so large, but the count needs only the rule. Any level can be put here."""
    monkeypatch.setattr(fractal, "require_indexable", lambda graph: None)
    monkeypatch.setattr(counting, "_fractal_of", lambda board, method: board.geometry)
    piece, limit = fractal.FractalPiece(RULES[name](), 20), limit_in_the_findings(title)
    law = counting.height_probabilities(Board(piece, np.array([0])), None)
    assert max(abs(a - b) for a, b in zip(law, limit, strict=True)) < Fraction(2, piece.size)
    assert sum(limit) == 1


@pytest.mark.parametrize("level", [1, 3])
def test_the_laws_that_are_derived_for_the_vicsek_graphs(level):
    def law(graph):
        return gk.SandpileGroup(graph, sinks=[graph.corners[0]]).height_probabilities()

    cells = 5**level
    vertices = [2 * cells + 1, cells - 1, 0, cells]  # by degree, without the sink
    assert law(gk.graphs.vicsek(level)) == tuple(Fraction(n, 4 * cells) for n in vertices)
    shares = Fraction(2 * cells + 1, 3 * cells), Fraction(cells - 1, 3 * cells)
    expected = tuple(share * chance for share in shares for chance in fractions("3/16 5/16 1/2"))
    assert law(gk.graphs.vicsek_blocks(level)) == expected


def test_level_30_is_near_the_limit():
    group = gk.SandpileGroup(gk.Gasket(30), sinks="o")
    limit = limit_in_the_findings("gasket")
    law = group.height_probabilities()
    assert max(abs(a - b) for a, b in zip(law, limit, strict=True)) < 1e-14
    assert sum(height * chance for height, chance in enumerate(law)) == group.mean_height()
    assert group.height_probabilities((5, 2**29)) == group.height_probabilities((2**29, 5))


@pytest.mark.parametrize(
    "graph",
    [gk.graphs.sg3(2), gk.graphs.tetrahedron(1), gk.graphs.hexagasket(3), gk.graphs.pentagasket(3)],
    ids=repr,
)
def test_the_law_has_the_mean_that_unicycles_give(graph, monkeypatch):
    group = gk.SandpileGroup(graph)
    mean = group.mean_height()
    monkeypatch.setitem(sys.modules, "flint", None)  # so both kinds of integers are tried
    law = group.height_probabilities()
    assert sum(law) == 1 and sum(height * chance for height, chance in enumerate(law)) == mean


@pytest.mark.parametrize(
    "graph", [gk.graphs.sg(6, 5), gk.graphs.tetrahedron(11), gk.graphs.simplex(7, 2)], ids=repr
)
def test_a_long_count_is_refused_before_it_starts(graph, monkeypatch):
    monkeypatch.delattr(marks, "glue_marks")
    with pytest.raises(gk.LimitError, match="height_probabilities"):
        gk.SandpileGroup(graph).height_probabilities()


def test_the_figure_has_the_law_beside_the_samples():
    table = analysis.height_frequencies(QUICK._replace(runs=500, sample_level=4)).columns
    assert (np.abs(table["frequency"] - table["exact"]) < 4 * table["standard_error"]).all()
    assert table["standard_error"].max() < 0.005


def test_mistakes():
    with pytest.raises(ValueError, match="nested fractal"):
        gk.SandpileGroup(gk.graphs.grid(3, 3)).height_probabilities()
    with pytest.raises(ValueError, match="sinks that are corners"):
        gk.SandpileGroup(gk.Gasket(2), sinks=[(1, 1)]).height_probabilities()
    with pytest.raises(ValueError, match=r"\(4, 0\) is a sink"):
        gk.SandpileGroup(gk.Gasket(2)).height_probabilities((4, 0))
    with pytest.raises(ValueError, match="not a vertex"):
        gk.SandpileGroup(gk.Gasket(2)).height_probabilities((3, 3))


def test_the_command_prints_the_law(capsys):
    main(["group", "--level", "1", "--sinks", "o"])
    assert "height probabilities  17/90, 29/90, 7/45, 1/3\n" in capsys.readouterr().out
    main(["group", "--level", "1", "--sinks", "o", "--json"])
    law = json.loads(capsys.readouterr().out)["height_probabilities"]
    assert law == ["17/90", "29/90", "7/45", "1/3"]


def test_the_command_says_why_it_leaves_the_law_out(capsys):
    assert main(["group", "--space", "simplex5", "--level", "1", "--json"]) == 0
    summary = json.loads(capsys.readouterr().out)
    assert "would" in summary["left_out"] and "height_probabilities" not in summary


def test_the_command_prints_fractions_of_any_length(capsys, monkeypatch):
    monkeypatch.setattr(gk.SandpileGroup, "mean_height", lambda self: Fraction(1, 10**5000))
    main(["group", "--level", "1", "--json"])
    assert json.loads(capsys.readouterr().out)["mean_height"] == "1/1" + "0" * 5000
