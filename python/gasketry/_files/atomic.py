"""Writing a file all at once or not at all."""

import errno
import os
import secrets
import stat
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO, TypeAlias

from gasketry._util.checks import show

PathLike: TypeAlias = str | os.PathLike[str]

# In seconds. They outlast a virus scanner's look at a file, but do not wait for a spreadsheet.
_PAUSES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8)


def as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a string or a path, not {show(path)}")
    return Path(path)


def check_writable(path: Path) -> None:
    """Raise the OSError that writing would, as far as it can be known beforehand."""
    target = Path(os.path.realpath(path))
    if target.is_dir():
        code, reason = errno.EISDIR, "it is a folder"
    elif not target.parent.is_dir():
        code, reason = errno.ENOENT, "its folder does not exist"
    elif target.exists() and not target.is_file():
        code, reason = errno.EINVAL, "it is not a regular file"
    elif not all(os.access(p, os.W_OK) for p in (target.parent, target) if p.exists()):
        code, reason = errno.EACCES, "permission denied"
    else:
        return
    raise OSError(code, f"cannot write the file: {reason}", str(path))


def _copy_access(old: os.stat_result, draft: Path) -> None:
    """As far as that is allowed. Another group gets no more than everybody had."""
    for owner in (old.st_uid, -1) if hasattr(os, "chown") else ():
        with suppress(OSError):
            os.chown(draft, owner, old.st_gid)
            break
    mode = stat.S_IMODE(old.st_mode)
    if draft.stat().st_gid != old.st_gid:
        mode &= ~0o070 | (mode & 0o007) << 3
    os.chmod(draft, mode)


def _rename(draft: Path, target: Path) -> None:
    """Windows denies this while another program has either file open, so try for a while."""
    for pause in (0, *_PAUSES):
        time.sleep(pause)
        try:
            os.replace(draft, target)
            return
        except PermissionError as error:
            if error.errno != errno.EACCES:
                raise
    raise PermissionError(
        errno.EACCES, "cannot replace the file, which is unchanged: is it open in another program?"
    )


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A new file, which takes the place of `path` once the block has succeeded."""
    check_writable(path)
    target = Path(os.path.realpath(path))  # write through a link, and keep it
    draft = target.with_name(f".gasketry-{secrets.token_hex(6)}.tmp")
    try:
        old = target.stat() if target.exists() else None
        opener = partial(os.open, mode=0o666 if old is None else 0o600)
        with open(draft, "xb", opener=opener) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if old is not None:
            _copy_access(old, draft)
        _rename(draft, target)
    except OSError as error:
        if error.errno is not None:
            error.filename, error.filename2 = str(path), None
        raise
    finally:
        with suppress(OSError):  # it is gone, or else the error that matters is on its way
            draft.unlink()
