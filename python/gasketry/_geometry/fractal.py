"""The finite graph that a gluing rule gives at one level."""

import bisect
import itertools
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gasketry._core.types import Adjacency, Counts, Indices, Reals
from gasketry._geometry.cell_tree import engine_order
from gasketry._geometry.geometry import require_indexable
from gasketry._geometry.nested import Nested
from gasketry._geometry.points import as_points, is_plain_point, refuse_missing
from gasketry._geometry.read_rule import rule_arguments
from gasketry._geometry.rules import Rule
from gasketry._util import checks
from gasketry._util.lazy import lazy


def find_address(rule: Rule, name: Any, highest: int) -> int:
    """The index of the vertex with this address, or −1 if that is on no level up to `highest`."""
    if not isinstance(name, tuple | list | np.ndarray):
        raise TypeError(
            f"a vertex here is named by an address, a tuple of numbers, not by {checks.show(name)}"
        )
    numbers = [checks.whole(number, "a number in an address", -(2**62)) for number in name]
    cells = list(itertools.dropwhile(lambda number: number == 0, numbers[:-1]))
    if not numbers or min(numbers) < 0 or len(cells) > highest:
        return -1
    if numbers[-1] >= rule.corners or max(cells, default=0) >= len(rule.cells):
        return -1
    v = rule.base_corners[numbers[-1]]
    for level, cell in enumerate(reversed(cells), 1):
        v = rule.rung(level).copies[cell].place(v)
    return v


def node_weights(rule: Rule) -> tuple[Reals, Reals]:
    """The corners' points, and each node as a weighted mean of the corners."""
    corners = rule.corners
    if rule.points is not None:
        points = np.array(rule.points) - np.mean(rule.points[:corners], axis=0)
        weights = 1 / corners + points @ np.linalg.pinv(points[:corners])
        return np.array(rule.points[:corners]), weights
    laplacian = np.zeros((rule.nodes, rule.nodes))
    for a, b in [*rule.edges, *((cell[a], cell[b]) for cell in rule.cells for a, b in rule.base)]:
        laplacian[[a, b, a, b], [a, b, b, a]] += [1, 1, -1, -1]
    inner = np.linalg.solve(laplacian[corners:, corners:], -laplacian[corners:, :corners])
    turns = np.pi * (1.5 - (1 + 2 * np.arange(corners)) / corners)
    return np.stack([np.cos(turns), np.sin(turns)], axis=1), np.vstack([np.eye(corners), inner])


def _places_in(order: Indices) -> Indices:
    """The inverse of a permutation."""
    places = np.empty(len(order), np.int32)
    places[order] = np.arange(len(order), dtype=np.int32)
    return places


class FractalPiece(Nested):
    """Each array comes from that of the level below, on first use."""

    def __init__(self, rule: Rule, level: int) -> None:
        self.rule, self.level = rule, checks.whole(level, "level")
        self.basis = rule.grid and rule.grid.basis
        self.size, self.num_ends = (
            rule.size(min(self.level, 200)),
            rule.num_ends(min(self.level, 200)),
        )
        require_indexable(self)

    def __repr__(self) -> str:
        name, level = self.rule.name, checks.show(self.level)
        if name == "fractal":
            return f"<Graph: level {level} of a Fractal with {len(self.rule.cells)} cells>"
        family = name.rstrip("0123456789")
        if family != name and name != "sg3":
            return f"graphs.{family}({name[len(family) :]}, {level})"
        return f"graphs.{name.replace('-', '_')}({level})"

    def describe(self) -> dict[str, Any]:
        parts = {"family": self.rule.name, "level": self.level}
        return parts | {"rule": rule_arguments(self.rule)} if self.rule.name == "fractal" else parts

    def corners_of(self, level: int) -> tuple[int, ...]:
        return self.rule.rung(level).nodes[: self.rule.corners]

    def embedding(self, level: int, cell: int) -> Indices:
        return self.rule.rung(level).copies[cell].indices(self.rule.rung(level - 1).size)

    def _copied(self, values: NDArray[Any], change: Callable[[Any, int, int], Any]) -> NDArray[Any]:
        """Level 0's `values`, as `change(values, level, cell)` puts them in each copy."""
        for level in range(1, self.level + 1):
            parts = []
            for cell, copy in enumerate(self.rule.rung(level).copies):
                changed = change(values, level, cell)
                spans = itertools.pairwise([-1, *copy.glued, len(values)])
                parts += [changed[a + 1 : b] for a, b in spans]
            values = np.concatenate(parts)
        return values

    @lazy
    def adjacency(self) -> Adjacency:
        return self._built(self._link, 12 + 10 * self.num_ends / self.size)

    def _link(self) -> Adjacency:
        rows = self.rule.rung(0).rows.values()
        degrees = np.array([len(row) for row in rows], np.int32)
        targets = np.array([w for row in rows for _, w in row], np.int32)
        for level in range(1, self.level + 1):
            rung, corners = self.rule.rung(level), sorted(set(self.corners_of(level - 1)))
            offsets = np.concatenate([[0], degrees.cumsum()])
            degree_parts, target_parts = [], []
            for cell, copy in enumerate(rung.copies):
                moved = self.embedding(level, cell)[targets]
                for a, b in itertools.pairwise([-1, *corners, len(degrees)]):
                    degree_parts.append(degrees[a + 1 : b])
                    target_parts.append(moved[offsets[a + 1] : offsets[b]])
                    if b < len(degrees) and b not in copy.glued:
                        row = rung.rows[copy.place(b)]
                        degree_parts.append(np.array([len(row)], np.int32))
                        target_parts.append(np.array([w for _, w in row], np.int32))
            degrees, targets = np.concatenate(degree_parts), np.concatenate(target_parts)
        starts = np.zeros(self.size + 1, np.int32)
        np.cumsum(degrees, out=starts[1:])
        return Adjacency(starts, targets)

    def _interior(self) -> Indices:
        """All but the corners. Each cell lists its inner vertices after its first child."""
        rule = self.rule
        floor = dict.fromkeys(rule.rung(rule.lift).nodes)
        order = np.array(list(floor)[rule.corners :], np.int32)
        for level in range(rule.lift + 1, self.level + 1):
            parts = [self.embedding(level, cell)[order] for cell in range(len(rule.cells))]
            parts.insert(1, np.array(rule.rung(level).nodes[rule.corners :], np.int32))
            order = np.concatenate(parts)
        return order

    @lazy
    def tree_order(self) -> Indices:
        """The vertices in the order of csg/cells/cell.h."""
        corners = self.corners.astype(np.int32)
        return np.concatenate([corners[:1], self._built(self._interior, 12), corners[1:]])

    @lazy
    def tree_places(self) -> Indices:
        return _places_in(self.tree_order)

    def in_tree_order(self, indices: Counts) -> Counts:
        return self.tree_places[indices].astype(np.int64)

    @lazy
    def engine_order(self) -> Indices:
        """The same order for the rule that the engine reads, which may have fewer corners."""
        if self.rule.contacts is None:
            return self.tree_order
        return self._built(lambda: engine_order(self), 12)

    @lazy
    def engine_places(self) -> Indices:
        return self.tree_places if self.rule.contacts is None else _places_in(self.engine_order)

    @lazy
    def coords(self) -> Counts:
        if (grid := self.rule.grid) is None:
            return super().coords
        shifts = np.array(grid.shifts, np.int64)

        def shifted(coords: Counts, level: int, cell: int) -> Any:
            return coords + grid.scale ** (level - 1) * shifts[cell]

        motif = np.array(grid.motif, np.int64)
        return self._built(lambda: self._copied(motif, shifted), 18 * motif.shape[1])

    @lazy
    def positions(self) -> Reals:
        if self.basis is not None:
            return super().positions
        outer, weights = node_weights(self.rule)
        maps = weights[np.array(self.rule.cells)]
        self.require_room(24 * self.rule.corners)
        shares = self._copied(np.eye(self.rule.corners), lambda w, _, cell: w @ maps[cell])
        positions: Reals = shares @ outer
        width = np.ptp(outer, axis=0).max()
        shrinking = np.ptp(maps @ outer, axis=1).max() / width if width else 1
        positions -= outer[0]
        positions /= max(shrinking, 0.01) ** (self.level - 1)
        return positions

    def euclidean_distances(self, centre: int) -> Reals:
        if self.rule.grid is None and self.rule.points is None:
            raise ValueError(
                "the Euclidean metric needs positions, and this Fractal is drawn automatically; "
                "give it `points`, which say where each name lies on level 1"
            )
        if len(self.basis or ()) <= 2:
            return super().euclidean_distances(centre)
        steps = self.coords - self.coords[centre]  # along the edges of a regular simplex
        distances: Reals = np.sqrt(((steps**2).sum(axis=1) + steps.sum(axis=1) ** 2) / 2)
        return distances

    @lazy
    def labels(self) -> Sequence[Hashable]:
        if self.basis is not None:
            return super().labels
        self.require_room(150 + 20 * self.level, "a list of labels")
        corners = np.arange(self.rule.corners, dtype=np.int8)[:, None]
        words = self._copied(corners, lambda words, _, cell: np.insert(words, 0, cell, axis=1))
        return tuple(map(tuple, words.tolist()))

    def name(self, v: int) -> Hashable:
        word = []
        for level in range(self.level, 0, -1):
            word.append(cell := self.rule.rung(level).copy_with(v))
            v = self.rule.rung(level).copies[cell].vertex(v)
        if (grid := self.rule.grid) is None:
            return (*word, v)
        point = np.zeros(len(grid.basis), np.int64)
        for cell in word:
            point = grid.scale * point + grid.shifts[cell]
        return tuple((point + grid.motif[v]).tolist())

    def _encode(self, points: Counts) -> Counts:
        """A code that tells apart all points in the piece or next to it."""
        low, high = self._bounds
        code: Counts = np.zeros(len(points), np.int64)
        for column in np.clip(points, low - 1, high + 1).T:
            code = (high - low + 3) * code + column
        return code

    @lazy
    def _bounds(self) -> tuple[int, int]:
        return int(self.coords.min()), int(self.coords.max())

    @lazy
    def _sorted_codes(self) -> tuple[Counts, Counts]:
        def sort() -> tuple[Counts, Counts]:
            order = np.argsort(codes := self._encode(self.coords))
            return codes[order], order

        return self._built(sort, 40)

    def index(self, name: Any) -> int:
        v = -1
        if self.basis is None:
            if is_plain_point(name, self.level + 1):
                v = self._index_of_address(name)
        elif is_plain_point(name, len(self.basis)):
            v = self._index_of_point(name)
        return v if v >= 0 else super().index(name)  # which also explains what is wrong

    @lazy
    def _placings(self) -> list[dict[int, tuple[int, dict[int, int], list[int]]]]:
        """What `Copy.place` needs for each level from 1 and each cell, to save calling it."""
        rungs = (self.rule.rung(level) for level in range(1, self.level + 1))
        return [
            {cell: (start, glued, list(glued)) for cell, (start, glued) in enumerate(rung.copies)}
            for rung in rungs
        ]

    def _index_of_address(self, address: tuple[int, ...]) -> int:
        """For an address of full length. −1 if there is no such vertex."""
        corners = self.rule.base_corners
        if not 0 <= address[-1] < len(corners):
            return -1
        v = corners[address[-1]]
        for placings, cell in zip(self._placings, address[-2::-1], strict=True):
            if cell not in placings:
                return -1
            start, glued, ascending = placings[cell]
            v = glued[v] if v in glued else start + v - bisect.bisect(ascending, v)
        return v

    def _index_of_point(self, point: tuple[int, ...]) -> int:
        """−1 if there is no such vertex. The code is that of `_encode`."""
        low, high = self._bounds
        code = 0
        for coordinate in point:
            if not low <= coordinate <= high:
                return -1
            code = (high - low + 3) * code + coordinate
        codes, order = self._sorted_codes
        place = int(codes.searchsorted(code))
        return int(order.item(place)) if place < self.size and codes.item(place) == code else -1

    def indices(self, names: Any) -> Counts:
        if self.basis is None:
            found = np.array([find_address(self.rule, name, 64) for name in names], np.int64)
            return refuse_missing(np.where(found < self.size, found, -1), names, self)
        wanted, (codes, order) = self._encode(as_points(names, len(self.basis))), self._sorted_codes
        place = np.minimum(np.searchsorted(codes, wanted), self.size - 1)
        return refuse_missing(np.where(codes[place] == wanted, order[place], -1), names, self)
