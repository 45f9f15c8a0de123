"""Settings for the manual's site:  sphinx-build docs build/site

The pages are plain Markdown, so they can also be read in the repository. Only index.md and
reference/ use Sphinx's own syntax. The reference comes from the installed package's docstrings.
"""

import re
from typing import Any

from sphinx.application import Sphinx

import gasketry

project = "gasketry"
release = gasketry.__version__
extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx_copybutton",
    "sphinxarg.ext",
]

myst_heading_anchors = 3  # so that links to headings work as they do in the repository
smartquotes = False  # which would turn the -- of an option into a dash

default_role = "py:obj"  # `Sandpile` in a docstring links to that class
add_module_names = False
autodoc_default_options = {"members": True, "inherited-members": True}
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # most are private aliases; the text says what an argument takes
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"gasketry {release}"
html_theme_options = {"light_css_variables": {"code-font-size": "0.75rem"}}
html_static_path = ["site.css"]
html_css_files = ["site.css"]
html_show_copyright = False
html_copy_source = False
copybutton_exclude = ".linenos, .gp, .go"  # copy neither prompts nor output


def adapt_docstring(*event: Any) -> None:
    """Turn a docstring that is written for `help` into valid reStructuredText, in place."""
    lines: list[str] = event[-1]
    first_example = next((k for k, line in enumerate(lines) if line.startswith(">>>")), None)
    for k, line in enumerate(lines[:first_example]):
        lines[k] = re.sub(r"\|(\S+)\|", r"\\|\1\\|", line)  # |B| is a size, not a substitution
    if first_example is not None and "Parameters" in lines and "Examples" not in lines:
        lines[first_example:first_example] = ["Examples", "--------"]  # which ends the parameters


def setup(app: Sphinx) -> None:
    app.connect("autodoc-process-docstring", adapt_docstring, priority=100)  # before napoleon
