"""Build the C core as a static library, and link each Cython binding against it.

Every processor is kept busy: the core's files are compiled side by side while Cython translates
the bindings, and then the bindings are compiled side by side.
"""

import os
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from glob import glob
from pathlib import Path

import numpy
from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.modified import newer_group

INCLUDE_DIRS = ["include", "csg"]
SOURCES = sorted(glob("csg/**/*.c", recursive=True))
HEADERS = sorted(glob("csg/**/*.h", recursive=True) + glob("include/csg/*.h"))
DIRECTIVES = {"language_level": 3, "autotestdict": False, "auto_pickle": False}
if sys.platform == "win32":
    CORE_FLAGS, BINDING_FLAGS, LIBRARIES = ["/std:c11"], ["/std:c11"], []
else:
    # No fused multiply-add, so that real results are the same on every processor.
    CORE_FLAGS = ["-std=gnu11", "-O3", "-g0", "-ffp-contract=off", "-fvisibility=hidden"]
    # A binding only checks its arguments and calls the core, so it gains nothing from more.
    BINDING_FLAGS, LIBRARIES = ["-O1", "-g0"], ["m", "pthread"]


class BuildExtensions(build_ext):
    """Build the core and the bindings, and ship the core's source for gasketry.get_include()."""

    def run(self) -> None:
        self.parallel = self.parallel or os.cpu_count()
        super().run()
        shipped = Path("python" if self.inplace else self.build_lib, "gasketry", "_csg")
        shutil.rmtree(shipped, ignore_errors=True)
        for folder in INCLUDE_DIRS:
            shutil.copytree(folder, shipped / folder)

    def build_extensions(self) -> None:
        with ThreadPoolExecutor(self.parallel) as pool:
            objects = pool.map(self.compile_core_file, SOURCES)
            self.translate_bindings()
            core = self.archive(list(objects))
        for extension in self.extensions:
            extension.extra_objects = [core]
        super().build_extensions()

    def compile_core_file(self, source: str) -> str:
        """Return the path of the object file, which is made only if it is out of date."""
        (target,) = self.compiler.object_filenames([source], output_dir=self.build_temp)
        if self.force or newer_group([source, *HEADERS, "setup.py"], target):
            self.compiler.compile(
                [source],
                output_dir=self.build_temp,
                include_dirs=INCLUDE_DIRS,
                extra_postargs=CORE_FLAGS,
                debug=self.debug,
            )
        return target

    def translate_bindings(self) -> None:
        """Replace each binding's Cython source by C."""
        for extension in self.extensions:
            (translated,) = cythonize(
                [extension],
                build_dir="build/cython",
                include_path=["python"],
                compiler_directives=DIRECTIVES,
                force=self.force,
            )
            extension.sources = translated.sources

    def archive(self, objects: list[str]) -> str:
        """Return the path of a static library that holds `objects` and nothing older."""
        library = self.compiler.library_filename("csg", output_dir=self.build_temp)
        Path(library).unlink(missing_ok=True)
        self.compiler.create_static_lib(objects, "csg", output_dir=self.build_temp)
        return library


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


setup(
    ext_modules=[binding(path) for path in sorted(Path("python/gasketry/_core").glob("*.pyx"))],
    cmdclass={"build_ext": BuildExtensions},
)
