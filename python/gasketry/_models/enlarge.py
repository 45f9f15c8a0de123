"""Solving on ever larger pieces of a space, until one holds the result."""

import math
from collections.abc import Callable

import numpy as np

from gasketry._core.errors import EndlessError, EscapedError
from gasketry._core.types import Mask
from gasketry._geometry.spaces import Space
from gasketry._models.centring import Centring
from gasketry._models.growth import G, Start, smallest_piece
from gasketry._models.sources import Sources
from gasketry._util.seeds import holding


def enlarge(
    solve: Callable[[Start], G],
    space: Space,
    sources: Sources,
    *,
    bytes_a_vertex: float,
    least: float = 0,
    likely: float = 0,
    known: int | None = None,
    centred: Centring | None = None,
) -> G:
    """The result on the smallest piece that holds it.

    `solve` raises EscapedError on a piece that is too small. The result needs at `least` so many
    vertices, and `likely` so many. If `solve` is only `known` to work on up to so many, the largest
    such piece is tried before any beyond. If the problem is `centred`, `solve` gets that one.
    """
    if centred is not None:
        sources = centred.sources
    lowest = space.level_for(max(sources.extent, least))
    last = math.inf if known is None else space.level_for(known + 1) - 1
    level = max(lowest, int(min(space.likely_level(sources, likely), last)))
    while True:
        try:
            growth = solve(Start.on(space, space.piece(level, bytes_a_vertex), sources))
            break
        except EscapedError:
            level = int(min(space.after(level), last)) if level < last else space.after(level)
    if centred is not None:
        return centred.restore(growth)
    return growth if level == lowest else smallest_piece(growth, lowest, level)


def replaying(
    rng: "np.random.Generator", solve: Callable[[Start, "np.random.BitGenerator"], G]
) -> Callable[[Start], G]:
    """Give each attempt the same random bits. Fresh ones would favour results that fit."""
    bits = rng.bit_generator

    def attempt(start: Start) -> G:
        with holding(bits):
            state = bits.state
            try:
                return solve(start, bits)
            except EscapedError:
                bits.state = state
                raise

    return attempt


def require_stable(unstable: Mask) -> None:
    """Give up on this piece if any vertex of its rim is unstable."""
    if unstable.any():
        raise EscapedError


def require_vertices(space: Space, sources: Sources, slack: float = 0) -> None:
    """Refuse more mass than a finite graph has vertices, where each can keep only 1."""
    if space.is_finite and sources.total > space.size(0) + slack:
        raise EndlessError(
            f"mass must be at most the graph's {space.size(0):,} vertices, not {sources.total:,}: "
            f"the rest could never settle"
        )


def require_capacity(
    space: Space, sources: Sources, threshold: int = 0, background: int = 0
) -> None:
    """The same where each vertex can keep one less than `threshold`, or than its degree."""
    if space.is_finite:
        room = int(np.maximum(space.piece(0, 16).degrees - 1, 0).sum())
        room = space.size(0) * (threshold - 1) if threshold else room
        if (total := sources.total + background * space.size(0)) > room:
            raise EndlessError(
                f"a mass of {total:,} never stabilizes on this graph, "
                f"which has no sink and holds at most {room:,}"
            )
