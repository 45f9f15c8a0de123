"""Asking Windows and macOS how much memory is free."""

import ctypes
import math


class _MemoryStatus(ctypes.Structure):
    """Windows' MEMORYSTATUSEX. `commit` is memory and page file, and `addresses` this process's."""

    _fields_ = (
        ("length", ctypes.c_uint32),
        ("load", ctypes.c_uint32),
        ("total_physical", ctypes.c_uint64),
        ("free_physical", ctypes.c_uint64),
        ("total_commit", ctypes.c_uint64),
        ("free_commit", ctypes.c_uint64),
        ("total_addresses", ctypes.c_uint64),
        ("free_addresses", ctypes.c_uint64),
        ("reserved", ctypes.c_uint64),
    )


def room_on_windows() -> float:
    """The bytes that can be allocated without swapping."""
    status = _MemoryStatus(length=ctypes.sizeof(_MemoryStatus))
    if not ctypes.CDLL("kernel32.dll").GlobalMemoryStatusEx(ctypes.byref(status)):
        return math.inf
    return int(min(status.free_physical, status.free_commit, status.free_addresses))


def free_share_on_macos() -> float:
    """The share of memory that is free or can be freed, as `memory_pressure` prints it."""
    percent = ctypes.c_int()
    size = ctypes.c_size_t(ctypes.sizeof(percent))
    name, nothing_to_set = b"kern.memorystatus_level", (None, ctypes.c_size_t(0))
    failed = ctypes.CDLL(None).sysctlbyname(
        name, ctypes.pointer(percent), ctypes.pointer(size), *nothing_to_set
    )
    return 1.0 if failed or percent.value <= 0 else percent.value / 100
