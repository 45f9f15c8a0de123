"""The law of the size of a wave on the gasket, by counting forests.

Take all recurrent piles, and add a chip to each at the vertex v. The waves that follow correspond
one to one to the spanning forests with a tree at each sink and one more at v, and a wave topples
just the vertices of v's tree (Ivashkevich, Ktitarev and Priezzhev, Physica A 209, 1994). So a
forest whose extra tree has s vertices stands for s waves of size s, one from each of them.

Those forests are counted level by level. What a forest leaves in a cell is summed up in a `_State`.
For each state, an array counts the forests by the vertices of the wave inside the cell.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from gasketry._core.types import Reals

_CELLS = ((0, 3, 4), (3, 1, 5), (4, 5, 2))  # their corners; 0, 1 and 2 are those of the whole
_SIDES = ((0, 1), (0, 2), (1, 2))


class _State(NamedTuple):
    tree: tuple[int, ...]  # for each corner, the first corner that the cell's edges join it to
    in_wave: tuple[bool, ...]  # for each corner
    holds_wave: bool  # whether the whole wave lies inside, away from the corners


def _trees(count: int, edges: Iterable[tuple[int, int]]) -> list[int] | None:
    """For each of `count` vertices the first one of its tree, or None if there is a cycle."""
    tree = list(range(count))
    for a, b in edges:
        first, second = sorted((tree[a], tree[b]))
        if first == second:
            return None
        tree = [first if t == second else t for t in tree]
    return tree


def _triangle_forests() -> Iterator[_State]:
    """The state of each forest of level 0, with each choice of trees that belong to the wave."""
    for count in range(3):
        for edges in itertools.combinations(_SIDES, count):
            tree = _trees(3, edges)
            assert tree is not None
            for in_wave in itertools.product((False, True), repeat=3):
                if all(in_wave[v] == in_wave[tree[v]] for v in range(3)):
                    yield _State(tuple(tree), in_wave, False)


@cache
def _glue(*parts: _State) -> tuple[_State, int] | None:
    """The state of three cells together, and how many of their shared corners are in the wave.

    None if they make no forest, or leave a tree inside that is not the one wave.
    """
    in_wave: dict[int, bool] = {}
    edges = []
    for corners, part in zip(_CELLS, parts, strict=True):
        for k, v in enumerate(corners):
            if in_wave.setdefault(v, part.in_wave[k]) != part.in_wave[k]:
                return None
            if part.tree[k] != k:
                edges.append((v, corners[part.tree[k]]))
    tree = _trees(6, edges)
    if tree is None:
        return None
    cut_off = {first for first in tree if first >= 3}
    if not all(in_wave[first] for first in cut_off):
        return None
    outer = tuple(in_wave[v] for v in range(3))
    whole_waves = len(cut_off) + sum(part.holds_wave for part in parts)
    if whole_waves + any(outer) > 1:
        return None
    return _State(tuple(tree[:3]), outer, whole_waves == 1), in_wave[3] + in_wave[4] + in_wave[5]


def _next_level(counts: dict[_State, Reals], length: int) -> dict[_State, Reals]:
    """Sizes add up, so the arrays are convolved. All results share one arbitrary factor."""
    padded = 1 << length.bit_length()
    scale = counts[_State((0, 0, 0), (False,) * 3, False)][0]  # keeps the numbers within range
    spectra = {state: np.fft.rfft(array / scale, padded) for state, array in counts.items()}
    products = defaultdict(list)
    for parts in itertools.product(counts, repeat=3):
        if glued := _glue(*parts):
            products[glued].append(parts)
    result: dict[_State, Reals] = defaultdict(lambda: np.zeros(length))
    for (state, shared), triples in products.items():
        spectrum = sum(spectra[a] * spectra[b] * spectra[c] for a, b, c in triples)
        result[state][shared:] += np.fft.irfft(spectrum, padded)[: length - shared]
    return result


def waves_by_size(level: int) -> Reals:
    """Entry s is the mean number of waves of size s in a stationary avalanche, but for rounding.

    The sinks are the far corners, and the chip falls on a uniform other vertex.
    """
    counts: dict[_State, Reals] = defaultdict(lambda: np.zeros(2))
    for state in _triangle_forests():
        counts[state][0] += 1
    open_vertices = 1
    for _ in range(level):
        open_vertices = 3 * open_vertices + 1
        counts = _next_level(counts, open_vertices + 1)

    no_corner = (False, False, False)
    origin_at_a_sink = (0, 0, 2), (0, 1, 0)
    piles = sum(counts[_State(tree, no_corner, False)][0] for tree in origin_at_a_sink)
    forests = np.sum([counts[_State(tree, no_corner, True)] for tree in origin_at_a_sink], axis=0)
    forests[1:] += counts[_State((0, 1, 2), (True, False, False), False)][:-1]  # the origin's wave
    waves: Reals = np.arange(open_vertices + 1) * forests / (piles * open_vertices)
    return waves
