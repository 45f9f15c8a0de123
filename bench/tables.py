"""Figures as Markdown."""

import math
from collections.abc import Iterable, Sequence


def duration(seconds: float | None) -> str:
    if seconds is None or math.isinf(seconds):
        return "" if seconds is None else "cut off"
    scale, unit = (1e6, "µs") if seconds < 1e-3 else (1e3, "ms") if seconds < 1 else (1, "s")
    return f"{float(f'{seconds * scale:.3g}'):g} {unit}"


def ratio(value: float) -> str:
    if not 0 < value < math.inf:
        return ""
    return f"{float(f'{value:.3g}'):,.0f}×" if value >= 20 else f"{value:.1f}×"


def table(title: str, head: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    lines = [head, ["---"] * len(head), *rows]
    return f"### {title}\n\n" + "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)
