"""The examples of docs/embedding.md, each built and run in a folder of its own."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import private_names
import pytest

import gasketry as gk
from support import NEEDS_LINUX, NEEDS_UNIX, run_python

PAGE = Path(__file__).parents[2] / "docs" / "embedding.md"
INCLUDE = f"-I{gk.get_include()}"
WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]


def write_example(language, path):
    (code,) = re.findall(rf"```{language}\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)
    path.write_text(code, "utf-8")
    return path


def output_of(*command, **options):
    finished = subprocess.run(command, capture_output=True, text=True, timeout=300, **options)
    assert finished.returncode == 0, finished.stderr
    return finished.stdout


def test_numpy(tmp_path):
    output = output_of(sys.executable, write_example("python", tmp_path / "rain.py"), cwd=tmp_path)
    mean, drained = map(float, re.findall(r"[\d.]+", output))
    assert mean == pytest.approx(float(gk.SandpileGroup(gk.Gasket(6)).mean_height()), abs=0.1)
    assert drained + 1093 * mean == pytest.approx(10_000, abs=1093 * 0.05)


@pytest.mark.slow
def test_numba(tmp_path):
    pytest.importorskip("numba")
    script = write_example("py", tmp_path / "piles.py")
    solver = gk.Solver(gk.Gasket(8))
    piles = np.random.default_rng(1).integers(8, size=(16, solver.graph.num_vertices))
    for pile in piles:
        solver.stabilize(pile)
    environment = os.environ | {"NUMBA_DEBUG_CACHE": "1", "NUMBA_NUM_THREADS": "2"}
    for cache_event in ("data saved", "data loaded"):
        output = output_of(sys.executable, script, cwd=tmp_path, env=environment)
        assert cache_event in output
        assert output.endswith(f"mean height {piles[:, ~solver.is_sink].mean():.2f}\n")


@pytest.mark.slow
def test_cython(tmp_path):
    source = write_example("cython", tmp_path / "heaps.pyx")
    output_of(sys.executable, "-m", "Cython.Build.Cythonize", "-i", source.name, cwd=tmp_path)
    ran = run_python("import heaps; print(heaps.topplings(5, 4, 4, 100, 30))", cwd=tmp_path)
    pile = gk.Sandpile(gk.Gasket(5), {(4, 4): 3000}).stabilize()
    assert ran.stdout == f"{pile.odometer[pile.graph.index((4, 4))]}\n", ran.stderr


@pytest.fixture(scope="module")
def core(tmp_path_factory):
    """The library's object file."""
    folder = tmp_path_factory.mktemp("core")
    (folder / "csg.c").write_text('#include "csg/implementation.h"\n')
    output_of("cc", "-fPIC", INCLUDE, "-c", "csg.c", cwd=folder)
    return folder / "csg.o"


def built_and_run(compiler, standard, source, core):
    program = source.with_suffix("")
    output_of(
        compiler, standard, *WARNINGS, INCLUDE, source, core, "-lm", "-pthread", "-o", program
    )
    return output_of(program)


@NEEDS_UNIX
@pytest.mark.slow
def test_c(core, tmp_path):
    output = built_and_run("cc", "-std=c11", write_example("c", tmp_path / "identity.c"), core)
    identity = gk.SandpileGroup(gk.graphs.grid(12, 30)).identity()
    assert [[*map(int, row)] for row in output.split()] == identity.heights.reshape(12, 30).tolist()


@NEEDS_UNIX
@pytest.mark.slow
def test_cpp(core, tmp_path):
    output = built_and_run("c++", "-std=c++11", write_example("cpp", tmp_path / "heap.cpp"), core)
    pile = gk.Sandpile(gk.Gasket(6), {(0, 0): 10**6}).stabilize()
    assert int(output.split()[0]) == pile.odometer[0]


def public_functions():
    """Those that are linked, and not inline."""
    text = "".join(header.read_text() for header in Path(gk.get_include(), "csg").iterdir())
    return set(re.findall(r"^(?!static)\w[\w *]*\b(csg_\w+)\(", text, re.MULTILINE))


@NEEDS_UNIX
@pytest.mark.slow
def test_every_function_links_from_cpp(core, tmp_path):
    pointers = ", ".join(f"reinterpret_cast<void (*)()>({name})" for name in public_functions())
    (source := tmp_path / "all.cpp").write_text(
        f'#include <cstdio>\n#include "csg/csg.h"\nvoid (*functions[])() = {{{pointers}}};\n'
        'int main() { std::printf("%d", CSG_VERSION); }\n'
    )
    major, minor, patch = map(int, gk.__version__.split(".")[:3])
    assert (
        int(built_and_run("c++", "-std=c++17", source, core)) == 10000 * major + 100 * minor + patch
    )


@NEEDS_LINUX
@pytest.mark.slow
def test_a_shared_library_exports_only_the_public_functions(core, tmp_path):
    output_of("cc", "-shared", core, "-lm", "-pthread", "-o", library := tmp_path / "csg.so")
    symbols = output_of("nm", "--dynamic", "--defined-only", "--format=just-symbols", library)
    assert {name for name in symbols.split() if name[0] != "_"} == public_functions()


def test_the_list_of_private_headers_is_current():
    listed = (private_names.ROOT / "csg" / "hide_symbols.h").read_text()
    assert listed == private_names.symbol_hider(), "run: python tools/private_names.py"
