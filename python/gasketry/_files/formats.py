"""The known graph formats, and how a file's format is decided.

In order: the user may name it. Else the start of the content may have a format's signature. Else
the file's ending may be a format's. Only a file that none of these claims is a table (an edge list
or a matrix), since the reader of tables accepts nearly anything.

Signatures see only `GraphFile.head`, the first 64 KiB, so the end of their text may not be the end
of the file. A format whose signature lies beyond that is told by its ending.
"""

import re
from collections.abc import Callable
from typing import NamedTuple, NoReturn, TypeAlias

from gasketry._files.atomic import as_path
from gasketry._files.cells import is_number
from gasketry._files.edge_lists import read_table
from gasketry._files.listing import AS_MATRIX, AS_TABLE, DIRECTED, GraphFile, Listing, as_columns
from gasketry._files.parsers.adjacency_lists import NETWORKX_HEADING, read_adjacency_list
from gasketry._files.parsers.dimacs import read_dimacs
from gasketry._files.parsers.gexf import read_gexf
from gasketry._files.parsers.gml import is_gml, read_gml
from gasketry._files.parsers.graphml import read_graphml
from gasketry._files.parsers.matrix_market import COMMENT_ABOVE_BANNER, read_matrix_market
from gasketry._files.parsers.nauty import is_graph6, read_graph6, read_sparse6
from gasketry._files.parsers.pajek import read_pajek
from gasketry._files.parsers.xml_documents import root_tag
from gasketry._files.text import likely_delimiter, split_lines, split_rows
from gasketry._util import checks

Signature: TypeAlias = Callable[[GraphFile], bool]
Reader: TypeAlias = Callable[[GraphFile], Listing]


class Format(NamedTuple):
    key: str | None  # as `format=` names it, or None if the format is recognised only to refuse it
    read: Reader  # for a refused format, this raises the error
    signature: Signature | None
    endings: str  # separated by spaces
    # People also call their edge lists "roads.net", so a file that has the ending but is plainly a
    # table is read as one. False for a format whose own files can look like tables.
    yields_to_tables: bool = True


def _starts(pattern: str, comment: str = "[%#].*") -> Signature:
    """The signature of files that start with `pattern`, after any matches of `comment`.

    Both are regular expressions, in any letter case. The atomic group keeps the time linear.
    """
    start = re.compile(rf"(?>(?:\s+|{comment})*)(?:{pattern})", re.IGNORECASE)
    return lambda file: start.match(file.head) is not None


def _has_root(*tags: str) -> Signature:
    return lambda file: root_tag(file) in tags


def _refuse(name: str, advice: str | None = None) -> Reader:
    """Give advice only if a test follows it and compares the graph."""

    def refuse(file: GraphFile) -> NoReturn:
        raise ValueError(
            f"{file.path} is in {name}, which is not read{f'; {advice}' if advice else ''}. "
            f"If it is a table after all, pass {AS_TABLE}"
        )

    return refuse


_FROM_DOT = "convert it with Graphviz's gv2gml"
_FROM_GXL = "convert it with Graphviz's gxl2gv and then gv2gml"
_FROM_ARROWS = f"delete each --, -> and ;, and for arcs pass {DIRECTED}"
_FROM_SIF = f"if each line has three cells, pass {AS_TABLE} and {as_columns(0, 2)}"
_FROM_DIGRAPH6 = (
    f"write its matrix with nauty's showg -Aq, delete the line with the number of vertices, "
    f"and pass {AS_MATRIX}"
)

# The banner, which some write with one % or with a space in the name.
_MATRIX_MARKET = _starts(
    r"%%matrixmarket|%+ *matrix *market\s+(matrix|vector)\s", comment=COMMENT_ABOVE_BANNER
)
# A lone *Edges is left out: the rows under it are read rightly as a table with a title.
_PAJEK = _starts(r"\*vertices[ \t]+\d|\*(network|arcs|arcslist|edgeslist|partition|vector)\b")
_DIMACS = _starts(r"p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+\s", comment=r"c(?!\S).*|[%#].*")
# nauty's formats are written in the characters from ? to ~.
_SPARSE6 = _starts(r">>sparse6<<|(?::[?-~]+ *(?:\n\s*|\Z))+\Z")
_DIGRAPH6 = _starts(r">>digraph6<<|(?:&[?-~]+ *(?:\n\s*|\Z))+\Z")
# This signature is itself a comment, so only white space is skipped.
_ADJACENCY_LIST = _starts(NETWORKX_HEADING.pattern, comment=r"\s")
# The look-ahead spares NetworkX's edge from a vertex called graph: graph a {'weight': 2}.
_DOT = _starts(
    r'(strict\s+)?(di)?graph(\s+[\w.]+|\s*"[^"]*")?\s*\{(?![\'}])',
    comment=r"(?://|#).*|/\*(?s:.*?)\*/",
)
_UCINET = _starts(r"dl[\s,]+(n[rcm]?[ \t]*[= ][ \t]*\d|(format|title)[ \t]*=)")
# One of SIF's usual relations between two names, or between two numbers. "a pp 2" is left out,
# since it may be an edge to the vertex pp with a weight.
_SIF = _starts(r"[^\n,;]+[ \t](pp|pd|interacts with)[ \t]+(?![-+\d.{\s])|\d+[ \t]+p[pd][ \t]+\d")
_ARROWS = _starts(r"[^\s,;]+[ \t]+(--|->)[ \t]+[^\s,]+[ \t]*(\n|\Z)")
# Numbered names, a line with only #, and then an edge.
_TGF = _starts(r"(\d+([ \t]+[^\d\s].*)?\n)++#[ \t]*\n\s*\d+[ \t]+\d")
_JSON = _starts(r'(\[\s*)?\{\s*"')

# Signatures are tried from the top, so loose ones go below exact ones, and unknown XML last.
FORMATS = (
    Format("mtx", read_matrix_market, _MATRIX_MARKET, ".mtx"),
    Format("graphml", read_graphml, _has_root("graphml"), ".graphml .graphmlz"),
    Format("gexf", read_gexf, _has_root("gexf"), ".gexf"),
    Format("gml", read_gml, is_gml, ".gml"),
    Format("pajek", read_pajek, _PAJEK, ".net .paj .pajek"),
    Format("dimacs", read_dimacs, _DIMACS, ".col .clq .gr .dimacs"),
    Format("sparse6", read_sparse6, _SPARSE6, ".s6 .sparse6"),
    Format("graph6", read_graph6, is_graph6, ".g6 .graph6"),
    Format("adjlist", read_adjacency_list, _ADJACENCY_LIST, ".adjlist", yields_to_tables=False),
    Format("table", read_table, None, ""),
    Format(None, _refuse("Graphviz's DOT", _FROM_DOT), _DOT, ".dot .gv"),
    Format(None, _refuse("a notation with arrows", _FROM_ARROWS), _ARROWS, ""),
    Format(None, _refuse("UCINET's DL"), _UCINET, ".dl"),
    Format(None, _refuse("Cytoscape's SIF", _FROM_SIF), _SIF, ".sif", yields_to_tables=False),
    Format(None, _refuse("XGMML"), _has_root("graph"), ".xgmml"),
    Format(None, _refuse("GXL", _FROM_GXL), _has_root("gxl"), ".gxl"),
    Format(None, _refuse("Gephi's GDF"), _starts("nodedef>"), ".gdf"),
    Format(None, _refuse("NetDraw's VNA"), _starts(r"\*(node|tie) data\b"), ".vna"),
    Format(None, _refuse("Tulip's TLP"), _starts(r'\(tlp\s+"'), ".tlp"),
    Format(None, _refuse("LEDA's format"), _starts(r"LEDA\.GRAPH\s"), ".gw .leda"),
    Format(None, _refuse("JSON"), _JSON, ".json .cyjs"),
    Format(None, _refuse("nauty's digraph6", _FROM_DIGRAPH6), _DIGRAPH6, ".d6"),
    Format(None, _refuse("the Trivial Graph Format"), _TGF, ".tgf", yields_to_tables=False),
    Format(None, _refuse("LGL"), None, ".lgl", yields_to_tables=False),
    Format(None, _refuse("METIS's format"), None, ".metis", yields_to_tables=False),
    Format(None, _refuse("METIS's format"), None, ".graph"),
    Format(None, _refuse("an unknown kind of XML"), lambda file: root_tag(file) is not None, ""),
)
_BY_KEY = {entry.key: entry for entry in FORMATS if entry.key is not None}
FORMAT_KEYS = tuple(sorted(_BY_KEY))
# What the lines of DIMACS and GML start with, before their signatures.
_OPENING_WORDS = {"c", "creator", "version", "comment"}
_SAMPLE_LINES = 200  # from which a file is judged to be plainly a table


def _ending(file: GraphFile) -> str:
    name = as_path(file.path).name.lower().removesuffix(".gz")
    return name[name.rfind(".") :] if "." in name else ""


def _lacks_only_its_signature(key: str | None, first_row: list[str]) -> bool:
    """Whether a file of this format would start so, had it lost the line with its signature."""
    if len(first_row) != 3:
        return False
    first, second, _ = first_row
    if key == "mtx":  # the numbers of rows, columns and entries
        return first == second and is_number(first)
    return key == "dimacs" and first in ("e", "a") and is_number(second)


def _is_plainly_a_table(file: GraphFile, key: str | None) -> bool:
    """Whether the file is a table, though it has an ending of the format with this `key`.

    Its first rows must be equally wide, with only numbers after their first two cells.
    """
    lines = split_lines(file.head)
    whole_lines = lines[:-1] or lines  # the head may end in the middle of a line
    sample = whole_lines[:_SAMPLE_LINES]
    rows = [row.cells for row in split_rows(file.path, sample, likely_delimiter(file.path, sample))]
    for cells in rows:
        if len(cells) > 2 and cells[2].startswith("{"):
            del cells[2:]  # NetworkX's attributes, as in: 1 2 {'weight': 3}
    if len({len(cells) for cells in rows}) != 1 or len(rows[0]) < 2:
        return False
    is_cut_before_signature = {cells[0].lower() for cells in rows} <= _OPENING_WORDS
    if is_cut_before_signature or _lacks_only_its_signature(key, rows[0]):
        return False
    below_any_header = rows[1:]
    return all(is_number(cell) for cells in below_any_header for cell in cells[2:])


def _format_of(file: GraphFile) -> Format:
    for entry in FORMATS:
        if entry.signature is not None and entry.signature(file):
            return entry
    for entry in FORMATS:
        is_claimed = _ending(file) in entry.endings.split()
        if is_claimed and not (entry.yields_to_tables and _is_plainly_a_table(file, entry.key)):
            return entry
    return _BY_KEY["table"]


def reader_for(file: GraphFile, key: str | None) -> Reader:
    """The reader of the format with this `key`, or else of the one that the file is in."""
    entry = _format_of(file) if key is None else _BY_KEY[checks.choice(key, "format", FORMAT_KEYS)]
    if file.columns is not None and entry.key not in (None, "table"):
        raise ValueError(
            f"only a table has columns, and {file.path} is in the format {entry.key!r}; "
            f"if it is a table after all, pass {AS_TABLE}"
        )
    return entry.read
