"""The wave engine's compiled kernels, and the work that its heuristics save."""

import pytest
import write_built_in_wirings

import gasketry as gk
from draws import FRACTALS, level_near
from families import draw
from gasketry._core.context import count_visits, using
from gasketry._geometry.board import read_board
from gasketry._graph import geometry_of
from gasketry._solvers import solver_for


def test_the_header_of_wirings_is_up_to_date():
    assert write_built_in_wirings.HEADER.read_text() == write_built_in_wirings.header_text()


@pytest.mark.parametrize("space", write_built_in_wirings.COMPILED)
def test_a_built_in_rule_finds_its_kernels(space):
    """Without them the results would be right, and only slow."""
    engine = solver_for(read_board(geometry_of(FRACTALS[space](4)), None), "auto").handle
    assert {1, 2, 3} <= set(engine.compiled_levels())


# For each heuristic of csg/cells/tuning.h: a family and a seed on level 10, and the visits. Each
# took at least twice as many with its heuristic switched off.
PINNED = {
    "pushes": ("two identities", 100, 1_430_000),
    "a push at the lone heap": ("4s but for one vertex", 103, 6_020_000),
    "shrinking a lone heap": ("3s and one chip", 102, 154_000),
    "where constant cells meet": ("wide stripes", 102, 1_220_000),
    "flaws that stay put": ("4s with defects", 103, 953_000),
    "the class": ("multiple of the identity", 101, 275_000),
    "moved sinks": ("heap among sinks", 100, 1_050_000),
    "moved leaks": ("heap anywhere", 102, 1_040_000),
    "smoothing, and rough forecasts": ("random among sinks", 101, 1_460_000),
    "the least noise": ("corner heap", 201, 315_000),
    "the most noise": ("background and corner heap", 202, 124_000),
    "the least difference": ("class of a corner heap", 201, 634_000),
    "several roots": ("sum of patterns", 100, 2_420_000),
}


@pytest.mark.parametrize("heuristic", PINNED)
def test_the_visits_that_a_heuristic_saves(heuristic):
    family, seed, pinned = PINNED[heuristic]
    problem = draw(family, 10, seed)
    visits = count_visits(lambda: problem("auto"))
    assert pinned / 1.5 < visits < pinned * 1.2


@pytest.mark.parametrize("space", ["gasket", "pentagasket", "tetrahedron"])
def test_the_plain_path_does_the_same_work(space):
    problem = draw("heap among sinks", level_near(space, 5000), 1, space)

    def visits(plain):
        with using(plain=plain):
            return count_visits(lambda: problem("auto"))

    assert visits(plain=True) == visits(plain=False) > 0


@pytest.mark.parametrize("threads", [1, 3])
def test_the_visits_that_extrapolating_the_tiles_saves(threads):
    """Refining the last tile alone takes 1.5 visits a vertex at this mass."""
    with using(threads=threads):
        visits = count_visits(lambda: gk.grow_sandpile(int(10.5 * 3**11)))
    assert 0.1 < visits / gk.Gasket(12).num_vertices < 0.4
