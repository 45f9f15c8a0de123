"""The formats of the DIMACS challenges, in which a letter starts each line.

c a comment
p edge 5 6      the problem, and the numbers of vertices and of edges
e 1 2           an edge, perhaps with a weight; the PACE challenges leave out the letter
a 1 2 7         an arc, with its length or capacity as its weight
v 0.5 1.5       the next vertex's position; or, after a vertex's number, that one's
"""

from collections.abc import Iterator

from gasketry._core.types import Reals
from gasketry._files.listing import AS_TABLE, GraphFile, Listing
from gasketry._files.parsers import values
from gasketry._files.text import Row, is_comment, line_error, on_line, split_lines, warn
from gasketry._util.checks import show

_NO_EDGES = ("n", "d", "x", "v")  # the lines about vertices, and about how the graph was made
_NO_GRAPHS = ("cnf", "wcnf", "sat", "hs")


def _rows(file: GraphFile) -> Iterator[Row]:
    for number, line in enumerate(split_lines(file.text), 1):
        words = line.lower().split()
        if words and words[0] != "c" and not is_comment(line):
            yield Row(number, words)


def _read_problem(words: list[str]) -> tuple[int, int]:
    """The numbers of vertices and of edges."""
    if len(words) != 4 or words[0] != "p":
        raise ValueError(
            f"a DIMACS file starts with a line such as 'p edge 5 6', not {show(' '.join(words))}; "
            f"for a table, pass {AS_TABLE}"
        )
    if words[1] in _NO_GRAPHS:
        raise ValueError(f"the DIMACS problem {show(words[1])} is no graph")
    return values.read_count(words[2], "a count"), values.read_count(words[3], "a count")


def _read_entry(words: list[str], size: int, weighted: bool) -> tuple[int, int, float]:
    """The indices of the two ends, and the weight."""
    numbers = words[1:] if words[0] in ("e", "a") else words
    if len(numbers) < 2 or (weighted and len(numbers) > 3):
        raise ValueError(
            f"an edge is e or a, two vertices and perhaps one weight, not {show(' '.join(words))}"
        )
    start, end = (values.read_count(word, "a vertex") for word in numbers[:2])
    if not (1 <= start <= size and 1 <= end <= size):
        raise ValueError(f"the vertices are numbered from 1 to {size:,}, not {start} and {end}")
    weight = values.read_weight(numbers[2]) if weighted and len(numbers) > 2 else 1
    return start - 1, end - 1, weight


def _positions(rows: list[list[str]], size: int) -> Reals | None:
    """From the words of the lines that start with v, if there is one for each vertex in turn."""
    if [words[1:-2] for words in rows] == [[str(v + 1)] for v in range(len(rows))]:
        rows = [words[1:] for words in rows]
    if len(rows) != size or any(len(words) != 3 for words in rows):
        return None
    return values.as_positions((x, y) for _, x, y in rows)


def read_dimacs(file: GraphFile) -> Listing:
    rows = _rows(file)
    problem = next(rows, Row(1, []))
    with on_line(file.path, problem.line):
        size, declared = _read_problem(problem.cells)
    file.check_declared_size(size)
    pairs, weights, are_arcs, lines, points = [], [], [], [], []
    for line, words in rows:
        if words[0] == "v":
            points.append(words)
        elif words[0] not in _NO_EDGES:
            with on_line(file.path, line):
                start, end, weight = _read_entry(words, size, file.weighted)
            pairs.append((start, end))
            weights.append(weight)
            are_arcs.append(words[0] == "a")
            lines.append(line)
    if len(pairs) != declared:
        mismatch = f"this says {declared:,} edges, and {len(pairs):,} follow; is the file cut off?"
        if declared not in (2 * len(pairs), len(pairs) / 2):
            raise line_error(file.path, problem.line, mismatch)
        warn(file.path, problem.line, mismatch)  # some writers count each edge at both ends
    directed, two_way = values.as_direction(are_arcs)
    return Listing(
        tuple(range(1, size + 1)),
        values.as_ends(pairs),
        weights,
        directed,
        positions=_positions(points, size),
        lines=lines,
        two_way=two_way,
    )
