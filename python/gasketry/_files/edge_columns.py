"""What each column of an edge list is for.

Unless the user has settled the columns, with `columns` or `weighted=False`, a table is read in
silence only if it has one of these shapes:

- two columns, the ends;
- three columns with no header: the ends and the weight;
- a header whose names are known, with the ends, and perhaps a weight, a direction and columns that
  can be neither.

Anything else is refused, or raises a doubt, which becomes a warning. Both name the line and the
option that settles it. To understand a new habit, add its names to a list. A column's values may
raise a doubt, but never make it the weight.
"""

from collections.abc import Callable
from typing import NamedTuple, NoReturn, TypeAlias

from gasketry._files.cells import is_number
from gasketry._files.headings import (
    END_NAMES,
    Table,
    has_row_names,
    is_like_adjacency_list,
    is_like_labels,
)
from gasketry._files.listing import AS_ADJLIST, UNDIRECTED, UNWEIGHTED, GraphFile, as_columns
from gasketry._files.parsers.values import (
    DIRECTION_NAMES,
    WEIGHT_NAMES,
    could_be_direction,
    directions_under,
)
from gasketry._files.text import Doubt, Row, cell_at, doubts_of_skipped, first_match, line_error
from gasketry._util.checks import show

# Columns that say nothing of how the vertices are joined. OSMnx and NetworkX have the "key".
_IDLE_NAMES = ("id", "key", "label", "name", "type", "index", "timeset", "timestamp", "date")
# pandas and R make these up for a table with no header.
_NO_NAMES = (["0", "1", "2"], ["v1", "v2", "v3"], ["x1", "x2", "x3"])
_MOST_COLUMNS = 20  # that are searched for a direction, in a table with no header

# The cells of the column at a place, in lower case, with "" for a row that is too short.
Values: TypeAlias = Callable[[int], set[str]]


class Columns(NamedTuple):
    """Places in a row, counted from 0."""

    ends: list[int]
    weight: int | None = None
    direction: int | None = None
    needs_weights: bool = False  # whether an empty cell is refused, or else stands for 1


def _suggest(names: list[str], places: list[int]) -> str:
    """The option that picks these columns: by their names, if those are easy to type."""
    picked = [cell_at(names, place) for place in places]
    if all(
        name.replace(" ", "_").isidentifier() and len(name) < 40 and names.count(name) == 1
        for name in picked
    ):
        return as_columns(*picked)
    return as_columns(*places)


def _place_of(file: GraphFile, header: Row | None, column: str | int) -> int:
    if isinstance(column, int):
        return column
    assert header is not None  # `split_table` has found it by this name
    if header.cells.count(column.lower()) > 1:
        raise line_error(file.path, header.line, f"the column {show(column)} appears twice")
    return header.cells.index(column.lower())


def _refuse_wide_rows(file: GraphFile, table: Table, names: list[str]) -> None:
    for line, cells in table.rows:
        if len(cells) > len(names):
            problem = f"{len(cells)} cells under {len(names)} column names"
            advice = f"put quotes around a cell that has a {show(table.delimiter)}"
            raise line_error(file.path, line, f"{problem}; name every column, and {advice}")


def _as_asked(file: GraphFile, table: Table) -> Columns:
    if table.header and any(isinstance(column, str) for column in file.columns or ()):
        _refuse_wide_rows(file, table, table.header.cells)
    places = [_place_of(file, table.header, column) for column in file.columns or ()]
    if len(set(places)) < len(places):
        raise ValueError(f"columns must differ, and {show(file.columns)} has one twice")
    weight = places[2] if file.weighted and len(places) > 2 else None
    return Columns(places[:2], weight, needs_weights=True)


def _find_direction(
    table: Table, names: list[str], places: list[int], values: Values
) -> int | None:
    """The first of these columns in which most words are directions."""
    for place in places:
        meanings = directions_under(cell_at(names, place))
        if not values(place).isdisjoint(meanings):
            words = [word for row in table.rows if (word := cell_at(row.cells, place).lower())]
            if 2 * sum(word in meanings for word in words) > len(words):
                return place
    return None


def refuse_row(file: GraphFile, table: Table, row: Row) -> NoReturn:
    """For a row of a table with no header, which has too few cells or too many."""
    problem = f"an edge is two labels and perhaps a weight, not {show(row.cells)}"
    is_like_lists = is_like_adjacency_list(table.rows)
    if is_like_lists or len({len(cells) for _, cells in table.rows}) > 1:
        problem += f"; if a line is a vertex and its neighbours, pass {AS_ADJLIST}"
    if len(row.cells) > 3 and all(row.cells[:2]) and not is_like_lists:
        problem += (
            f"; if the first two are its ends, {UNWEIGHTED} reads them alone, and "
            f"{as_columns(0, 1, 2)} also the third as its weight"
        )
    raise line_error(file.path, row.line, problem)


def _refuse_vertices_as_weights(file: GraphFile, table: Table, values: Values) -> None:
    """In three columns such as "a binds b", ignoring the "weights" would give a wrong graph."""
    if table.width != 3 or any(not cell or is_number(cell) for cell in values(2)):
        return
    rows = [row for row in [table.header] if row and len(row.cells) == 3] + table.rows
    first, middle, last = (set(column) for column in zip(*(row.cells for row in rows), strict=True))
    if first & last and not middle & (first | last):
        reading = f"the middle one is a relation, as in Cytoscape's SIF, pass {as_columns(0, 2)}"
    elif middle & last and not first & (middle | last) and file.weighted:
        reading = f"the first names the rows, pass {as_columns(1, 2)}"
    elif is_like_adjacency_list(rows) and file.weighted:
        reading = f"a line is a vertex and its neighbours, pass {AS_ADJLIST}"
    else:
        return
    raise line_error(file.path, rows[0].line, f"the third column has vertices; if {reading}")


def _without_header(file: GraphFile, table: Table, values: Values, has_times: bool) -> Columns:
    others = list(range(2, min(table.width, _MOST_COLUMNS)))
    direction = _find_direction(table, [], others, values)
    others = [place for place in others if place != direction]
    if not (file.weighted and others):
        return Columns([0, 1], None, direction)
    if len(others) > 1 and not has_times:
        refuse_row(file, table, next(row for row in table.rows if len(row.cells) > others[1]))
    return Columns([0, 1], others[0], direction)


def _under_header(file: GraphFile, table: Table, header: Row, values: Values) -> Columns:
    names, named = header.cells, first_match(END_NAMES, header.cells)
    if named or file.weighted:
        _refuse_wide_rows(file, table, names)
    first = int(has_row_names(names, table.rows))
    ends = [_place_of(file, header, name) for name in named] or [first, first + 1]
    if "weight" in (names[place] for place in ends):
        raise line_error(file.path, header.line, "a header needs 'source' and 'target'")
    others = [place for place in range(first, len(names)) if place not in ends]
    direction = _find_direction(table, names, others, values)
    others = [place for place in others if place != direction]

    # "u,v,count" has the order of a table with no header, which confirms the vague name, and lets
    # a row leave out its weight. Under "source,target,count" the order says nothing.
    weight, is_made_up = None, names[first:] in _NO_NAMES
    if "weight" in names:
        weight = _place_of(file, header, "weight")
    elif not named and len(others) == 1 and (names[others[0]] in WEIGHT_NAMES or is_made_up):
        weight = others[0]
    return Columns(ends, weight if file.weighted else None, direction, needs_weights=bool(named))


def _could_be_weights(cells: set[str]) -> bool:
    """All 0 would leave no edge, and all 1 would change nothing."""
    return cells not in ({"0"}, {"1"}) and any(map(is_number, cells))


def _unexplained(table: Table, names: list[str], columns: Columns, values: Values) -> list[int]:
    """The columns under a header that are neither used nor known to be of no use."""
    used = (*columns.ends, columns.weight, columns.direction)
    unknown = [
        place
        for place in range(int(has_row_names(names, table.rows)), len(names))
        if place not in used and names[place] not in (*_IDLE_NAMES, *DIRECTION_NAMES)
    ]
    named = first_match(END_NAMES, names)
    has_rivals = first_match(END_NAMES, [names[place] for place in unknown]) or (
        named == ["from", "to"] and unknown[:2] == [0, 1]  # as in "person,company,from,to"
    )
    if not named or has_rivals:
        return unknown
    return [p for p in unknown if columns.weight is None and _could_be_weights(values(p))]


def _doubts_of_header(
    file: GraphFile, table: Table, header: Row, columns: Columns, values: Values
) -> list[Doubt]:
    names, ends = header.cells, columns.ends
    if file.columns is None and has_row_names(names, table.rows):
        sides = {row.cells[0].lower() for row in table.rows}
        if len(sides.intersection(name for name in names if not is_number(name))) > 1:
            message = (
                "this is read as a list of edges, but its columns are named like its rows; for an "
                "adjacency matrix, make it square, with a number in each cell"
            )
            return [Doubt(header.line, message)]

    is_settled = file.columns is not None or not file.weighted
    ignored = [] if is_settled else _unexplained(table, names, columns, values)
    problems = []
    if table.has_unknown_header:
        problems.append(f"{show(' '.join(names))} is skipped as a title or a header")
    if ignored:
        more = f" like {show([names[place] for place in ignored[1:]])}" if ignored[1:] else ""
        problems.append(f"the column {show(names[ignored[0]])} is ignored{more}")
    if not problems:
        return []

    if columns.direction is not None:  # which the option `columns` would ignore
        advice = "name the ends 'source' and 'target', and any weight 'weight', and delete the rest"
    else:
        kept = ends if columns.weight is None else [*ends, columns.weight]
        advice = f"{_suggest(names, kept)} confirms that"
        weights = [place for place in ignored if _could_be_weights(values(place))]
        if weights and columns.weight is None:
            counting = _suggest(names, [*ends, weights[0]])
            advice += f", and {counting} counts {show(names[weights[0]])} as the weight"
        if table.has_unknown_header and is_like_labels(names, table.rows):
            advice += f", and {as_columns(*kept)} reads it as an edge"
    return [Doubt(header.line, f"{', and '.join(problems)}; {advice}")]


def _doubts_of_direction(table: Table, columns: Columns, values: Values) -> list[Doubt]:
    """Of a column that seems to give directions, though not in words that are understood."""
    names = table.header.cells if table.header else []
    for place in range(len(names) or min(table.width, _MOST_COLUMNS)):
        name = cell_at(names, place)
        if place not in (*columns.ends, columns.weight) and any(
            could_be_direction(name, word) for word in values(place)
        ):
            message = (
                f"the column {show(name or place)} is ignored, but could give directions; write "
                f"'directed' or 'undirected' in it, or pass {UNDIRECTED} to ignore it in silence"
            )
            return [Doubt(table.rows[0].line, message)]
    return []


def _doubts_of_top(table: Table, columns: Columns) -> list[Doubt]:
    """Of the titles, and of a first edge that could be one."""
    doubts = doubts_of_skipped(table.titles)
    if doubts and not table.header and columns.ends == [0, 1] and table.width > 2:
        numbers = [*map(str, range(1, len(table.rows) + 1))]
        if [row.cells[0] for row in table.rows] == numbers:  # R's header is a cell short
            advice = f", and if the first column only numbers the rows, pass {as_columns(1, 2)} too"
            doubts = [Doubt(doubts[0].line, doubts[0].message + advice)]
    if table.may_start_with_header:
        line, cells = table.rows[0]
        message = (
            f"{show(cells)} is read as an edge, but could be a header or a title; start the line "
            f"with # to skip it, or put the header 'source target' above it to keep it"
        )
        doubts.append(Doubt(line, message))
    return doubts


def choose_columns(
    file: GraphFile, table: Table, values: Values, has_times: bool
) -> tuple[Columns, list[Doubt]]:
    """`has_times` is for KONECT, whose columns after the weights are known to be times."""
    if file.columns is not None:
        columns = _as_asked(file, table)
    else:
        if table.header is None or (
            table.has_unknown_header and not has_row_names(table.header.cells, table.rows)
        ):
            _refuse_vertices_as_weights(file, table, values)
        if table.header is None:
            columns = _without_header(file, table, values, has_times)
        else:
            columns = _under_header(file, table, table.header, values)
    doubts = _doubts_of_top(table, columns)
    if table.header is not None:
        doubts += _doubts_of_header(file, table, table.header, columns, values)
    if file.columns is None and file.directed is None and columns.direction is None:
        doubts += _doubts_of_direction(table, columns, values)
    return columns, doubts
