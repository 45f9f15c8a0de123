"""Build the C core as a static library, and link each Cython binding against it."""

import os
import shutil
import sys
from glob import glob
from pathlib import Path

import numpy
from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

INCLUDE_DIRS = ["include", "csg"]
SOURCES = sorted(glob("csg/**/*.c", recursive=True))
HEADERS = sorted(glob("csg/**/*.h", recursive=True) + glob("include/csg/*.h"))
if sys.platform == "win32":
    CORE_FLAGS, BINDING_FLAGS, LIBRARIES = ["/std:c11"], ["/std:c11"], []
else:
    # No fused multiply-add, so that real results are the same on every processor.
    CORE_FLAGS = ["-std=gnu11", "-O3", "-g0", "-ffp-contract=off", "-fvisibility=hidden"]
    BINDING_FLAGS, LIBRARIES = ["-O1", "-g0"], ["m", "pthread"]


class BuildExtensions(build_ext):
    """Also ship the core's source inside the package, for gasketry.get_include()."""

    def run(self) -> None:
        self.run_command("build_clib")
        self.parallel = self.parallel or os.cpu_count()
        super().run()
        shipped = Path("python" if self.inplace else self.build_lib, "gasketry", "_csg")
        shutil.rmtree(shipped, ignore_errors=True)
        for folder in INCLUDE_DIRS:
            shutil.copytree(folder, shipped / folder)


def binding(path: Path) -> Extension:
    return Extension(
        f"gasketry._core.{path.stem}",
        [path.as_posix()],
        include_dirs=[*INCLUDE_DIRS, numpy.get_include()],
        define_macros=[("NPY_NO_DEPRECATED_API", "NPY_1_7_API_VERSION")],
        extra_compile_args=BINDING_FLAGS,
        libraries=LIBRARIES,
        depends=SOURCES + HEADERS,
    )


core = {
    "sources": SOURCES,
    "include_dirs": INCLUDE_DIRS,
    "cflags": CORE_FLAGS,
    "obj_deps": {"": HEADERS},
}
setup(
    libraries=[("csg", core)],
    ext_modules=cythonize(
        [binding(path) for path in sorted(Path("python/gasketry/_core").glob("*.pyx"))],
        build_dir="build/cython",
        include_path=["python"],
        compiler_directives={"language_level": 3, "autotestdict": False, "auto_pickle": False},
    ),
    cmdclass={"build_ext": BuildExtensions},
)
