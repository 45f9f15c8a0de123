"""The paper and its open questions, as a folder of pictures and tables with an index page."""

from collections.abc import Callable, Sequence
from pathlib import Path

from gasketry._files.atomic import check_writable, replacing
from gasketry._files.tables import write_columns
from gasketry._plots.figures import write_figure
from gasketry._reproduce import (
    analysis,
    avalanches,
    graphs,
    patterns,
    questions,
    radii,
    shapes,
    statistics,
    theorems,
)
from gasketry._reproduce.index import Entry, write_index
from gasketry._reproduce.item import FULL, QUICK, Item, Sizes
from gasketry._util import checks
from gasketry._util.progress import report, stage

_PLAN: list[tuple[str, Callable[[Sizes], Item]]] = [
    ("Figure 1", graphs.double_gasket),
    ("Figure 2", patterns.square_lattice),
    ("Figure 4", graphs.levels),
    ("Figure 5", statistics.rotor_fluctuations),
    ("Figure 6", radii.radius),
    ("Theorem 2", radii.scaling_function),
    ("Figure 7", graphs.hanoi_graphs),
    ("Table 2", patterns.four_models),
    ("Figure 8", patterns.identities),
    ("Definitions", patterns.tiles),
    ("Figure 9", patterns.periodic_table),
    ("Figure 10", patterns.arrowhead),
    ("Figure 11", radii.radial_cycle),
    ("Table 3", radii.jumps),
    ("Figure 15", patterns.traps),
    ("Figure 16", patterns.trap_dynamics),
    ("Figure 17", statistics.idla_fluctuations),
    ("Figure 18", statistics.mean_fluctuations),
    ("Figure 19", statistics.covariance),
    ("Figure 20", graphs.other_fractals),
    ("Figure 21", patterns.random_ball),
    ("Checks", theorems.theorems),
    ("Open question", shapes.limit_shapes),
    ("Open question", shapes.explosions),
    ("Open question", questions.tetrahedron_face),
    ("Open question", questions.local_means),
    ("Open question", questions.other_sources),
    ("Open question", questions.two_phases),
    ("Open question", questions.stationary_density),
    ("Open question", shapes.related_spaces),
    ("Open question", shapes.carpet_cycle),
    ("Beyond the paper", analysis.height_frequencies),
    ("Beyond the paper", analysis.height_laws),
    ("Beyond the paper", analysis.potentials_and_trees),
    ("Beyond the paper", avalanches.avalanche_sizes),
]
ENTRIES = {entry.name: entry for entry in (Entry(*row) for row in _PLAN)}


def _write(folder: Path, name: str, item: Item) -> None:
    """The table comes last, and tells the index that the item is there."""
    for kind in ("png", "pdf") if item.figure is not None else ():
        assert item.figure is not None
        with replacing(folder / f"{name}.{kind}") as file:
            write_figure(item.figure, file, kind)
        item.figure.set_layout_engine("none")  # once is enough
    with replacing(folder / f"{name}.csv") as file:
        write_columns(file, item.columns)


def reproduce_all(folder: Path, quick: bool, only: Sequence[str] = ()) -> Path:
    """Write the items, or `only` some, and return the path of the index page.

    A whole run notes what it has finished, so that the same command goes on after an interruption.
    """
    names = [checks.choice(name, "--only", ENTRIES) for name in only] or list(ENTRIES)
    folder.mkdir(parents=True, exist_ok=True)
    check_writable(index := folder / "index.html")
    notes, mode = folder / ".unfinished", "quick" if quick else "full"
    noted = notes.read_text(errors="replace").split() if notes.exists() else []
    done = noted if noted[:1] == [mode] and not only else [mode]
    for k, name in enumerate(names):
        if name not in done or not (folder / f"{name}.csv").exists():
            with stage(k / len(names), (k + 1) / len(names)):
                item = ENTRIES[name].compute(QUICK if quick else FULL)
                report(1.0)
            _write(folder, name, item)
            done.append(name)
        if not only:
            with replacing(notes) as file:
                file.write("\n".join(done).encode())
        write_index(index, ENTRIES.values())
    if not only:
        notes.unlink()
    return index
