import re
import shutil
import subprocess
from pathlib import Path

import gasketry as gk
from support import NEEDS_UNIX, run_python

HERE = Path(__file__).parent


@NEEDS_UNIX
def test_a_plain_c_program(tmp_path):
    program = tmp_path / "plain"
    flags = ["-std=c11", "-Wall", "-Wextra", "-Werror", f"-I{gk.get_include()}"]
    subprocess.run(["cc", *flags, HERE / "plain.c", "-lm", "-pthread", "-o", program], check=True)
    heights = list(map(int, subprocess.check_output(program).split()))
    assert heights == gk.SandpileGroup(gk.Gasket(2)).identity().heights.tolist()


def test_an_outside_cython_module(tmp_path):
    shutil.copy(HERE / "outside.pyx", tmp_path)
    built = run_python(
        "import gasketry\n"
        "from Cython.Build import cythonize\n"
        "from setuptools import Extension, setup\n"
        "module = Extension('outside', ['outside.pyx'], include_dirs=[gasketry.get_include()],\n"
        "                   extra_compile_args=['-O0'])\n"
        "setup(ext_modules=cythonize([module]), script_args=['build_ext', '--inplace'])",
        cwd=tmp_path,
    )
    assert built.returncode == 0, built.stderr
    ran = run_python("import outside; print(outside.corner_heights(300, 4))", cwd=tmp_path)
    assert ran.stdout == f"{gk.grow_sandpile(300).heights.tolist()}\n", ran.stderr


def test_the_shipped_declarations_and_sources_are_complete():
    include = Path(gk.get_include(), "csg")
    declarations = (Path(gk.__file__).parent / "_core" / "csg.pxd").read_text()
    functions = {
        f for header in include.iterdir() for f in re.findall(r"(csg_\w+)\(", header.read_text())
    }
    assert functions == set(re.findall(r"(csg_\w+)\(", declarations))
    root = include.parent.parent
    lists = re.findall(r"(csg/.+/sources\.h)\"", (include / "implementation.h").read_text())
    included = [
        (root / name).parent / source
        for name in lists
        for source in re.findall(r'#include "(.+)"', (root / name).read_text())
    ]
    assert sorted(included) == sorted(root.glob("csg/*/**/*.c"))
