"""Refusing work that cannot fit in memory, before anything is allocated."""

import math
import os
import re
import sys
from contextlib import suppress
from pathlib import Path

from gasketry._core.containers import free_memory
from gasketry._core.errors import LimitError

_WORTH_CHECKING = 32 << 20  # bytes; asking the system costs more than a small job


def _kilobytes(path: str, key: str) -> int:
    match = re.search(rf"^{key}:\s*(\d+) kB", Path(path).read_text("latin-1"), re.MULTILINE)
    if match is None:
        raise OSError(f"no {key} in {path}")
    return 1024 * int(match[1])


def available_memory() -> float:
    """The bytes that this process may still allocate, as far as the system tells."""
    if sys.platform == "win32":
        from gasketry._util.system_memory import room_on_windows

        return room_on_windows()
    import resource

    physical = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    room: list[float] = [physical, free_memory()]
    if sys.platform == "darwin":
        from gasketry._util.system_memory import free_share_on_macos

        room.append(physical * free_share_on_macos())
    with suppress(OSError):
        room.append(_kilobytes("/proc/meminfo", "MemAvailable"))
    for kind, key in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
        if (cap := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            room.append(cap)
            with suppress(OSError):
                room[-1] -= _kilobytes("/proc/self/status", key)
    return max(0, min(room))


def in_units(size: float) -> str:
    """A number of bytes, for a message."""
    if size >= 10**15:
        return f"10^{round(math.log10(size))} bytes"
    return f"{size / 1e9:,.1f} GB" if size >= 1e9 else f"{size / 1e6:.0f} MB"


def require_memory(need: float, what: str) -> None:
    """Raise LimitError unless `need` more bytes are available."""
    if need > _WORTH_CHECKING and need > (room := available_memory()):
        raise LimitError(
            f"{what} needs about {in_units(need)} of memory, and {in_units(room)} is available"
        )
