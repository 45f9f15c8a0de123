"""GML. Its tokens are checked and respelt, and then NetworkX reads them.

Left to itself, NetworkX takes 2e+01 for a 2 and a key "e", does not know igraph's Inf and NaN, and
refuses a parallel edge unless the file says "multigraph 1", which only NetworkX writes.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from gasketry._files.listing import GraphFile, Listing
from gasketry._files.parsers import values
from gasketry._files.parsers.from_networkx import listing_of, parsed
from gasketry._files.parsers.unused import ARROWHEADS, Edge, arrowheads, warn_of_unused
from gasketry._files.text import line_error
from gasketry._util.checks import show
from gasketry._util.extras import require

_TOKEN = re.compile(r'\n|#.*|"[^"]*"?|[\[\]]|[^\s\[\]"#]+')
_KEY = re.compile(r"[A-Za-z_][0-9A-Za-z_]*")
_ENDS = ("source", "target")
_NAMING_KEYS = ("id", "label", *_ENDS)  # whose values may be words without quotes
_NODE, _EDGE = ["graph", "node"], ["graph", "edge"]


class Token(NamedTuple):
    line: int
    text: str


def _tokens(text: str) -> Iterator[Token]:
    """The words, strings and brackets."""
    line = 1
    for found in _TOKEN.finditer(text):
        if found[0][0] not in "\n#":
            yield Token(line, found[0])
        line += found[0].count("\n")


def is_gml(file: GraphFile) -> bool:
    """Whether the file opens a graph, after only keys with plain values, such as its Creator."""
    tokens = _tokens(file.head)
    for key, value in zip(tokens, tokens, strict=False):
        if value.text == "[":
            return key.text.lower() == "graph"
        if not _KEY.fullmatch(key.text):
            break
    return False


def _respell_value(key: str, text: str) -> str:
    if text.startswith('"'):
        if len(text) == 1 or not text.endswith('"'):
            raise ValueError("a string is not closed; is the file cut off?")
        return re.sub(r"\s*\n\s*", " ", text) if "\n" in text else text
    if re.fullmatch(r"[-+]?[0-9]+", text) or (key in _NAMING_KEYS and _KEY.fullmatch(text)):
        return text
    number = repr(values.read_number(text, f"the value of {show(key)}, unless in quotes,"))
    return re.sub(r"^(-?[0-9]+)e", r"\1.0e", number).upper()  # NetworkX needs the point, and INF


class _Respeller:
    """Goes through the keys and values, and writes each pair on the line that it came from."""

    def __init__(self, file: GraphFile) -> None:
        self._file = file
        self._open: list[str] = []  # the keys of the lists that are not yet closed
        self._is_capitalised = False  # whether the present node or edge is, and so its keys are
        self._directed = False
        self._has_id = False  # whether the present node has
        self._unnamed = 0  # the nodes that had none
        self._edges: list[tuple[int, dict[str, str]]] = []  # the line and the attributes of each

    def _pair(self, key: Token, value: str) -> str:
        if not _KEY.fullmatch(key.text):
            raise ValueError(f"a key must be a word, not {show(key.text)}")
        name = key.text.lower() if len(self._open) < 2 or self._is_capitalised else key.text
        if name.startswith("_"):  # as Graphviz's own keys do, and NetworkX's may not
            name = f"x{name}"
        if value == "[":
            if len(self._open) == 1:
                self._is_capitalised = name != key.text
            self._open.append(name)
            if self._open == _NODE:
                self._has_id = False
            if self._open == _EDGE:
                self._edges.append((key.line, {}))
            return "graph [ multigraph 1" if self._open == ["graph"] else f"{name} ["
        value = _respell_value(name, value)
        if self._open == ["graph"] and name == "directed":
            self._directed = values.read_number(value.strip('"'), "directed") != 0
            return f"directed {self._directed:d}"
        self._has_id |= self._open == _NODE and name == "id"
        is_arrow = self._open == [*_EDGE, "graphics"] and name.lower().endswith("arrow")
        if is_arrow or (self._open == _EDGE and name not in _NAMING_KEYS):
            self._edges[-1][1][name.lower()] = value.strip('"')
        is_weight = self._open == _EDGE and name.lower() == "weight" and value != '""'
        if is_weight and self._file.weighted:
            values.read_weight(value.strip('"'))
        is_dropped = (self._open, name) in ((["graph"], "multigraph"), (_EDGE, "key"))
        return "" if is_dropped else f"{name} {value}"

    def _close(self) -> str:
        """A node that no edge names needs no id, but NetworkX needs one."""
        needs_id = self._open == _NODE and not self._has_id
        self._open.pop()
        self._unnamed += needs_id
        return f'id "unnamed {self._unnamed}" ]' if needs_id else "]"

    def edges(self) -> Iterator[Edge]:
        is_from_yed = re.match(r'\s*Creator\s+"yFiles"', self._file.head) is not None
        for line, said in self._edges:
            if "arrow" in said:
                said[ARROWHEADS] = said["arrow"]
            elif is_from_yed:
                source, target = (said.get(f"{end}arrow", "none") != "none" for end in _ENDS)
                said[ARROWHEADS] = arrowheads(source, target)
            yield Edge(line, self._directed, said)

    def lines(self) -> list[str]:
        path, text = self._file.path, re.sub(r"\r\n?", "\n", self._file.text)
        lines: list[list[str]] = [[] for _ in range(text.count("\n") + 1)]
        tokens = _tokens(text)
        for token in tokens:
            try:
                if token.text == "]" and self._open:
                    lines[token.line - 1].append(self._close())
                elif (value := next(tokens, None)) is not None:
                    lines[token.line - 1].append(self._pair(token, value.text))
                else:
                    raise ValueError(f"{show(token.text)} has no value; is the file cut off?")
            except ValueError as error:
                raise line_error(path, token.line, str(error)) from None
        if self._open:
            raise ValueError(f"{path} is not valid GML: a list is not closed; is the file cut off?")
        return [" ".join(parts) for parts in lines]


def _names(graph: Any) -> list[Any]:
    """Graphviz's gv2gml, which says "version 2", has a "label" only where that is no name."""
    nodes = graph.nodes(data=True)
    labels = [attributes.get("label") for _, attributes in nodes]
    are_labelled = None not in labels and len({*map(str, labels)}) == len(labels)
    key = "name" if graph.graph.get("version") == 2 and not are_labelled else "label"
    names = [attributes.get(key, attributes.get("label", node)) for node, attributes in nodes]
    return [name if isinstance(name, str | int) else str(name) for name in names]


def read_gml(file: GraphFile) -> Listing:
    require("networkx", "reading GML")
    import networkx

    respeller = _Respeller(file)
    lines = respeller.lines()
    graph = parsed(file, "GML", lambda: networkx.parse_gml(lines, label="id"))
    frames = [v for v in networkx.isolates(graph) if graph.nodes[v].get("isGroup")]
    graph.remove_nodes_from(frames)  # which yEd draws around its groups
    found = listing_of(file, graph, _names(graph))
    warn_of_unused(file, respeller.edges())
    return found
