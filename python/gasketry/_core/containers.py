"""What the control groups of this process allow it, in either of Linux's two versions."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

MEMBERSHIP, MOUNT = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


def _folders(controller: str) -> Iterator[tuple[Path, bool]]:
    """Each group and its parents, and whether that is of version 2."""
    with suppress(OSError, ValueError):
        for line in MEMBERSHIP.read_text().splitlines():
            _, controllers, group = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                for folder in (Path(group), *Path(group).parents):
                    yield Path(f"{MOUNT}/{controllers}{folder}"), not controllers


def free_memory() -> float:
    """The least limit, less what all of its group's processes hold. Cached files can give way."""
    room = math.inf
    for folder, is_unified in _folders("memory"):
        names = ("max", "current") if is_unified else ("limit_in_bytes", "usage_in_bytes")
        with suppress(OSError, ValueError):
            free = int((folder / f"memory.{names[0]}").read_text())
            with suppress(OSError, ValueError):
                free -= int((folder / f"memory.{names[1]}").read_text())
                pattern = rf"^{'' if is_unified else 'total_'}(?:in)?active_file (\d+)"
                free += sum(
                    map(int, re.findall(pattern, (folder / "memory.stat").read_text(), re.M))
                )
            room = min(room, free)
    return room


def cpu_quota() -> float:
    """The number of cores' worth of time."""
    quota = math.inf
    for folder, is_unified in _folders("cpu"):
        names = ["cpu.max"] if is_unified else ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
        with suppress(OSError, ValueError):
            time, period = map(int, " ".join((folder / name).read_text() for name in names).split())
            quota = min(quota, time / period) if time > 0 < period else quota
    return quota
