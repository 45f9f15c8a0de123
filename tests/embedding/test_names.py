"""A program that includes csg/implementation.h keeps every name that is not reserved."""

import functools
import os
import re
import shutil

import private_names
import pytest
from private_names import COMPILERS, compile_text, preprocess

CORE = '#include "csg/implementation.h"\n'
REMEDY = "after adding a static name to the core, run: python tools/private_names.py"
WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]
unreserved_names = functools.cache(private_names.unreserved_names)


@pytest.fixture(params=["cc", *(pytest.param(c, marks=pytest.mark.slow) for c in COMPILERS[1:])])
def compiler(request):
    require(request.param)
    return request.param


def require(compiler):
    if not shutil.which(compiler) and "CI" not in os.environ:
        pytest.skip(f"needs {compiler}")


def errors_of(compiler, program):
    finished = compile_text(compiler, program, "-fsyntax-only", *WARNINGS)
    return finished.stderr[:3000] if finished.returncode != 0 else ""


def own_types(names):
    """A program's own type, and its own tag, for each name."""
    return "".join(
        f"#ifdef {name}\n#error {name} is a macro\n#endif\n"
        f"typedef struct {name} {{ int csg_field; }} {name};\n"
        for name in sorted(names)
    )


def test_a_program_may_declare_any_name_before_or_after_the_core(compiler):
    names = unreserved_names(compiler)
    assert {"point", "site", "layer", "rotor"} <= names
    assert not errors_of(compiler, CORE + own_types(names)), REMEDY
    assert not errors_of(compiler, own_types(names) + CORE), REMEDY


def test_a_program_keeps_its_macros(compiler):
    names = sorted(filter(str.isupper, unreserved_names(compiler)))
    assert names
    macros = "".join(f"#define {name} {value}\n" for value, name in enumerate(names, 1))
    checks = "".join(
        f'_Static_assert({name} == {value}, "{name}");\n' for value, name in enumerate(names, 1)
    )
    assert not errors_of(compiler, macros + CORE + checks), REMEDY


def test_the_sources_would_clash_if_their_names_were_not_hidden():
    unhidden = "".join(private_names.split_implementation())
    assert not errors_of("cc", unhidden)
    assert "error" in errors_of("cc", unhidden + own_types(unreserved_names("cc")))


def test_no_system_header_is_first_read_while_names_are_hidden(compiler):
    """The prefix would get into its declarations, and the program could not use them."""

    def system_headers(program):
        paths = re.findall(r'^# \d+ "(.+)" 1 3', preprocess(compiler, program), flags=re.MULTILINE)
        return set(paths)

    before, _ = private_names.split_implementation()
    early = system_headers(before)
    assert early
    assert system_headers(CORE) == early, "include them at the top of implementation.h"


@pytest.mark.slow
@pytest.mark.parametrize("order", [1, -1], ids=["before", "after"])
def test_a_program_may_include_windows_h(order):
    mingw = COMPILERS[-1]
    require(mingw)
    assert not errors_of(mingw, "".join(["#include <windows.h>\n", CORE][::order]))
