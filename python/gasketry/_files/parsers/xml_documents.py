"""XML as a tree that knows its lines, for GraphML and GEXF. Entities are refused."""

import re
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from typing import NamedTuple, NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from gasketry._files.atomic import PathLike
from gasketry._files.listing import GraphFile
from gasketry._files.text import UNREADABLE, on_line
from gasketry._util.checks import show

# An edge list's labels may be in angle brackets too, as URLs often are.
_XML = re.compile(r"(?i)\s*<(\?\w|!|(\w+:)?(graphml|gexf|gxl|html)\b|graph\s)")
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']((?!(?i:utf))[\w.-]+)""")
_UNREADABLE = "\ufdd0"  # stands for UNREADABLE, which XML forbids
# The three kinds of markup inside which "<" starts nothing. CDATA is text, and the others are not.
_CDATA_OR_IGNORED = re.compile(
    r"(?P<cdata><!\[CDATA\[.*?(?:\]\]>|\Z))|<!--.*?(?:-->|\Z)|<\?.*?(?:\?>|\Z)", re.DOTALL
)


class Document(NamedTuple):
    """Tags and the names of attributes are in lower case, and tags have lost their prefixes."""

    path: PathLike
    root: Element
    lines: dict[Element, int]

    def at(self, element: Element) -> AbstractContextManager[None]:
        """Name the file and this element's line in an error."""
        return on_line(self.path, self.lines[element])

    def only_graph(self) -> Element:
        """The outermost one. Others may be nested in it."""
        found = list(self.root.iter("graph"))
        nested = set(found[0].iterfind(".//node/graph")) if found else set()
        graphs = [graph for graph in found if graph not in nested]
        if len(graphs) != 1:
            raise ValueError(f"{self.path} has {len(graphs):,} graph elements, and must have one")
        return graphs[0]


class _RootFoundError(Exception):
    """Stops the parser at the first element."""


def _blanked(found: re.Match[str]) -> str:
    """CDATA as it is, and else an empty comment with as many lines."""
    return found["cdata"] or "<!--" + "\n" * found[0].count("\n") + "-->"


def _decoded(file: GraphFile) -> str:
    """The text, with its comments and its declaration blanked.

    Hand-edited files have them where XML forbids it, or have "--" inside a comment.
    """
    text = file.text
    if declared := _DECLARED_ENCODING.match(file.data):
        with suppress(LookupError, UnicodeError):
            text = file.data.decode(declared[1].decode())
    text = re.sub(r"\r\n?", "\n", text)
    return _CDATA_OR_IGNORED.sub(_blanked, text)


def _plain(tag: str) -> str:
    return tag.rpartition(":")[2].lower()


def _parser(file: GraphFile) -> expat.XMLParserType:
    def refuse_entity(*_: object) -> NoReturn:
        raise ValueError(f"{file.path} uses or declares XML entities, which are not read")

    parser = expat.ParserCreate()
    parser.EntityDeclHandler = refuse_entity
    parser.SkippedEntityHandler = refuse_entity  # one that an outside DTD might declare
    return parser


def _run(file: GraphFile, kind: str, parse: Callable[[bytes, bool], int]) -> None:
    try:
        parse(_decoded(file).replace(UNREADABLE, _UNREADABLE).encode(errors="replace"), True)
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        if reason.startswith(("no element found", "unclosed")):
            reason = "it ends too early; is the file cut off?"
        raise ValueError(
            f"{file.path} is not valid {kind}: line {error.lineno}: {reason}"
        ) from None


def root_tag(file: GraphFile) -> str | None:
    """The tag of the outermost element, or None if the file is no XML."""

    def stop(tag: str, _: dict[str, str]) -> NoReturn:
        raise _RootFoundError(_plain(tag))

    if _XML.match(file.head):
        parser = _parser(file)
        parser.StartElementHandler = stop
        try:
            _run(file, "XML", parser.Parse)
        except _RootFoundError as found:
            return str(found)
    return None


def read_document(file: GraphFile, kind: str) -> Document:
    """Parse a file of this kind, whose name is also the tag of its outermost element."""
    parser, builder = _parser(file), TreeBuilder()
    lines: dict[Element, int] = {}

    def start(tag: str, attributes: dict[str, str]) -> None:
        lowered = {
            name.lower(): value.replace(_UNREADABLE, UNREADABLE)
            for name, value in attributes.items()
        }
        lines[builder.start(_plain(tag), lowered)] = parser.CurrentLineNumber

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: builder.end(_plain(tag))
    parser.CharacterDataHandler = builder.data
    _run(file, kind, parser.Parse)
    root = builder.close()
    if root.tag != kind.lower():
        problem = f"its outermost element is {show(root.tag)}"
        raise ValueError(f"{file.path} is not valid {kind}: {problem}")
    return Document(file.path, root, lines)


def others(element: Element, *used: str) -> dict[str, str]:
    """The element's XML attributes, but for its id and those that have been used."""
    return {name: text for name, text in element.attrib.items() if name not in ("id", *used)}


def read_choice(element: Element, name: str, meanings: dict[str, bool], default: bool) -> bool:
    """What this attribute's word means."""
    word = element.get(name)
    if word is None:
        return default
    if word.strip().lower() not in meanings:
        raise ValueError(f"{name} must be one of {', '.join(meanings)}, not {show(word)}")
    return meanings[word.strip().lower()]
