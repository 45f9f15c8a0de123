"""The private names that old pickles hold, where those have since moved or gone."""

import sys
from types import ModuleType
from typing import Any

from gasketry._geometry.board import Board
from gasketry._geometry.labelled import Labelled
from gasketry._geometry.mechanism import Mechanism
from gasketry._geometry.spaces import named_space, piece_of
from gasketry._graph import Gasket, Graph, geometry_of, graph_of
from gasketry._loading import load
from gasketry._reading import read_graph
from gasketry._util.lazy import for_the_core


class _OldLabelledGraph(Graph):
    def __setstate__(self, state: dict[str, Any]) -> None:
        state = for_the_core(state)
        parts = state["labels"], state["_adjacency"], state["_given_positions"]
        self.__class__ = Graph  # type: ignore[assignment]
        self._wrap(Labelled(*parts, state.get("_origin", 0)))


class _OldBoard(Board):
    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__class__ = Board  # type: ignore[assignment]
        Board.__init__(self, geometry_of(state["graph"]), state["sinks"], state["name"])


_MOVED: dict[str, object] = {
    "_files.records.load": load,
    "_geometry.gasket.Gasket": Gasket,
    "_geometry.graph.Graph": Graph,
    "_geometry.labelled.LabelledGraph": _OldLabelledGraph,
    "_geometry.piece.Piece": lambda name, level: graph_of(piece_of(name, level)),
    "_geometry.spaces.as_space": named_space,
    "_graph.read_graph": read_graph,
    "_models.mechanism.Mechanism": Mechanism,
    "_piles.board.Board": _OldBoard,
}

for _path, _value in _MOVED.items():
    _module, _name = f"gasketry.{_path}".rsplit(".", 1)
    setattr(sys.modules.setdefault(_module, ModuleType(_module)), _name, _value)
