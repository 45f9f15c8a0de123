"""Exact heights of a uniform recurrent pile on a nested fractal, by counting cell by cell.

Merge the sinks into one vertex, and let T count the spanning trees.

The mean. Let U count the connected spanning subgraphs with one cycle. By Merino's theorem, the mean
number of chips is U/T, plus the number of edges, less the sinks' degrees.

The law at a vertex v. Let Y_j count the spanning forests of two trees, one with the sink and one
with v, in which exactly j of v's edges, used or not, end in v's own tree. By the burning bijection,
v has i chips with the chance (Y_0 + … + Y_i)/T, for each i below its degree.

A cell meets the rest of the graph only at its corners. So its subgraphs are counted by how they
connect the corners, and the counts of the cells of one level give those of the next.

Parts are glued one at a time: the *inner* one is added to the *outer* one, the union so far. Either
is a *piece*. Its vertices are numbered locally, as *nodes*, and its *frontier* is those that later
gluing can still touch. A subgraph connects the frontier into *blocks*. Its *partition* is the tuple
of each frontier node's block number, such as (0, 1, 0), and a piece's *tally* holds its counts for
each partition.

plan        which cells to glue, in which order, and which of their corners matter
partitions  what gluing does to the way in which the corners are connected
tallies     the counts that give T and U
marks       the counts that give the Y_j
limits      refusing what would take too long
"""

from collections.abc import Callable
from fractions import Fraction

from gasketry._geometry.board import Board
from gasketry._geometry.nested import Nested
from gasketry._solvers.counting import limits, marks
from gasketry._solvers.counting.partitions import Seams, frontiers
from gasketry._solvers.counting.plan import Gluing, plan_count
from gasketry._solvers.counting.tallies import FINISHED, Tally, edge_tally, glue_counts, unit_tally
from gasketry._util.progress import report

_SINK_ALONE = (0,)  # the one partition of the whole graph's tally


def _fractal_of(board: Board, method: str) -> Nested:
    graph = board.geometry
    if not isinstance(graph, Nested):
        raise ValueError(f"{method} needs a piece of a nested fractal, not {graph}")
    sinks = set(board.sinks.tolist())
    has_sink = bool(sinks) or board.leaky
    if not (has_sink and sinks <= set(graph.corners.tolist()) and len(sinks) < graph.size):
        raise ValueError(f"{method} needs sinks that are corners, and a vertex that is no sink")
    return graph


def _count(
    plan: list[Gluing],
    seams: Seams,
    method: str,
    before_step: Callable[[Gluing, Tally, Tally], None],
    with_marks: bool = False,
) -> Tally:
    """Carry out the plan, and return the whole graph's tally."""
    growth = limits.GrowthWatch(method, plan[-1].level)
    edge = marks.with_marked_ends(edge_tally()) if with_marks else edge_tally()
    done: list[Tally] = []
    for gluing in plan:
        tally = unit_tally()
        afters = frontiers([part.nodes for part in gluing.parts], gluing.kept)
        for part, after in zip(gluing.parts, afters, strict=True):
            added = (edge if part.source is None else done[part.source]).renamed(part.nodes)
            seam = seams.between(tally.nodes, added.nodes, after)
            before_step(gluing, tally, added)
            glued = glue_counts(seam, tally, added, after)
            if with_marks:
                glued = marks.glue_marks(seam, tally, added, glued, gluing.marked)
            tally = glued
        done.append(tally.in_lowest_terms())
        if not with_marks:  # a count with marks has passed this check without them
            growth.check(gluing.level, done[-1].bits)
    return done[-1]


def _sink_degrees(board: Board, graph: Nested) -> int:
    """The number of the graph's own edge ends that lie at sinks."""
    rung, sinks = graph.rule.rung(graph.level), board.sinks.tolist()
    total = 0
    for index, node in zip(graph.corners_of(graph.level), rung.nodes, strict=False):
        copies = sum(graph.on_side(index, side) in sinks for side in range(graph.sides))
        total += copies * len(rung.rows[node])
    return total


def mean_height(board: Board) -> Fraction:
    method = "mean_height()"
    graph = _fractal_of(board, method)
    plan = plan_count(board, graph, None)
    limits.require_narrow(plan, method)
    tally = _count(plan, Seams(), method, lambda *_: None)
    trees, unicycles = map(int, tally.counts[_SINK_ALONE])
    # An edge to the outside sink adds as much to that sink's degree as to the number of edges.
    chips = Fraction(unicycles, trees) + graph.num_ends // 2 - _sink_degrees(board, graph)
    return chips / (graph.size - len(board.sinks))


def height_probabilities(board: Board, vertex: int | None) -> tuple[Fraction, ...]:
    method = "height_probabilities()"
    graph = _fractal_of(board, method)
    if vertex is not None and vertex in board.sinks.tolist():
        raise ValueError(f"vertex {graph.name(vertex)} is a sink, so it has no height")
    plan, seams = plan_count(board, graph, vertex), Seams()
    limits.require_narrow(plan, method)
    # The count without marks is far quicker, and tells how long each step will take with them.
    budget = limits.Budget(method)
    _count(plan, seams, method, budget.charge)
    fractions = budget.fractions_done()
    tally = _count(plan, seams, method, lambda *_: report(next(fractions)), with_marks=True)
    total = int(tally.counts[_SINK_ALONE][0])
    if vertex is None:
        total *= graph.size - len(board.sinks)
    by_height = tally.marks[FINISHED][_SINK_ALONE][0]  # the colouring in which the sink is blue
    return tuple(Fraction(int(count), total) for count in by_height)
