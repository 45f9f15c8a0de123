"""Pajek's networks: a section of vertices, and then sections of edges or arcs.

NetworkX's reader is not used. It needs a line for each vertex, takes all sections after the first
of edges for more of the same, skips lists of neighbours, and reads a malformed weight as 1.
"""

import re
from collections.abc import Hashable
from typing import NamedTuple

from gasketry._files.listing import AS_TABLE, GraphFile, Listing
from gasketry._files.parsers import values
from gasketry._files.text import Row, is_comment, line_error, on_line, split_lines, warn
from gasketry._util.checks import show

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_EDGE_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_OTHER_OBJECTS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
# What may follow an edge's ends in place of a weight: how it is drawn, or when it is there.
_NO_WEIGHT = re.compile(r"(?i)[wcpsal]|ap|l[cpr]|l?phi|la|fos|font|[hak][12]|\[.*")


class Section(NamedTuple):
    keyword: str  # in lower case, with its asterisk
    heading: Row
    rows: list[Row]


def _sections(file: GraphFile) -> list[Section]:
    """Those of the network. A project file has other objects too, which are skipped."""
    sections: list[Section] = []
    for number, line in enumerate(split_lines(file.text), 1):
        words = [quoted or plain for quoted, plain in _WORD.findall(line)]
        if not words or is_comment(line):
            continue
        if words[0].startswith("*"):
            sections.append(Section(words[0].lower(), Row(number, words[1:]), []))
        elif sections:
            sections[-1].rows.append(Row(number, words))
        else:
            problem = f"a Pajek network starts with *Vertices; for a table, pass {AS_TABLE}"
            raise line_error(file.path, number, problem)
    sections = [part for part in sections if part.keyword != "*description" or part.rows]
    while len(sections) > 2 and sections[0].keyword in _OTHER_OBJECTS:
        del sections[: 2 if sections[1].keyword == "*vertices" else 1]  # which has its values
    for section in sections[1:]:
        if section.keyword == "*network":
            problem = "a second network starts; put the one that you want in a file of its own"
            raise line_error(file.path, section.heading.line, problem)
    for place, section in enumerate(sections):
        if section.keyword in _OTHER_OBJECTS:
            message = "all from here on is skipped, since it is no part of the network"
            warn(file.path, section.heading.line, message)
            del sections[place:]
            break
    return [section for section in sections if section.keyword != "*network"]


class _Network:
    """The vertices, and the entries that have been read so far."""

    def __init__(self, file: GraphFile, vertices: Section) -> None:
        self._file = file
        with on_line(file.path, vertices.heading.line):
            counts = [values.read_count(word, "a count") for word in vertices.heading.cells[:2]]
            if not counts or counts[-1] > counts[0]:
                raise ValueError("*Vertices must be followed by the number of vertices")
        self._size = counts[0]
        # The matrix of a two-mode network has a row for each vertex of the first mode, and a
        # column for each of the second.
        self._first_mode = counts[1] if len(counts) > 1 else None
        file.check_declared_size(self._size)
        self._described = self._read_vertices(vertices)
        is_renumbered = not all(1 <= number <= self._size for number in self._described)
        if is_renumbered and len(self._described) != self._size:  # NetworkX keeps any given ids
            problem = f"the vertices must be numbered from 1 to {self._size:,}"
            raise line_error(file.path, vertices.heading.line, problem)
        numbers = self._described if is_renumbered else range(1, self._size + 1)
        self._index = {number: v for v, number in enumerate(numbers)}
        self._pairs: list[tuple[int, int]] = []
        self._weights: list[float] = []
        self._are_arcs: list[bool] = []
        self._lines: list[int] = []

    def _read_vertices(self, section: Section) -> dict[int, list[str]]:
        """The words after each vertex's number: its label, its coordinates and how it is drawn."""
        described: dict[int, list[str]] = {}
        for line, (first, *rest) in section.rows:
            with on_line(self._file.path, line):
                number = values.read_count(first, "a vertex's number")
                if number in described:
                    raise ValueError(f"the vertex {number} is listed twice")
                for word in rest[1:3]:
                    if re.match(r"[-+.0-9]", word):
                        values.read_number(word, "a coordinate")
                values.as_label("".join(rest[:1]))
                described[number] = rest
        return described

    def _vertex(self, word: str) -> int:
        number = values.read_count(word, "a vertex's number")
        if number not in self._index:
            raise ValueError(f"there is no vertex {number} among the {self._size:,} declared")
        return self._index[number]

    def _add(self, line: int, start: int, end: int, weight: str, is_arc: bool) -> None:
        self._pairs.append((start, end))
        self._weights.append(values.read_weight(weight) if self._file.weighted else 1)
        self._are_arcs.append(is_arc)
        self._lines.append(line)

    def _read_matrix(self, section: Section) -> None:
        height = self._first_mode or self._size
        first_column = self._first_mode or 0
        width = self._size - first_column
        entries = [(line, word) for line, words in section.rows for word in words]
        if len(entries) != height * width:
            problem = f"the matrix needs {height * width:,} entries, and {len(entries):,} follow"
            raise line_error(self._file.path, section.heading.line, problem)
        for place, (line, word) in enumerate(entries):
            if word != "0":
                with on_line(self._file.path, line):
                    if values.read_number(word, "an entry") != 0:
                        row, column = divmod(place, width)
                        self._add(line, row, first_column + column, word, not self._first_mode)

    def read(self, section: Section) -> None:
        if section.keyword not in _EDGE_SECTIONS:
            problem = f"the section {show(section.keyword)} is unknown here"
            raise line_error(self._file.path, section.heading.line, problem)
        if section.keyword == "*matrix":
            self._read_matrix(section)
            return
        is_arc, is_list = section.keyword.startswith("*arcs"), section.keyword.endswith("list")
        for line, words in section.rows:
            if len(words) > 1 and re.fullmatch("[0-9]+:", words[0]):  # the number of a relation
                del words[0]
            if is_list:  # where a minus sign changes nothing in the graph, as igraph reads it
                words[:] = [word.removeprefix("-") for word in words]
            with on_line(self._file.path, line):
                start = self._vertex(words[0])
                if is_list:
                    for word in words[1:]:
                        self._add(line, start, self._vertex(word), "1", is_arc)
                elif len(words) < 2:
                    raise ValueError("an edge needs two vertices; is the file cut off?")
                else:
                    has_weight = len(words) > 2 and not _NO_WEIGHT.fullmatch(words[2])
                    weight = words[2] if has_weight else "1"
                    self._add(line, start, self._vertex(words[1]), weight, is_arc)

    def listing(self, has_only_matrices: bool) -> Listing:
        described = [self._described.get(number, []) for number in self._index]
        names: list[Hashable] = [
            words[0] if words and words[0] else number
            for number, words in zip(self._index, described, strict=True)
        ]
        labels = values.distinct_labels(names, self._index)
        positions = None
        if all(len(words) > 2 for words in described):
            positions = values.as_positions((words[1], words[2]) for words in described)
        if positions is not None and not positions.any():  # what NetworkX writes for none
            positions = None
        directed, two_way = values.as_direction(self._are_arcs)
        return Listing(
            labels,
            values.as_ends(self._pairs),
            self._weights,
            directed,
            is_matrix=has_only_matrices and not self._first_mode,
            positions=positions,
            lines=self._lines,
            two_way=two_way,
            aliases=values.aliases_of(labels, names),
        )


def read_pajek(file: GraphFile) -> Listing:
    sections = _sections(file)
    if not sections or sections[0].keyword != "*vertices":
        raise ValueError(f"{file.path} is not valid Pajek: it needs *Vertices before its edges")
    network = _Network(file, sections[0])
    if len(sections) == 1 and 0 < len(sections[0].rows) < int(sections[0].heading.cells[0]):
        raise ValueError(f"{file.path} ends among its vertices; is the file cut off?")
    for section in sections[1:]:
        network.read(section)
    return network.listing(all(section.keyword == "*matrix" for section in sections[1:]))
