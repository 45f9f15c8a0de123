"""The limits that Linux's control groups set."""

import pytest

from gasketry._core import containers, context
from gasketry._util import limits
from support import NEEDS_LINUX


@NEEDS_LINUX
@pytest.mark.parametrize(
    "files",
    [
        {
            "groups": "0::/a/b",
            "a/cpu.max": "50000 100000",
            "a/b/cpu.max": "max 100000",
            "a/memory.max": "1000",
            "a/memory.current": "900",
            "a/memory.stat": "anon 700\ninactive_file 200",
        },
        {
            "groups": "2:cpu,cpuacct:/a\n1:memory:/a",
            "cpu,cpuacct/a/cpu.cfs_quota_us": "50000",
            "cpu,cpuacct/a/cpu.cfs_period_us": "100000",
            "memory/a/memory.limit_in_bytes": "1000",
            "memory/a/memory.usage_in_bytes": "700",
        },
    ],
)
def test_control_groups(files, tmp_path, monkeypatch):
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content + "\n")
    monkeypatch.setattr(containers, "MEMBERSHIP", tmp_path / "groups")
    monkeypatch.setattr(containers, "MOUNT", tmp_path)
    monkeypatch.setattr(context, "_quota", containers.cpu_quota)
    monkeypatch.delenv("GASKETRY_THREADS", raising=False)
    assert (limits.available_memory(), context.default_threads()) == (300, 1)
