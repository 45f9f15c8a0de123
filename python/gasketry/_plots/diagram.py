"""A small graph as in a textbook: discs with numbers in them, edges, arrows and loops.

Points are complex numbers here. All shapes are laid out in the units of the plane, so that they
still meet as they should when Matplotlib resizes the axes.
"""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection, LineCollection, PolyCollection
from matplotlib.text import Text

from gasketry._core.types import Counts, Mask, Reals
from gasketry._plots.colours import SINK, TREE
from gasketry._plots.painting import Frame
from gasketry._plots.scales import Pixels, to_bytes
from gasketry._plots.scene import Panel

Directions: TypeAlias = list[list[complex]]  # for each disc

MOST_VERTICES = 1200  # of a graph that is drawn in this way
_MOST_NAMED = 40  # vertices of a user's graph whose names are shown
_MOST_PARALLEL = 4  # edges between two vertices that are drawn one by one; more get a count
_MOST_CHECKED = 400  # edges, for whether they run through a vertex that is not their own
_LARGEST_SHARE = 0.46  # a radius, as a share of the distance to the nearest vertex
_EDGE_COLOUR, _FAINT_EDGE_COLOUR = "0.45", "0.75"

# In typographic points:
_LARGEST_RADIUS, _LARGEST_EMPTY_RADIUS = 11.0, 5.0
_LARGEST_FONT, _SMALLEST_FONT = 13.0, 4.0


class Discs(NamedTuple):
    """Some vertices of a panel, as they are drawn."""

    vertices: Counts
    centres: Any
    radii: Reals
    is_sink: Mask  # then it is drawn as the square within its circle

    def rim(self, k: int, direction: complex) -> float:
        """How far the outline of disc k is from its centre, in a direction."""
        if not self.is_sink[k]:
            return float(self.radii[k])
        slant = abs(direction) / max(abs(direction.real), abs(direction.imag))
        return float(self.radii[k] * slant * 0.5**0.5)


def _plane(points: Any) -> Reals:
    return np.stack([np.real(points), np.imag(points)], axis=-1)


def discs_of(panel: Panel, vertices: Counts, sinks: Counts, frame: Frame, size: float) -> Discs:
    """They are equal, but for those that must be smaller to keep clear of a close neighbour.

    `size` is 1 for discs that will hold numbers, and less for those that will not.
    """
    centres = panel.points(vertices) @ np.array([1, 1j])
    distances = np.abs(centres[:, None] - centres)
    nearest = np.where(distances > 1e-9 * frame.spacing, distances, np.inf).min(1, initial=np.inf)
    share = 0.32 if panel.is_users_own else 0.37  # a user's graph has edges that pass in between
    usual = min(share * frame.spacing, _LARGEST_RADIUS * frame.point)
    if panel.is_users_own and len(vertices) > _MOST_NAMED:
        share = _LARGEST_SHARE  # in a crowd the colours matter more than the edges
    if len(vertices):
        usual = min(usual, share * float(np.median(nearest)))
    if size < 1:
        usual = min(size * usual, _LARGEST_EMPTY_RADIUS * frame.point)
    radii = np.minimum(usual, _LARGEST_SHARE * nearest)
    return Discs(vertices, centres, radii, np.isin(vertices, sinks))


def paint_discs(ax: Axes, centres: Any, radii: Any, **style: Any) -> None:
    discs = EllipseCollection(
        2 * radii,
        2 * radii,
        0,
        units="xy",
        offsets=_plane(centres),
        offset_transform=ax.transData,
        **style,
    )
    ax.add_collection(discs)


def paint_vertices(ax: Axes, discs: Discs, colours: Pixels, frame: Frame) -> None:
    is_sink = discs.is_sink
    outline = {"edgecolors": "0.15", "linewidths": 0.5 * (frame.spacing > 9 * frame.point)}
    centres, radii, faces = discs.centres[~is_sink], discs.radii[~is_sink], colours[~is_sink]
    paint_discs(ax, centres, radii, facecolors=to_bytes(faces) / 255, zorder=2, **outline)
    if is_sink.any():
        corners = np.exp(1j * np.pi * np.array([0.25, 0.75, 1.25, 1.75]))
        squares = discs.centres[is_sink, None] + discs.radii[is_sink, None] * corners
        style: dict[str, Any] = {"facecolors": SINK, "zorder": 2, **outline}
        ax.add_collection(PolyCollection(list(_plane(squares)), **style))


# Numbers and names


class _Fitted(Text):
    """Centred text whose size is a length in the plane, so that it fits its vertex at any scale."""

    length = 1.0

    def draw(self, renderer: Any) -> None:
        (start, _), (end, _) = self.get_transform().transform([(0, 0), (self.length, 0)])
        points = abs(end - start) / renderer.points_to_pixels(1.0)
        self.get_fontproperties().set_size(min(points, _LARGEST_FONT))
        super().draw(renderer)


def _written(values: Any) -> list[str]:
    """Whole numbers in full, and others to two or three digits."""
    if values.dtype.kind != "f":
        return [str(value).replace("-", "−") for value in values.tolist()]
    rounding_error = 1e-12 * np.abs(values).max(initial=0)
    texts = []
    for value in np.where(np.abs(values) <= rounding_error, 0.0, values).tolist():
        text = f"{value:.0f}" if 100 <= abs(value) < 1e5 else f"{value:.{2 + (abs(value) >= 1)}g}"
        texts.append(text.replace("-", "−"))
    return texts


def _inks(backgrounds: Pixels) -> list[str]:
    """Black or white, whichever has the greater contrast as the WCAG define it."""
    rgba = to_bytes(backgrounds) / 255
    on_white = 1 - rgba[:, 3:] * (1 - rgba[:, :3])
    luminance = on_white**2.2 @ [0.2126, 0.7152, 0.0722]
    return ["black" if level > 0.18 else "white" for level in luminance.tolist()]


def paint_numbers(
    ax: Axes, centres: Any, widths: Any, values: Any, colours: Pixels, frame: Frame
) -> bool:
    """Write each value in its vertex, which is `widths` wide, if most of them can then be read."""
    if len(values) == 0:
        return False
    texts = _written(values)
    digits = np.array([len(text) for text in texts])
    digits = np.maximum(digits, np.quantile(digits, 0.8))  # so that most have one size
    lengths = widths * np.minimum(0.66, 1.25 / digits)  # a digit is 0.64 of the font's size wide
    if np.median(lengths) < _SMALLEST_FONT * frame.point:
        return False
    for centre, length, text, ink in zip(centres, lengths, texts, _inks(colours), strict=True):
        number = _Fitted(centre.real, centre.imag, text, color=ink, ha="center", zorder=3.5)
        number.set(va="center_baseline", in_layout=False, clip_on=True)
        number.length = length
        ax.add_artist(number)
    return True


def _widest_gap(directions: list[complex]) -> complex:
    """The direction, of length 1, that is farthest from all these."""
    if not directions:
        return 1j
    angles = np.sort(np.angle(directions))
    gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
    return complex(np.exp(1j * (angles + gaps / 2)[gaps.argmax()]))


def _note(ax: Axes, place: complex, direction: complex, text: str, **style: Any) -> None:
    """Small text that starts at a place, and lies in this direction from it."""
    across = "left" if direction.real > 0.4 else "right" if direction.real < -0.4 else "center"
    upright = "bottom" if direction.imag > 0.4 else "top" if direction.imag < -0.4 else "center"
    backing = {"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 0.3}
    style |= {"ha": across, "va": upright, "bbox": backing, "parse_math": False, "zorder": 1.8}
    ax.text(place.real, place.imag, text, color="0.2", **style)


def _paint_names(ax: Axes, panel: Panel, discs: Discs, taken: Directions, clearance: float) -> None:
    """Each beside its disc, where no edge is. `taken` has the directions of each disc's edges."""
    size = 8 if len(taken) <= 15 else 6
    for k, v in enumerate(discs.vertices.tolist()):
        text = "".join(c if c.isprintable() else " " for c in str(panel.graph.name(v)))[:24]
        others = np.delete(discs.centres, k) - discs.centres[k]
        close = others[np.abs(others) < 4 * discs.radii[k]]
        direction = _widest_gap([*taken[k], *close])
        place = discs.centres[k] + (discs.radii[k] + clearance) * direction
        _note(ax, place, direction, text, fontsize=size, fontstyle="italic")


# Edges


def _bundles(panel: Panel, discs: Discs) -> dict[tuple[int, int], list[int]]:
    """For discs a ≤ b that are joined, the number of edges from a to b and from b to a.

    Undirected edges and loops count as the first kind.
    """
    offsets, targets = panel.graph.adjacency
    disc_of = {v: k for k, v in enumerate(discs.vertices.tolist())}
    bundles: dict[tuple[int, int], list[int]] = {}
    for v, a in disc_of.items():
        neighbours, counts = np.unique(targets[offsets[v] : offsets[v + 1]], return_counts=True)
        for w, count in zip(neighbours.tolist(), counts.tolist(), strict=True):
            b = disc_of.get(w)
            if b is not None and (a <= b or panel.graph.directed):
                bundles.setdefault((min(a, b), max(a, b)), [0, 0])[a > b] = count
    return bundles


def _detour(discs: Discs, a: int, b: int) -> float:
    """How far to the left the edge from a to b must bulge, to miss the discs in its way."""
    step = discs.centres[b] - discs.centres[a]
    places = (discs.centres - discs.centres[a]) / step  # a is at 0, and b at 1
    sideways = places.imag * abs(step)
    in_the_way = (places.real > 0) & (places.real < 1) & (np.abs(sideways) < 1.1 * discs.radii)
    in_the_way[[a, b]] = False
    if not in_the_way.any():
        return 0.0
    along, sideways = places.real[in_the_way], sideways[in_the_way]
    side = -1.0 if sideways.mean() > 0 else 1.0
    needed = (1.5 * discs.radii[in_the_way] + side * sideways) / (4 * along * (1 - along))
    return side * min(float(needed.max()), 0.4 * abs(step))


def _arc(discs: Discs, a: int, b: int, bulge: float) -> Any:
    """Points from the rim of a to the rim of b, on a parabola that bulges so far to the left."""
    start, step = discs.centres[a], discs.centres[b] - discs.centres[a]
    if bulge == 0:
        first, last = discs.rim(a, step) / abs(step), discs.rim(b, step) / abs(step)
        return start + step * np.array([first, 1 - last])

    def at(share: Any) -> Any:
        return start + step * (share + 4j * share * (1 - share) * bulge / abs(step))

    half = np.linspace(0, 0.5, 50)
    distances = np.abs(at(half) - start)  # by symmetry, also from the other end
    rims = discs.rim(a, at(0.1) - start), discs.rim(b, at(0.9) - at(1.0))
    first, last = np.interp(rims, distances, half)
    return at(np.linspace(first, 1 - last, 25))


def _loop(centre: complex, radius: float, direction: complex) -> Any:
    """Points on a circle that leaves the rim of a disc and comes back to it."""
    offset, size = 1.35, 0.75  # the circle's centre and its radius, in the disc's radii
    end = np.arccos((1 - offset**2 - size**2) / (2 * offset * size))
    return centre + radius * direction * (offset + size * np.exp(1j * np.linspace(-end, end, 25)))


def _arrowhead(line: Any, length: float) -> Any:
    """A triangle with its tip at the end of the line."""
    tip = line[-1]
    approach = line[len(line) // 2 - 1 : -1] - tip  # not the first half: a loop starts near its end
    behind = approach[np.abs(np.abs(approach) - length).argmin()]
    return tip + length * behind / abs(behind) * np.array([0, 1 + 0.36j, 1 - 0.36j])


def _strands(counts: list[int]) -> list[tuple[bool, int]]:
    """The lines of a bundle: whether each runs backwards, and how many edges it stands for."""
    strands = []
    for is_backwards, count in zip((False, True), counts, strict=True):
        strands += (
            [(is_backwards, 1)] * count if count <= _MOST_PARALLEL else [(is_backwards, count)]
        )
    return strands


class _Line(NamedTuple):
    points: Any  # from the tail to the head
    edges: int  # that it stands for
    is_bold: bool = False


def _lines(panel: Panel, discs: Discs, parents: Counts | None) -> tuple[list[_Line], Directions]:
    """The edges and the loops, and the directions in which they leave each disc."""
    bundles = _bundles(panel, discs)
    may_detour = panel.is_users_own and len(bundles) <= _MOST_CHECKED
    # Between parallel edges, in radii. Many close ones read as one bundle, but arrows need room.
    spread = 1.3 if panel.graph.directed or len(bundles) <= _MOST_NAMED else 0.3
    lines: list[_Line] = []
    taken: Directions = [[] for _ in discs.vertices]
    for (a, b), counts in bundles.items():
        length = abs(discs.centres[b] - discs.centres[a])
        if length <= discs.radii[a] + discs.radii[b]:
            continue  # a loop, or two vertices in one place
        v, w = discs.vertices[[a, b]]
        is_in_tree = parents is not None and (parents[v] == w or parents[w] == v)
        if panel.is_torus and length > 1.5:  # it goes round the back
            halves, _ = panel.strokes(np.array([v]), np.array([w]))
            lines += [_Line(half @ np.array([1, 1j]), 1, is_in_tree) for half in halves]
            continue
        middle = _detour(discs, a, b) if may_detour else 0.0
        strands = _strands(counts)
        gap = min(spread * discs.radii[[a, b]].min(), 0.6 * length / len(strands))
        for k, (is_backwards, count) in enumerate(strands):
            arc = _arc(discs, a, b, middle + gap * (k - (len(strands) - 1) / 2))
            taken[a].append(arc[0] - discs.centres[a])
            taken[b].append(arc[-1] - discs.centres[b])
            lines.append(_Line(arc[::-1] if is_backwards else arc, count, is_in_tree and k == 0))
    for a, directions in enumerate(taken):
        for _, count in _strands(bundles.get((a, a), [0, 0])):
            direction = _widest_gap(directions)
            directions.extend(direction * np.exp([-0.5j, 0, 0.5j]))
            lines.append(_Line(_loop(discs.centres[a], discs.radii[a], direction), count))
    return lines, taken


def paint_edges(ax: Axes, panel: Panel, discs: Discs, parents: Counts | None, frame: Frame) -> None:
    """The edges between the discs, with those of a forest in bold, and a small graph's names."""
    lines, taken = _lines(panel, discs, parents)
    width = min(0.9, 0.1 * frame.spacing / frame.point)
    if panel.is_users_own:  # its edges cross, and many thick ones would hide the vertices
        width = min(width, 8 / max(len(lines), 1) ** 0.5)
    colour = _EDGE_COLOUR if parents is None else _FAINT_EDGE_COLOUR
    strokes = [_plane(line.points) for line in lines]
    ax.add_collection(LineCollection(strokes, colors=colour, linewidths=width, zorder=1))
    if parents is not None:
        strokes = [_plane(line.points) for line in lines if line.is_bold]
        ax.add_collection(LineCollection(strokes, colors=TREE, linewidths=2.6 * width, zorder=1.1))
    if panel.graph.directed and lines:
        length = 0.65 * float(np.median(discs.radii))
        heads = [_plane(_arrowhead(line.points, length)) for line in lines]
        ax.add_collection(PolyCollection(heads, facecolors="0.25", linewidths=0, zorder=1.2))
    for points, edges, _ in lines if len(lines) <= _MOST_CHECKED else ():
        if edges > 1:
            middle = (points[len(points) // 2] + points[(len(points) - 1) // 2]) / 2
            _note(ax, middle, 0j, f"×{edges:,}", fontsize=7)
    if panel.is_users_own and panel.graph.size <= _MOST_NAMED:
        _paint_names(ax, panel, discs, taken, 2 * frame.point)
