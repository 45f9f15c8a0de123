"""What the commands print and write."""

import json
from argparse import Namespace
from typing import Any

import numpy as np

from gasketry._cli.options import terminal_progress
from gasketry._ensembles.covariance import HeightCovariance
from gasketry._ensembles.fluctuations import Fluctuations
from gasketry._models.growth import Growth
from gasketry._piles.pile import Sandpile
from gasketry._util.drawable import Result


def _summarize(result: Result) -> dict[str, Any]:
    if isinstance(result, Growth):
        return {
            "model": result.model,
            "mass": result.mass,
            "graph": repr(result.graph),
            "vertices": result.graph.num_vertices,
            "cluster": int(np.count_nonzero(result.cluster)),
            "inradius": result.inradius,
            "outradius": result.outradius,
            **result.parameters,
        }
    if isinstance(result, Sandpile):
        board = result._board
        summary = {
            "graph": repr(result.graph),
            "vertices": board.size,
            "sinks": board.name or len(board.sinks),
            "chips": int(result.heights.sum()),
            "stable": result.is_stable(),
        }
        if summary["stable"]:
            summary["vertices_by_height"] = np.bincount(result.heights[~board.mask]).tolist()
        return summary
    if isinstance(result, Fluctuations):
        last = int(result.radii.argmax())
        return {
            **result.parameters,
            "runs": len(result.inradius),
            "max_radius": int(result.radii[last]),
            "mass": int(result.masses[last]),
            "inradius": float(result.inradius[:, last].mean()),
            "outradius": float(result.outradius[:, last].mean()),
        }
    assert isinstance(result, HeightCovariance)
    return {**result.parameters, "runs": len(result.heights), "sphere": len(result.coords)}


def _format(key: str, value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool) and key != "seed":
        return f"{value:,.12g}" if isinstance(value, float) else f"{value:,}"
    return "".join(c if c.isprintable() else "?" for c in str(value))


def deliver(result: Result, options: Namespace) -> None:
    """Write the files, and then the summary, so that a closed pipe loses no file."""
    for path in options.output:
        with terminal_progress(path.name):
            result.save(path)
    summary = _summarize(result)
    if options.json:
        print(json.dumps(summary))
        return
    lines = [
        (key.replace("_", " "), _format(key, value))
        for key, value in summary.items()
        if value is not None
    ]
    lines += [("wrote", _format("", path)) for path in options.output]
    width = max(len(key) for key, _ in lines)
    print("\n".join(f"{key:<{width}}  {value}" for key, value in lines))
