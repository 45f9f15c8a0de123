"""Build the C core as a static library, and link each Cython binding against it.

Every processor is kept busy: the core's files are compiled side by side while Cython translates
the bindings, and then the bindings are compiled side by side.
"""

import gc
import os
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from glob import glob
from pathlib import Path
from typing import NamedTuple

import numpy
from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.modified import newer_group

INCLUDE_DIRS = ["include", "csg"]
SOURCES = sorted(glob("csg/**/*.c", recursive=True))
HEADERS = sorted(glob("csg/**/*.h", recursive=True) + glob("include/csg/*.h"))
TRANSLATIONS = "build/cython"
DIRECTIVES = {
    "language_level": 3,
    "freethreading_compatible": True,  # docs/platforms.md says what that rests on
    "autotestdict": False,
    "auto_pickle": False,
    # Plain built-in functions compile a third faster than Cython's own kind. They keep signatures.
    "binding": False,
    "embedsignature": True,
    "embedsignature.format": "clinic",
}


class Flags(NamedTuple):
    core: list[str]
    bindings: list[str]
    libraries: list[str]


def flags_for(compiler_type: str) -> Flags:
    """The flags for one of setuptools' kinds of compiler. All but "msvc" take those of GCC."""
    if compiler_type == "msvc":
        # Without /GL-, the linking of each binding would generate the core's code again.
        return Flags(["/std:c11", "/fp:precise", "/GL-"], ["/std:c11", "/GL-"], [])
    # No fused multiply-add, so that real results are the same on every processor.
    core = ["-std=gnu11", "-O3", "-g0", "-ffp-contract=off", "-fvisibility=hidden"]
    # A binding only checks its arguments and calls the core, so it gains nothing from more.
    bindings = ["-O1", "-g0"]
    if compiler_type == "mingw32":
        # Older Pythons' headers define this only under MSVC.
        return Flags(core, [*bindings, "-DMS_WIN64="] if sys.maxsize > 2**32 else bindings, [])
    return Flags(core, bindings, ["m", "pthread"])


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
        self.flags = flags_for(self.compiler.compiler_type)
        if not getattr(self.compiler, "initialized", True):
            self.compiler.initialize()  # MSVC would do so on first use, in every thread at once
        with ThreadPoolExecutor(self.parallel) as pool:
            objects = pool.map(self.compile_core_file, SOURCES)
            self.translate_bindings()
            core = self.archive(list(objects))
        for extension in self.extensions:
            extension.extra_objects = [core]
            extension.extra_compile_args = self.flags.bindings
            extension.libraries = self.flags.libraries
        super().build_extensions()

    def compile_core_file(self, source: str) -> str:
        """Return the path of the object file, which is made only if it is out of date."""
        (target,) = self.compiler.object_filenames([source], output_dir=self.build_temp)
        if self.force or newer_group([source, *HEADERS, "setup.py"], target):
            self.compiler.compile(
                [source],
                output_dir=self.build_temp,
                include_dirs=INCLUDE_DIRS,
                extra_postargs=self.flags.core,
                debug=self.debug,
            )
        return target

    def translate_bindings(self) -> None:
        """Replace each binding's Cython source by C, which serves every platform."""
        gc.disable()  # Cython would spend a third of its time looking for garbage
        for extension in self.extensions:
            target = Path(TRANSLATIONS, extension.sources[0]).with_suffix(".c")
            (translated,) = cythonize(
                [extension],
                build_dir=TRANSLATIONS,
                include_path=["python"],
                compiler_directives=DIRECTIVES,
                force=self.force or newer_group(["setup.py"], target),
            )
            extension.sources = translated.sources
        gc.enable()

    def archive(self, objects: list[str]) -> str:
        """Return the path of a static library that holds `objects` and nothing older."""
        library = self.compiler.library_filename("csg", output_dir=self.build_temp)
        Path(library).unlink(missing_ok=True)
        self.compiler.create_static_lib(objects, "csg", output_dir=self.build_temp)
        return library


def binding(path: Path) -> Extension:
    return Extension(
        ".".join(path.relative_to("python").with_suffix("").parts),
        [path.as_posix()],
        include_dirs=[*INCLUDE_DIRS, numpy.get_include()],
        define_macros=[("NPY_NO_DEPRECATED_API", "NPY_1_7_API_VERSION")],
        depends=SOURCES + HEADERS,
    )


setup(
    ext_modules=[binding(path) for path in sorted(Path("python/gasketry").rglob("*.pyx"))],
    cmdclass={"build_ext": BuildExtensions},
)
