"""What Windows and macOS do differently. Where the system is another, its answers are imitated."""

import ctypes
import math
import os
import sys
from types import SimpleNamespace

import pytest

import gasketry as gk
from gasketry._util import limits, system_memory
from support import NEEDS_UNIX, start_command


def test_this_system_tells_how_much_memory_is_free():
    assert 10**7 < limits.available_memory() < 10**14
    with pytest.raises(gk.LimitError, match="needs about 10\\^15 bytes"):
        limits.require_memory(10**15, "a job")


def imitate(monkeypatch, **functions):
    monkeypatch.setattr(ctypes, "CDLL", lambda _: SimpleNamespace(**functions))


@pytest.mark.parametrize("scarce", [2, 4, 6], ids=["memory", "page file", "addresses"])
def test_windows_has_as_much_room_as_its_scarcest_kind(scarce, monkeypatch):
    def fill(status):
        words = ctypes.cast(status, ctypes.POINTER(ctypes.c_uint64 * 8)).contents
        assert words[0] == 64  # the length, without which Windows refuses
        words[1:7] = [2**40] * 6
        words[scarce] = 2**33
        return 1

    imitate(monkeypatch, GlobalMemoryStatusEx=fill)
    assert system_memory.room_on_windows() == 2**33


def test_windows_sets_no_limit_if_it_does_not_answer(monkeypatch):
    imitate(monkeypatch, GlobalMemoryStatusEx=lambda _: 0)
    assert system_memory.room_on_windows() == math.inf


@NEEDS_UNIX
@pytest.mark.parametrize("status, percent, room", [(0, 25, 1024), (-1, 25, 4096), (0, 0, 4096)])
def test_macos_has_its_free_share_of_memory(status, percent, room, monkeypatch):
    def answer(name, value, size, new_value, new_size):
        assert (name, size.contents.value, new_value) == (b"kern.memorystatus_level", 4, None)
        value.contents.value = percent
        return status

    imitate(monkeypatch, sysctlbyname=answer)
    with monkeypatch.context() as patch:
        patch.setattr(os, "sysconf", {"SC_PHYS_PAGES": 1, "SC_PAGE_SIZE": 4096}.get)
        patch.setattr(sys, "platform", "darwin")
        assert limits.available_memory() == room


@pytest.mark.parametrize("encoding, shown", [("cp1252", r"é\u2295\u2212"), ("utf-8", "é⊕−")])
def test_output_in_a_code_page_that_lacks_a_sign(encoding, shown, tmp_path):
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    arguments = ("grow", "sandpile", "--mass", 9, "-o", tmp_path / "é⊕−.npz")
    process = start_command(*arguments, env=environment, encoding=encoding)
    out, err = process.communicate(timeout=60)
    assert (process.returncode, err) == (0, "") and f"{shown}.npz" in out
    assert gk.load(tmp_path / "é⊕−.npz").mass == 9
