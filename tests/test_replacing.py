"""What the system may do to a file that is being written."""

import os
import stat

import pytest

from gasketry._files.atomic import replacing


@pytest.mark.skipif(os.name != "posix", reason="needs the owners and modes of Unix")
def test_a_private_file_stays_private(tmp_path):
    (path := tmp_path / "a").write_text("old")
    path.chmod(0o640)
    if os.getuid() == 0:
        os.chown(path, 12, 34)
    before = path.stat()
    with replacing(path) as file:
        assert stat.S_IMODE(os.fstat(file.fileno()).st_mode) == 0o600
    after = path.stat()
    assert (after.st_mode, after.st_uid, after.st_gid) == (
        before.st_mode,
        before.st_uid,
        before.st_gid,
    )
