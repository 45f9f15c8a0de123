"""The command line."""

import errno
import io
import os
import sys
import warnings
from collections.abc import Sequence

from gasketry._cli.parser import build_parser

_BAD_INPUT, _INTERRUPTED, _CLOSED_PIPE = 2, 130, 141


def _is_closed_pipe(error: Exception) -> bool:
    if os.name == "nt" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None  # Windows reports it as an invalid argument
    return isinstance(error, BrokenPipeError)


def _explain(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename is not None:
        if os.name == "nt" and error.errno == errno.EACCES and os.path.isdir(error.filename):
            return f"{error.filename}: Is a directory"  # where Windows says "Permission denied"
        return f"{error.filename}: {error.strerror}"
    return " ".join(str(error).split("\n")) or type(error).__name__


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    print(f"gasketry: warning: {message}", file=sys.stderr)


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Redirected output may be in a code page that lacks a sign, or a letter of a vertex's name.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        options = build_parser().parse_args(arguments)
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            options.run(options)
        sys.stdout.flush()
    except KeyboardInterrupt as interrupt:
        print("gasketry: interrupted", *interrupt.args, sep="; ", file=sys.stderr)
        return _INTERRUPTED
    except (ValueError, OSError, ImportError, MemoryError) as error:
        if _is_closed_pipe(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for the flush at exit
            return _CLOSED_PIPE
        print(f"gasketry: error: {_explain(error)}", file=sys.stderr)
        return _BAD_INPUT
    return 0
