"""Each kind of result as a header and arrays, and back. docs/files.md describes the format."""

import zipfile
import zlib
from tokenize import TokenError
from typing import Any, BinaryIO

import numpy as np

from gasketry._core import certify
from gasketry._core.errors import LimitError
from gasketry._ensembles.covariance import HeightCovariance, sphere_points
from gasketry._ensembles.fluctuations import MODELS, Fluctuations
from gasketry._files.archive import Archive, write_archive
from gasketry._files.atomic import as_path
from gasketry._files.graph_records import describe_graph, read_graph
from gasketry._geometry.graph import Graph
from gasketry._geometry.spaces import Space, as_space
from gasketry._models.divisible import DivisibleGrowth
from gasketry._models.growth import Growth, Start
from gasketry._models.idla import IdlaGrowth, WalkedIdlaGrowth
from gasketry._models.mechanism import from_table
from gasketry._models.rotor import RotorGrowth
from gasketry._models.sandpile import SandpileGrowth
from gasketry._models.sources import Sources
from gasketry._models.stochastic import MannaGrowth, OilWaterGrowth
from gasketry._piles.board import Board, Outcome
from gasketry._piles.pile import Sandpile
from gasketry._util import checks
from gasketry._util.drawable import PathLike, Result

_GROWTHS: dict[str, type[Growth]] = {
    kind.model: kind
    for kind in (
        SandpileGrowth,
        DivisibleGrowth,
        RotorGrowth,
        IdlaGrowth,
        MannaGrowth,
        OilWaterGrowth,
    )
}


def _describe_growth(growth: Growth) -> tuple[dict[str, Any], dict[str, Any]]:
    vertices, amounts, mass = growth._start.sources
    graph, arrays = describe_graph(growth.graph)
    header = {"kind": "growth", "model": growth.model, "mass": mass, "graph": graph}
    arrays |= {"source_vertices": vertices, "source_amounts": amounts}
    return header, arrays | {name: getattr(growth, name) for name in ("heights", *growth._saved)}


def _describe_pile(pile: Sandpile) -> tuple[dict[str, Any], dict[str, Any]]:
    graph, arrays = describe_graph(pile.graph)
    arrays |= {"heights": pile.heights, "sinks": pile._board.sinks}
    if pile._odometer is not None:
        arrays |= {"odometer": pile._odometer, "absorbed": pile._absorbed}
    return {"kind": "sandpile", "graph": graph, "parameters": {"sinks": pile._board.name}}, arrays


def write_result(result: Result, file: BinaryIO) -> None:
    if isinstance(result, Sandpile):
        write_archive(file, *_describe_pile(result))
        return
    if isinstance(result, Growth):
        header, arrays = _describe_growth(result)
    elif isinstance(result, Fluctuations):
        header = {"kind": "fluctuations"}
        arrays = {
            name: getattr(result, name) for name in ("radii", "masses", "inradius", "outradius")
        }
    else:
        assert isinstance(result, HeightCovariance)
        header, arrays = {"kind": "height-covariance"}, {"heights": result.heights}
    write_archive(file, header | {"parameters": dict(result.parameters)}, arrays)


def _require(condition: object, fault: str) -> None:
    if not condition:
        raise ValueError(f"it is inconsistent: {fault}")


def _read_indices(archive: Archive, name: str, graph: Graph) -> Any:
    indices = archive.array(name, np.int64, None)
    _require(((indices >= 0) & (indices < graph.num_vertices)).all(), f"{name} are not vertices")
    return indices


def _read_start(archive: Archive, space_name: str | None, is_real: bool) -> Start:
    graph = read_graph(archive)
    archive.require_bytes(graph.num_vertices)
    space = Space(graph) if space_name is None else as_space(space_name)
    _require(space.has_piece(graph), "its graph is not a piece of its space")
    vertices = _read_indices(archive, "source_vertices", graph)
    amounts = archive.array("source_amounts", float if is_real else np.int64, len(vertices))
    _require((checks.real_array(amounts, "its sources") > 0).all(), "a source is empty")
    total = float(amounts.sum()) if is_real else checks.total_count(amounts, "its sources")
    _require(np.isclose(total, archive.header["mass"], 1e-14, 0), "its sources are not its mass")
    return Start.on(
        space, graph, Sources(vertices, amounts, archive.header["mass"] if is_real else total)
    )


def _check_random_growth(growth: Growth) -> None:
    heights, mass = growth.heights, growth.mass
    _require("odometer" not in growth._saved or growth.odometer.min() >= 0, "a negative odometer")
    if growth.model == "oil-water":
        _require(heights.sum() == 0 and np.abs(heights).sum() == 2 * mass, "chips are missing")
    else:
        _require(checks.whole_array(heights, "its heights").sum() == mass, "chips are missing")
    if growth.model == "idla":
        times = np.sort(growth.arrival[growth.arrival != -1])
        _require(np.array_equal(times, np.arange(mass)), "its arrivals are not in an order")
        _require(np.array_equal(heights, growth.cluster), "its heights are not its arrivals")


def _read_growth(archive: Archive) -> Growth:
    kind = _GROWTHS[checks.choice(archive.header["model"], "its model", _GROWTHS)]
    parameters = dict(archive.header["parameters"])
    if checks.choice(parameters["method"], "its method", checks.METHODS) == "direct":
        kind = WalkedIdlaGrowth if kind is IdlaGrowth else kind
    start = _read_start(archive, parameters.pop("space"), kind is DivisibleGrowth)
    size, number = start.graph.num_vertices, float if kind is DivisibleGrowth else np.int64
    fields: dict[str, Any] = {"heights": archive.array("heights", number, size)}
    if "odometer" in kind._saved:
        fields["odometer"] = archive.array("odometer", number, size)
    if "arrival" in kind._saved:
        fields["arrival"] = archive.array("arrival", np.int32, size)
    if "stacks" in kind._saved:
        table = archive.array("stacks", np.int32, size, None)
        fields |= {"stacks": table, "_stacks": from_table(table, start, "its stacks")}
    growth = kind(start, parameters, **fields)
    if kind in (SandpileGrowth, DivisibleGrowth, RotorGrowth):
        growth.verify()
    else:
        _check_random_growth(growth)
    return growth


def _read_pile(archive: Archive) -> Sandpile:
    graph = read_graph(archive)
    heights = archive.array("heights", np.int64, graph.num_vertices)
    sinks, name = _read_indices(archive, "sinks", graph), archive.header["parameters"]["sinks"]
    pile = Sandpile(graph, heights, sinks=name or [graph._name(v) for v in sinks.tolist()])
    board: Board = pile._board
    _require(np.array_equal(board.sinks, sinks), "its sinks are not those that it names")
    if "odometer" not in archive:
        return pile
    odometer = checks.whole_array(archive.array("odometer", np.int64, board.size), "its odometer")
    absorbed = archive.array("absorbed", np.int64, len(board.sink_names()))
    adjacency, sink = board.network
    arrived = np.zeros(len(sink), np.int64)
    certify.replay_topplings(adjacency, board.extended(odometer), arrived)
    _require(pile.is_stable() and not odometer[sinks].any(), "it is not stabilized")
    _require(np.array_equal(arrived[sink], absorbed), "its odometer does not feed its sinks")
    _require((heights >= arrived[: board.size])[~board.mask].all(), "its odometer makes up chips")
    return Sandpile._of(board, Outcome(heights, odometer, absorbed))


def _read_fluctuations(archive: Archive) -> Fluctuations:
    parameters = dict(archive.header["parameters"])
    checks.choice(parameters["model"], "its model", MODELS)
    radii = checks.whole_array(archive.array("radii", np.int64, None), "its radii")
    masses = archive.array("masses", np.int64, len(radii))
    inner = archive.array("inradius", np.int32, None, len(radii))
    outer = archive.array("outradius", np.int32, *inner.shape)
    _require(inner.size and ((inner <= radii) & (radii <= outer)).all(), "its radii are impossible")
    return Fluctuations(parameters, radii=radii, masses=masses, inradius=inner, outradius=outer)


def _read_covariance(archive: Archive) -> HeightCovariance:
    parameters = dict(archive.header["parameters"])
    sphere = sphere_points(checks.whole(parameters["radius"], "its radius", 2, 2**20))
    heights = archive.array("heights", np.int32, None, len(sphere))
    _require(len(heights) >= 2, "it has fewer than two runs")
    return HeightCovariance(parameters, heights)


_READERS = {
    "growth": _read_growth,
    "sandpile": _read_pile,
    "fluctuations": _read_fluctuations,
    "height-covariance": _read_covariance,
}
# What the zip, .npy and JSON readers, and look-ups in a header, raise on damaged input.
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    RuntimeError,
    SyntaxError,
    TokenError,
    OverflowError,
    LookupError,
    TypeError,
)


def load(path: PathLike) -> Any:
    """Read what ``save`` wrote: a `Growth`, a `Sandpile` or the result of an experiment.

    A file that is damaged, inconsistent, foreign or too new raises a ValueError that names it.
    Nothing in a file is ever executed.
    """
    with open(as_path(path), "rb") as file:
        try:
            archive = Archive(file)
            return _READERS[checks.choice(archive.header["kind"], "its kind", _READERS)](archive)
        except LimitError as error:
            raise LimitError(f"cannot load {path}: {error}") from None
        except ValueError as error:
            raise ValueError(f"cannot load {path}: {error}") from None
        except _DAMAGE as error:
            cause = f"{type(error).__name__}: {error}"
            raise ValueError(f"cannot load {path}: it is damaged ({cause})") from None
