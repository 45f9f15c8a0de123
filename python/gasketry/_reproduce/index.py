"""The page that shows the items of a folder."""

import csv
import html
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from gasketry._files.atomic import replacing
from gasketry._reproduce.item import Item, Sizes

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Laplacian growth and sandpiles on the Sierpinski gasket</title>
<style>body {{ font-family: sans-serif; max-width: 64em; margin: 2em auto; padding: 0 1em }}
img {{ max-width: 100%; max-height: 50em }} div {{ max-height: 40em; overflow: auto }}
table {{ border-collapse: collapse }} nav ul {{ columns: 19em; line-height: 1.5 }}
td, th {{ border: 1px solid #ccc; padding: .2em .6em }}</style>
<h1>Laplacian growth and sandpiles on the Sierpinski gasket</h1>
<p>The figures, tables and open questions of <a href="https://arxiv.org/abs/1807.08748">Chen and
Kudler-Flam's paper</a>, computed by gasketry. Each figure states its own sizes. Nothing can be
computed for Figure 3 (the Apollonian gasket), Table 1 (results from the literature), or Figures 12
to 14 (diagrams of proofs).</p>
<nav aria-label="Contents"><h2>Contents</h2>
<ul>
{contents}</ul></nav>
{sections}</html>
"""
_SHOWN_AS_TABLES = ("jumps", "theorems", "explosions")


class Entry(NamedTuple):
    place: str  # in the paper
    compute: Callable[[Sizes], Item]  # whose docstring is the caption

    @property
    def name(self) -> str:
        return self.compute.__name__.replace("_", "-")

    @property
    def title(self) -> str:
        return self.name.replace("-", " ").capitalize().replace("Idla", "IDLA")


def _table(path: Path) -> str:
    with open(path, encoding="utf-8-sig", newline="") as file:
        rows = [
            "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row)
            for k, row in enumerate(csv.reader(file))
            for tag in ["td" if k else "th"]
        ]
    return f"<div><table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table></div>\n"


def _section(folder: Path, entry: Entry) -> str:
    name, caption = entry.name, html.escape(" ".join((entry.compute.__doc__ or "").split()))
    links, body = f'<a href="{name}.csv">Data</a>', ""
    if (folder / f"{name}.png").exists():
        links += f' <a href="{name}.pdf">PDF</a>'
        body = f'<img src="{name}.png" alt="{entry.title}">\n'
    body += _table(folder / f"{name}.csv") if name in _SHOWN_AS_TABLES else ""
    return f'<h2 id="{name}">{entry.place}: {entry.title}</h2>\n<p>{caption} {links}</p>\n{body}'


def write_index(path: Path, entries: Iterable[Entry]) -> None:
    present = [entry for entry in entries if (path.parent / f"{entry.name}.csv").exists()]
    sections = "".join(_section(path.parent, entry) for entry in present)
    contents = "".join(
        f'<li><a href="#{entry.name}">{entry.place}: {entry.title}</a></li>\n' for entry in present
    )
    with replacing(path) as file:
        file.write(_PAGE.format(contents=contents, sections=sections).encode())
