"""Where the edges of a table start, and which row above them names its columns.

The *heading* is the rows above the edges. Its last row may be a *header*, which names the columns,
and the others are *titles*. `split_table` looks for the header in this order:

1. among the first lines, one with the names that the user gave, or with a pair of `END_NAMES`;
2. the last of the top rows that cannot be edges;
3. the comment just above the first edge.

Only a header with known names is dropped in silence. A title, an unknown header, and a first edge
that could be either are marked in the `Table`, and `edge_columns` warns of them.
"""

import re
from dataclasses import dataclass

from gasketry._files.cells import is_number
from gasketry._files.listing import GraphFile
from gasketry._files.parsers.values import DIRECTION_NAMES, DIRECTIONS, WEIGHT_NAMES
from gasketry._files.text import (
    Row,
    cell_at,
    find_header,
    first_match,
    is_comment,
    likely_delimiter,
    rows_above,
    rows_under,
    split_rows,
    with_row_names,
)
from gasketry._util.checks import show
from gasketry._util.lazy import lazy

# These name an edge's ends wherever they stand in a header.
END_NAMES = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["node1", "node2"],
    ["vertex1", "vertex2"],
]
# These do so only as the first two names, since they have other uses too. The last line
# is for pairs such as "node_a,node_b" and "v1,v2".
_FIRST_NAMES = re.compile(
    r"u,v|i,j|x,y|left,right|head,tail|tail,head|start,end|parent,child|first,second|"
    r"row,col(umn)?|origin,destination|sender,rec(eiver|ipient)|"
    r"(source|src|from)\w*,((target|tgt|trg|dst|dest|sink)\w*|to(_\w*|node\w*|id)?)|"
    r"(?P<stem>v|x|id|var|col(umn)?|node|vertex|end|name|user)[ _.]?[01au],(?P=stem)[ _.]?[12bv]"
)
# Such as "gene_a,gene_b". Only a comment may have these, since in a row they could be labels.
_TWO_OF_A_KIND = re.compile(r"(\w+)[1a],\1[2b],")
# First names that say that the next two columns are not simply the source and the target.
_NO_SOURCE = re.compile(r"label|type|(target|dst|dest)\w*|to_\w*")
_ROW_NAMES = ("", "unnamed: 0", "#")
_PERHAPS_ROW_NAMES = ("id", "index", "key", "row")  # as in "id,u,v", but not "id,parent,weight"
_MOST_HEADING_ROWS = 3


@dataclass
class Table:
    rows: list[Row]  # the edges
    delimiter: str
    header: Row | None  # in lower case
    titles: list[Row]  # the other rows that were skipped
    has_unknown_header: bool = False  # which may be a title, or even an edge
    may_start_with_header: bool = False  # though that row is among the edges

    @lazy
    def width(self) -> int:
        return max((len(row.cells) for row in self.rows), default=0)


def form_of(label: str) -> str:
    """What the members of a series share: "v" for v1 and v2, and nothing for a and b."""
    return re.sub(r"^\w$|\d+", "", label.lower())


def names_ends(names: list[str]) -> bool:
    is_pair = len(set(names[:2])) == 2  # "v1,v1" is a loop
    return bool(
        first_match(END_NAMES, names) or (is_pair and _FIRST_NAMES.fullmatch(",".join(names[:2])))
    )


def has_row_names(names: list[str], rows: list[Row]) -> bool:
    """Whether the first column under these names is only the rows' own names or numbers."""
    if len(names) < 3 or names_ends(names[:2]):
        return False
    if any(map(is_number, names[1:3])) and names[1:3] != ["0", "1"]:  # an edge that lacks an end
        return False
    if names[0] in _PERHAPS_ROW_NAMES and names_ends(names[1:]):
        return True
    if names[0] in _PERHAPS_ROW_NAMES:
        numbers = [row.cells[0] for row in rows]
        return any(numbers == [*map(str, range(first, first + len(rows)))] for first in (0, 1))
    return names[0] in _ROW_NAMES


def is_like_adjacency_list(rows: list[Row]) -> bool:
    """Whether each row starts with a vertex of its own, and has only vertices after that."""
    vertices = {row.cells[0] for row in rows}
    return len(vertices) == len(rows) and all(vertices.issuperset(row.cells) for row in rows)


def _is_known(names: list[str], rows: list[Row]) -> bool:
    """Whether these names leave no doubt that their row is a header, and which are the ends."""
    first = int(has_row_names(names, rows))
    if is_like_labels(names, rows):
        return False
    if names_ends(names[first:]):
        return True
    if _NO_SOURCE.fullmatch(names[first]):
        return False
    if not first:  # "a,b,weight"
        return cell_at(names, 2) in ("type", *WEIGHT_NAMES, *DIRECTION_NAMES)
    if names[0] in _ROW_NAMES:  # ",a,b", unless its rows are named as a matrix's are
        return all(row.cells[0].isdigit() for row in rows)
    return not any(map(is_number, {cell for row in rows for cell in row.cells[1:3]}))  # "id,a,b"


def is_like_labels(cells: list[str], below: list[Row]) -> bool:
    """Whether the cells are numbered like the labels below, as "v1 v2" is above "v3 v4"."""
    if not all(re.search(r"\d", cell) for cell in cells):
        return False
    return form_of(cells[0]) in {form_of(cell) for row in below[:100] for cell in row.cells[:2]}


def _recurs(labels: list[str], below: list[Row]) -> bool:
    return any(cell in labels for row in below for cell in row.cells[:2])


def _are_numbered(rows: list[Row]) -> bool:
    return all(map(is_number, {cell for row in rows for cell in row.cells[:2]}))


def _is_no_edge(file: GraphFile, lines: list[str], row: Row, below: list[Row]) -> bool:
    """Whether a row at the top is a title or a header. Any `file.columns` are numbers here."""
    names = with_row_names(lines, Row(row.line, [*map(str.lower, row.cells)]), below).cells
    if has_row_names(names, below):  # ",a,b"
        return True
    if any(map(is_number, names[:2])):  # "hub 1"
        return False
    if len(names) == 1 or "weight" in names[:3]:  # "Roads", or "a b weight"
        return True
    if _recurs(row.cells[:2], below):  # "u v", above "v w"
        return False
    if len(names) > 2 and file.columns is None:  # "gene drug dose" has a word for its weight
        return not is_number(names[2]) and names[2] not in DIRECTIONS
    if any(map(is_number, names)):
        return False
    is_above_numbers = any(  # "gene drug dose", above "x y 2"
        all(is_number(cell_at(cells, place)) for _, cells in below)
        for place in range(2, len(names))
    )
    is_settled_as_edge = file.columns is not None and is_like_labels(names, below)  # "v1 v2"
    is_about_ends = names_ends(names) or names[0].startswith(("source", "src", "from"))
    return is_above_numbers or (is_about_ends and not is_settled_as_edge)


def _count_heading(file: GraphFile, lines: list[str], rows: list[Row]) -> int:
    """How many rows at the top are no edges."""
    for count, (_, cells) in enumerate(rows[: _MOST_HEADING_ROWS + 1]):
        is_header_of_pandas = cells[:3] == ["", "0", "1"]
        if not is_header_of_pandas and any(map(is_number, cells[:2])):
            if count and _are_numbered(rows[count:]):  # words above numbers
                return count
            break
    most = min(_MOST_HEADING_ROWS, len(rows) - 1)
    for count, row in enumerate(rows[:most]):
        if not _is_no_edge(file, lines, row, rows[count + 1 :]):
            return count
        if 1 < len(row.cells) == len(rows[count + 1].cells):  # a header, so edges follow
            return count + 1
    return max(most, 0)


def _could_be_header(file: GraphFile, rows: list[Row]) -> bool:
    """Whether the first edge has another reading: its words are unlike all the labels below.

    Once the user has numbered the columns, single letters are taken for labels too.
    """
    if file.columns is not None:
        ends = [place for place in file.columns[:2] if isinstance(place, int)]
        rows = [Row(line, [cell_at(cells, place) for place in ends]) for line, cells in rows]
    first, below = rows[0].cells, rows[1:]
    words = [cell for cell in first[:2] if not is_number(cell)]
    if not words:  # but pandas names its columns "0" and "1"
        has_numbers = any(is_number(cell) for row in below[:100] for cell in row.cells[:2])
        return first[:2] == ["0", "1"] and bool(below) and not has_numbers
    are_letters = file.columns is not None and all(len(word) == 1 for word in words)
    if are_letters or is_like_labels(first[:2], below) or _recurs(words, below):
        return False
    # Two rows with four labels are rather two edges than a header and one.
    return len(below) > 1 and (len(words) == 2 or _are_numbered(below))


def _header_in_comment(file: GraphFile, lines: list[str], first: Row) -> Row | None:
    """The comment just above the first edge, if it names its columns, as "# u v year" does."""

    def is_header(names: list[str]) -> bool:
        if len(names) != len(first.cells) or len(names) < 3 or any(map(is_number, names)):
            return False
        if names[0] in (*_ROW_NAMES, *_PERHAPS_ROW_NAMES) and not names_ends(names):
            return names[0] == "#" or names_ends(names[1:])
        return bool(
            _FIRST_NAMES.fullmatch(",".join(names[:2])) or _TWO_OF_A_KIND.match(",".join(names))
        )

    above = lines[max(first.line - 2, 0) : first.line - 1]
    found = find_header(file.path, above, is_header)
    return found and Row(first.line - 1, found[0].cells)


def _split_at_the_top(file: GraphFile, lines: list[str]) -> Table:
    delimiter = likely_delimiter(file.path, lines)
    rows = list(split_rows(file.path, lines, delimiter))
    count = _count_heading(file, lines, rows)
    top, rows = rows[:count], rows[count:]
    if not rows:
        return Table(rows, delimiter, None, top)
    if top:
        header = with_row_names(lines, Row(top[-1].line, [*map(str.lower, top[-1].cells)]), rows)
        width = max(len(row.cells) for row in rows)
        ignores_the_rest = file.columns or not file.weighted
        if _is_known(header.cells, rows) and (width <= len(header.cells) or ignores_the_rest):
            return Table(rows, delimiter, header, top[:-1])
        # Above two columns a header changes nothing, so it is one more title if there are others.
        if width == len(header.cells) > 1 and (width > 2 or len(top) == 1):
            return Table(rows, delimiter, header, top[:-1], has_unknown_header=True)
    if commented := _header_in_comment(file, lines, rows[0]):
        return Table(rows, delimiter, commented, top)
    return Table(rows, delimiter, None, top, may_start_with_header=_could_be_header(file, rows))


def _is_prose(comment: str, header: Row, rows: list[Row]) -> bool:
    """Such as "# source to target", or "# roads from here to there", which is wider than a row."""
    is_parted_by_spaces = len(comment.lstrip("# \t").split(" ")) == len(header.cells)
    is_a_phrase = cell_at(header.cells, 1) in ("to", "->", "--") and "from" not in header.cells
    is_too_wide = all(len(row.cells) < len(header.cells) for row in rows)
    return is_parted_by_spaces and (is_too_wide or is_a_phrase)


def split_table(file: GraphFile, lines: list[str]) -> Table:
    """Part the heading from the edges."""
    asked = [name.lower() for name in file.columns or () if isinstance(name, str)]

    def is_header(names: list[str]) -> bool:
        if asked:
            return set(asked) <= set(names)
        is_weighted_edge = len(names) == 3 and is_number(names[2])
        return bool(first_match(END_NAMES, names)) and not is_weighted_edge

    if found := find_header(file.path, lines, is_header):
        header, delimiter = found
        header, rows = rows_under(file.path, lines, header, delimiter)
        titles, line = rows_above(lines, header.line), lines[header.line - 1]
        if is_comment(line):
            if asked or not _is_prose(line, header, rows):
                return Table(rows, delimiter, header, titles)
        elif asked or not is_like_labels(header.cells, rows):
            return Table(rows, delimiter, header, titles)
        elif not titles and file.columns is None:  # "node1 node2" at the very top may be either
            return Table(rows, delimiter, header, titles, has_unknown_header=True)
    # No such line was found, or it was prose, or an edge.
    table = _split_at_the_top(file, lines)
    if asked:
        first = table.header or next(iter(table.rows), Row(1, []))
        raise ValueError(
            f"{file.path} has no header with the columns {show(asked)}; line {first.line} has "
            f"{show(first.cells)}"
        )
    return table
