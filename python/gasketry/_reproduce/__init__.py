"""The numerical content of the paper, as a folder of pictures and tables with an index page."""

import html
from pathlib import Path

from gasketry._files.atomic import check_writable, replacing
from gasketry._files.tables import write_columns
from gasketry._plots.figures import write_figure
from gasketry._reproduce import patterns, radii, statistics
from gasketry._reproduce.item import FULL, QUICK
from gasketry._util.progress import report, stage

ITEMS = (
    radii.jumps,
    radii.radius,
    radii.scaling_function,
    patterns.identities,
    patterns.periodic_table,
    patterns.arrowhead,
    patterns.traps,
    patterns.four_models,
    statistics.rotor_fluctuations,
    statistics.idla_fluctuations,
    statistics.covariance,
    patterns.random_ball,
    statistics.height_frequencies,
    statistics.avalanche_sizes,
)
_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Laplacian growth and sandpiles on the Sierpinski gasket</title>
<style>body {{ font-family: sans-serif; max-width: 60em; margin: 2em auto }}
img {{ max-width: 100%; max-height: 45em }}</style>
<h1>Laplacian growth and sandpiles on the Sierpinski gasket</h1>
<p>The numerical content of <a href="https://arxiv.org/abs/1807.08748">Chen and Kudler-Flam's
paper</a>, computed by gasketry at {sizes} sizes.</p>
{sections}</html>
"""
_SECTION = """<h2>{title}</h2>
<p>{caption} <a href="{name}.csv">Data</a></p>
<img src="{name}.png" alt="{title}">
"""


def reproduce_all(folder: Path, quick: bool) -> Path:
    """Write every item, and return the path of the index page."""
    folder.mkdir(parents=True, exist_ok=True)
    index = folder / "index.html"
    check_writable(index)
    sections = ""
    for k, compute in enumerate(ITEMS):
        with stage(k / len(ITEMS), (k + 1) / len(ITEMS)):
            item = compute(QUICK if quick else FULL)
            report(1.0)
        name = compute.__name__.replace("_", "-")
        with replacing(folder / f"{name}.png") as file:
            write_figure(item.figure, file)
        with replacing(folder / f"{name}.csv") as file:
            write_columns(file, item.columns)
        title = name.replace("-", " ").capitalize().replace("Idla", "IDLA")
        caption = html.escape(" ".join((compute.__doc__ or "").split()))
        sections += _SECTION.format(title=title, caption=caption, name=name)
    with replacing(index) as file:
        file.write(_PAGE.format(sizes="reduced" if quick else "full", sections=sections).encode())
    return index
