"""The models in plain Python, from their definitions. Nothing here uses gasketry.

A graph is a dict from each vertex to the list of its neighbours.
"""

import itertools
import math
from collections import Counter
from fractions import Fraction


def gasket(level, sides=1):
    """Three shifted copies of the level below, with neighbours counter-clockwise from east."""
    triangles = [((0, 0), (1, 0), (0, 1))]
    for k in range(level):
        shifts = ((0, 0), (2**k, 0), (0, 2**k))
        triangles = [tuple((i + a, j + b) for i, j in t) for a, b in shifts for t in triangles]
    if sides == 2:
        triangles += [tuple((-i - j, j) for i, j in t) for t in triangles]
    graph = from_edges(edge for t in triangles for edge in itertools.combinations(t, 2))
    for (i, j), neighbors in graph.items():
        neighbors.sort(
            key=lambda w: math.atan2((w[1] - j) * 0.866, w[0] - i + (w[1] - j) / 2) % math.tau
        )
    return graph


def square(radius):
    points = set(itertools.product(range(-radius, radius + 1), repeat=2))
    steps = ((1, 0), (0, 1), (-1, 0), (0, -1))
    return {
        (i, j): [(i + a, j + b) for a, b in steps if (i + a, j + b) in points] for i, j in points
    }


def from_edges(edges):
    graph = {}
    for a, b in edges:
        graph.setdefault(a, []).append(b)
        if a != b:
            graph.setdefault(b, []).append(a)
    return graph


def distances(graph, origin):
    found, frontier = {origin: 0}, [origin]
    for v in frontier:
        for w in graph[v]:
            if w not in found:
                found[w] = found[v] + 1
                frontier.append(w)
    return found


def topple(graph, chips, sinks=()):
    """The heights, with what the sinks absorbed, and the odometer. One toppling at a time."""
    heights, odometer = Counter(chips), Counter()
    suspects = list(heights)
    while suspects:
        v = suspects.pop()
        if v not in sinks and heights[v] >= len(graph[v]):
            heights[v] -= len(graph[v])
            odometer[v] += 1
            heights.update(graph[v])
            suspects += [v, *graph[v]]
    return heights, odometer


def recurrent_states(graph, sinks):
    """All that adding chips leads to from the fullest stable state, as frozen sets of items."""

    def freeze(heights):
        return frozenset((v, heights[v]) for v in graph if v not in sinks)

    frontier = [freeze({v: len(graph[v]) - 1 for v in graph})]
    found = set(frontier)
    for state in frontier:
        for v, height in state:
            after = freeze(topple(graph, dict(state) | {v: height + 1}, sinks)[0])
            if after not in found:
                found.add(after)
                frontier.append(after)
    return found


def route(stacks, chips):
    """Rotor-router aggregation: the heights and the odometer."""
    heights, odometer = Counter(), Counter()
    for source, count in chips.items():
        for _ in range(count):
            v = source
            while heights[v]:
                odometer[v] += 1
                v = stacks[v][(odometer[v] - 1) % len(stacks[v])]
            heights[v] = 1
    return heights, odometer


def spread(graph, mass):
    """The divisible sandpile, until no excess above 1e-13 is left."""
    heights, odometer = Counter(mass), Counter()
    while unstable := [v for v, height in heights.items() if height > 1 + 1e-13]:
        for v in unstable:
            excess, heights[v] = heights[v] - 1, 1
            odometer[v] += excess
            for w in graph[v]:
                heights[w] += excess / len(graph[v])
    return heights, odometer


def exit_law(graph, occupied, source):
    """Where a walk first leaves a set, exactly, by removing its vertices from the chain."""
    steps = {v: Counter() for v in occupied}
    for v in occupied:
        for w in graph[v]:
            steps[v][w] += Fraction(1, len(graph[v]))
    law = Counter({source: Fraction(1)})
    for v in occupied:
        onward = steps.pop(v)
        leaving = 1 - onward.pop(v, 0)
        for row in (law, *steps.values()):
            weight = row.pop(v, 0)
            for w, chance in onward.items():
                row[w] += weight * chance / leaving
    return +law


def idla_law(graph, starts):
    """The probability of each cluster, for one particle from each of `starts` in turn."""
    law = {frozenset(): Fraction(1)}
    for source in starts:
        after = Counter()
        for cluster, chance in law.items():
            for w, step in exit_law(graph, cluster, source).items():
                after[cluster | {w}] += chance * step
        law = after
    return law


def glued(cells, corners, level, edges=(), base=None):
    """A rule's level, and its corners. A vertex is named by its least address."""
    pairs = itertools.combinations(corners, 2) if base is None else base
    links = [((corners.index(a),), (corners.index(b),)) for a, b in pairs]
    outer = [(b,) for b in range(len(corners))]
    for _ in range(level):
        first, same = {}, {}
        for c, cell in enumerate(cells):
            for address, name in zip(outer, cell, strict=True):
                same[(c, *address)] = first.setdefault(name, (c, *address))
        links = [
            tuple(same.get((c, *end), (c, *end)) for end in link)
            for c in range(len(cells))
            for link in links
        ] + [(first[a], first[b]) for a, b in edges]
        outer = [first[name] for name in corners]
    return from_edges(links), outer
