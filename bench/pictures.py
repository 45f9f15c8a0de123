"""How long pictures take:  python bench/pictures.py [CASE]...

Each case runs in a process of its own, under a time limit. Only the saving is timed, and Matplotlib
is imported before. To compare two versions, run this with each of them on `PYTHONPATH`.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

import gasketry as gk

SECONDS_A_CASE = 120


def level_15() -> Any:
    return gk.grow_sandpile(11 * 3**14)


def noisy_grid() -> Any:
    """Random heights are the worst case: they compress least."""
    heights = np.random.default_rng(1).integers(0, 4, 4096**2)
    return gk.Sandpile(gk.graphs.grid(4096, 4096), heights)


def patterned_grid() -> Any:
    """The same size, with the patterns of a real pile: 16 × 16 copies of an identity."""
    tile = gk.SandpileGroup(gk.graphs.grid(256, 256)).identity().heights.reshape(256, 256)
    return gk.Sandpile(gk.graphs.grid(4096, 4096), np.tile(tile, (16, 16)))


CASES: dict[str, tuple[Callable[[], Any], str, dict[str, Any]]] = {
    "level-15": (level_15, "png", {}),
    "level-15-no-average": (level_15, "png", {"average": False}),
    "grid": (noisy_grid, "png", {}),
    "grid-shrunk": (noisy_grid, "png", {"size": 1500}),
    "grid-pdf": (noisy_grid, "pdf", {}),
    "grid-svg": (noisy_grid, "svg", {}),
    "patterned-grid": (patterned_grid, "png", {}),
    "patterned-grid-svg": (patterned_grid, "svg", {}),
    "grid-viewer": (noisy_grid, "html", {}),
}


def measure(name: str) -> None:
    make, ending, options = CASES[name]
    result = make()
    with tempfile.TemporaryDirectory() as folder:
        gk.grow_sandpile(10).save(Path(folder) / "first.png")
        path = Path(folder) / f"picture.{ending}"
        start = time.perf_counter()
        result.save(path, **options)
        seconds = time.perf_counter() - start
        print(f"| {name} | {seconds:.2f} s | {path.stat().st_size / 1e6:.1f} MB |")


def main(arguments: list[str]) -> None:
    if arguments[:1] == ["--in-this-process"]:
        measure(arguments[1])
        return
    print("### Saving a picture\n\n| Case | Time | File |\n| --- | --- | --- |", flush=True)
    for name in arguments or CASES:
        command = [sys.executable, __file__, "--in-this-process", name]
        try:
            subprocess.run(command, check=True, timeout=SECONDS_A_CASE)
        except subprocess.TimeoutExpired:
            print(f"| {name} | over {SECONDS_A_CASE} s | |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
