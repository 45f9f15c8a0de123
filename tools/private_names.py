"""Write the three headers that keep the core's private names out of a program that embeds it.

    python tools/private_names.py

csg/implementation.h pours the core's sources into a user's file, static names and all. Before them
it includes csg/hide_names.h, where a macro gives each such name a prefix: `point` becomes
`csg_private_point`. After them, csg/restore_names.h takes those macros away again.

csg/hide_symbols.h keeps the private functions out of a shared library's exports. It reads all the
private headers under a pragma that hides what they declare. The public functions are declared
before that and defined after it, so they keep the visibility that the user chose.

No C is parsed here. To learn whether some code declares a name, we append a declaration of that
name, and see whether the compiler objects.
"""

import re
import shutil
import subprocess
from itertools import accumulate
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COMPILERS = ["cc", "clang", "x86_64-w64-mingw32-gcc"]
FLAGS = ["-std=c11", "-DCSG_CHECK_INVARIANTS", f"-I{ROOT / 'include'}"]
RESERVED = ("csg_", "CSG_", "_")
KEYWORDS = re.findall(
    r"\w+",
    """asm auto break case char const continue default defined do double else enum extern float for
    goto if inline int long register restrict return short signed sizeof static struct switch
    typedef typeof union unsigned void volatile while""",
)
NOTICE = "/* Written by tools/private_names.py, which says why. Do not edit. */"


def compile_text(compiler: str, text: str, *flags: str) -> subprocess.CompletedProcess[str]:
    command = [compiler, *FLAGS, *flags, "-x", "c", "-"]
    return subprocess.run(command, input=text, capture_output=True, text=True, errors="replace")


def preprocess(compiler: str, text: str, *flags: str) -> str:
    finished = compile_text(compiler, text, "-E", *flags)
    if finished.returncode != 0:
        raise RuntimeError(finished.stderr)
    return finished.stdout


def split_implementation() -> tuple[str, str]:
    """The lines of implementation.h that come before the names are hidden, and the sources."""
    header = ROOT / "include" / "csg" / "implementation.h"
    lines = re.findall(r"^#include .*\n", header.read_text(), flags=re.MULTILINE)
    text = "".join(lines).replace('#include "', f'#include "{header.parent}/')
    before, sources, _ = re.split(r".*/(?:hide|restore)_names\.h.*\n", text)
    return before, sources


def core_text(compiler: str) -> str:
    """The core's own lines, preprocessed, but with each #define and #include left in."""
    output = preprocess(compiler, "".join(split_implementation()), "-dD", "-dI")
    # The preprocessor marks each change of file with a line such as:  # 12 "path" 1
    _, *parts = re.split(r'^# \d+ "(.*)".*$', output, flags=re.MULTILINE)
    folders = {ROOT / "csg", ROOT / "include"}
    pieces = zip(parts[::2], parts[1::2], strict=True)
    return "".join(text for path, text in pieces if folders & {*Path(path).resolve().parents})


def declared(compiler: str, text: str, names: set[str]) -> set[str]:
    """Those of `names` that `text` declares outside any function, as a tag or as anything else."""
    ordered = sorted(names)
    probes = "".join(
        f"#undef {name}\nextern struct csg_probe {name}; enum {name} {{ csg_probe_{name} }};\n"
        for name in ordered
    )
    is_clang = "__clang__" in preprocess(compiler, "", "-dM")
    flags = ["-fsyntax-only", "-w", "-fno-builtin", *(["-ferror-limit=0"] if is_clang else [])]
    errors = compile_text(compiler, f'{text}#line 1 "probes"\n{probes}', *flags).stderr
    places = re.findall(r"^(.+?):(\d+):\d+: (?:fatal )?error", errors, flags=re.MULTILINE)
    if any(file != "probes" for file, _ in places):
        raise RuntimeError(f"the core does not compile as one file:\n{errors[:3000]}")
    return {ordered[int(line) // 2 - 1] for _, line in places}  # two lines for each name


def defined(text: str) -> set[str]:
    return set(re.findall(r"^#define (\w+)", text, flags=re.MULTILINE))


def unreserved_names(compiler: str) -> set[str]:
    """Every identifier in the core that belongs neither to C, nor to its library, nor to csg."""
    core = core_text(compiler)
    system = "".join(f"{line}\n" for line in re.findall(r"#include <.+>", core))
    code = re.sub(r'#include .*|"(?:\\.|[^"\\\n])*"', "", core)  # without paths and strings
    names = {name for name in re.findall(r"\b[A-Za-z_]\w*", code) if not name.startswith(RESERVED)}
    names -= {*KEYWORDS, *defined(preprocess(compiler, system, "-dM"))}
    return names - declared(compiler, system, names)


def private_names(compiler: str) -> tuple[set[str], set[str]]:
    """The names that need a prefix, and those that must only not be a user's macro meanwhile."""
    whole = "".join(split_implementation())
    names = unreserved_names(compiler)
    macros = names & defined(core_text(compiler))
    capitals = {name for name in names if name.isupper()}  # such as a function's own constants
    return declared(compiler, whole, names - macros), macros | capitals


def has_include_guard(header: str) -> bool:
    """Whether it opens with one, and closes that only at its end."""
    directives = re.findall(r"^# *(if|endif|\w+)", header, flags=re.MULTILINE)
    depths = list(accumulate((name == "if") - (name == "endif") for name in directives))
    return len(depths) > 1 and min(depths[:-1]) > 0 and header.rstrip().endswith("#endif")


def symbol_hider() -> str:
    """The text of hide_symbols.h. A header with no include guard is a template, and is left out."""
    headers = sorted(
        path.relative_to(ROOT / "csg").as_posix()
        for path in (ROOT / "csg").glob("*/**/*.h")
        if has_include_guard(path.read_text("utf-8"))
    )
    lines = [
        NOTICE,
        "/* clang-format off */",
        "#if defined(__GNUC__) && !defined(_WIN32) && !defined(__CYGWIN__)",
        "#pragma GCC visibility push(hidden)",
        *(f'#include "{header}"' for header in headers),
        "#pragma GCC visibility pop",
        "#endif",
    ]
    return "\n".join(lines) + "\n"


def main() -> None:
    (ROOT / "csg" / "hide_symbols.h").write_text(symbol_hider())
    prefixed, shielded = set(), set()
    for compiler in filter(shutil.which, COMPILERS):  # each sees its own branches of #if
        more_prefixed, more_shielded = private_names(compiler)
        prefixed |= more_prefixed
        shielded |= more_shielded

    hide = [NOTICE, "/* clang-format off */"]
    restore = hide.copy()
    for name in sorted(prefixed | shielded):
        hide += [f'#pragma push_macro("{name}")', f"#undef {name}"]
        if name in prefixed:
            hide.append(f"#define {name} csg_private_{name}")
        restore.append(f'#pragma pop_macro("{name}")')
    (ROOT / "csg" / "hide_names.h").write_text("\n".join(hide) + "\n")
    (ROOT / "csg" / "restore_names.h").write_text("\n".join(restore) + "\n")


if __name__ == "__main__":
    main()
