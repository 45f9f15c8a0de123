"""Run the examples in the manual's pages, and redraw the pictures that they make.

    python docs/run_examples.py                 every page
    python docs/run_examples.py docs/tiles.md   one page

A page's code blocks run in order, and share their variables. The fence says how a block runs:

    pycon     as a doctest, so the output that it shows must be right
    python    as a script; if it imports gasketry it starts afresh, as it would when pasted
    py        not at all

A picture from the folder images/examples/ is the figure that the code before it has drawn.
tests/test_docs.py runs the same examples, and leaves the pictures as they are.
"""

import contextlib
import doctest
import io
import re
import sys
import tempfile
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib import pyplot
from matplotlib.figure import Figure
from PIL import Image

DOCS = Path(__file__).resolve().parent
PAGES = [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))]

_CODE_OR_PICTURE = re.compile(
    r"^```(?P<language>python|pycon)\n(?P<code>.*?)^```|\]\((?P<picture>images/examples/[^)]+)\)",
    re.DOTALL | re.MULTILINE,
)
_WIDEST = 1400  # pixels, which is twice the width of the site's text


def run_page(page: Path, redraw: bool = False) -> None:
    """Run a page's examples in the current folder, and raise an exception if any fails."""
    text = page.read_text("utf-8")
    variables: dict[str, Any] = {}
    parser, runner = doctest.DocTestParser(), doctest.DocTestRunner(verbose=False)
    try:
        for found in _CODE_OR_PICTURE.finditer(text):
            line = text.count("\n", 0, found.start()) + 1
            if found["language"] == "pycon":
                test = parser.get_doctest(found["code"], variables, page.name, str(page), line)
                runner.run(test, clear_globs=False)
                variables = test.globs
            elif found["language"] == "python":
                if "import gasketry" in found["code"]:
                    variables = {}
                padded = "\n" * line + found["code"]  # so that errors give the page's line numbers
                exec(compile(padded, page, "exec"), variables)
            else:
                if len(pyplot.get_fignums()) != 1:
                    raise ValueError(f"{page}:{line}: the code above must draw exactly one figure")
                if redraw:
                    _save(pyplot.gcf(), page.parent / found["picture"])
                pyplot.close()
    finally:
        pyplot.close("all")
    if runner.failures:
        raise ValueError(f"{page}: {runner.failures} examples do not give the output that it shows")


def _save(figure: Figure, path: Path) -> None:
    """Save with 256 colours, which makes the file a third as large."""
    picture = io.BytesIO()
    figure.savefig(picture, dpi=min(160, _WIDEST / figure.get_figwidth()), bbox_inches="tight")
    colours = Image.open(picture).convert("RGB")
    colours.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=1).save(path, optimize=True)


if __name__ == "__main__":
    matplotlib.use("Agg")
    for chosen in [Path(name).resolve() for name in sys.argv[1:]] or PAGES:
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            run_page(chosen, redraw=True)
