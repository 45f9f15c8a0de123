"""A gluing rule as JSON, with errors for someone who typed it by hand."""

import json
import re
from typing import Any

from gasketry._files.atomic import PathLike
from gasketry._files.text import as_text, line_error, printable, read_bytes
from gasketry._util.checks import show

_KEYS = ("cells", "corners", "edges", "base", "points")
_EXAMPLE = 'A rule looks like {"cells": ["axy", "xbz", "yzc"], "corners": "abc"}'

# What the text starts with where JSON's parser stopped, and what that means. The first match holds.
_MISTAKES = (
    (r"\Z", "the rule ends before all its brackets are closed"),
    (r"'", "names need double quotes in JSON, not single ones"),
    (r"[“”„‘’«»]", 'names need straight double quotes ("), not curly ones'),
    (r"#|//|/\*", "JSON has no comments"),
    (r"[()]", "a list needs square brackets in JSON, not round ones"),
    (r"None\b", "JSON has null in place of None"),
    (r"=", "a colon follows a key in JSON, not an equals sign"),
    (r"[^\W\d]", "a name or a key needs double quotes around it"),
)
# The same by the start of the parser's own message.
_REASONS = {
    "Expecting ','": "a comma is missing before this, or a bracket does not match",
    "Expecting ':'": "a colon must follow each key",
    "Expecting property": "a key needs double quotes around it",
    "Expecting value": "a name, a number or a list is missing here",
    "Extra data": "more follows the rule's last bracket",
    "Unterminated string": "a double quote is not closed",
    "Invalid control": "a double quote is not closed",
}


def _explain(error: json.JSONDecodeError) -> tuple[int, str]:
    """The place of the mistake in the text, and what it is."""
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :]
    trailing_comma = "JSON allows no comma before a closing bracket"
    if re.match(r",\s*[\]}]", rest):  # from Python 3.13 on, the parser stops at the comma
        return error.pos, trailing_comma
    if before.endswith(",") and rest.startswith(("]", "}")):
        return len(before) - 1, trailing_comma
    if not error.doc.strip():
        return 0, "the file is empty"
    for pattern, mistake in _MISTAKES:
        if re.match(pattern, rest):
            return min(error.pos, len(error.doc.rstrip())), mistake
    reasons = (reason for start, reason in _REASONS.items() if error.msg.startswith(start))
    return error.pos, next(reasons, f"this is not JSON ({error.msg})")


def read_rule_file(path: PathLike) -> dict[str, Any]:
    """The arguments of `Fractal`."""
    text = re.sub(r"\r\n?", "\n", as_text(path, read_bytes(path)))
    try:
        arguments = json.loads(text)
    except json.JSONDecodeError as error:
        place, mistake = _explain(error)
        start = max(text.rfind("\n", 0, place) + 1, place - 20)
        near = printable(text[start : place + 20].partition("\n")[0].strip())
        problem = f"{mistake}, near `{near}`" if near else mistake
        raise line_error(path, text.count("\n", 0, place) + 1, f"{problem}. {_EXAMPLE}") from None
    except (RecursionError, ValueError) as error:  # too deep, or a number too long
        raise ValueError(f"{path}: {error}") from None
    if not isinstance(arguments, dict) or not {"cells", "corners"} <= arguments.keys():
        raise ValueError(f'{path}: a rule is an object with "cells" and "corners". {_EXAMPLE}')
    for key in arguments:
        if key not in _KEYS:
            raise ValueError(f"{path}: a rule has only {', '.join(_KEYS)}, and no {show(key)}")
    return arguments
