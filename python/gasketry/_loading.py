"""Opening saved results."""

from __future__ import annotations

import zipfile
import zlib
from tokenize import TokenError
from typing import Any

from gasketry._core.errors import LimitError
from gasketry._ensembles.covariance import HeightCovariance
from gasketry._ensembles.fluctuations import Fluctuations
from gasketry._files.archive import Archive
from gasketry._files.atomic import PathLike, as_path
from gasketry._files.text import printable
from gasketry._models.growth import Growth
from gasketry._piles.avalanches import Avalanches
from gasketry._piles.pile import Sandpile
from gasketry._results import read_result

# What the zip, .npy and JSON readers, and look-ups in a header, raise on damaged input.
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    RuntimeError,
    SyntaxError,
    TokenError,
    OverflowError,
    LookupError,
    TypeError,
)


def load(path: PathLike) -> Any:
    """Read what ``save`` wrote: a `Growth`, a `Sandpile` or the result of an experiment.

    A file that is damaged, inconsistent, foreign or too new raises a ValueError that names it.
    Nothing in a file is ever executed.
    """
    with open(as_path(path), "rb") as file:
        try:
            return read_result(
                Archive(file), [Growth, Sandpile, Fluctuations, HeightCovariance, Avalanches]
            )
        except LimitError as error:
            raise LimitError(f"cannot load {path}: {error}") from None
        except ValueError as error:
            raise ValueError(f"cannot load {path}: {printable(error)}") from None
        except _DAMAGE as error:
            cause = f"{type(error).__name__}: {printable(error)}"
            raise ValueError(f"cannot load {path}: it is damaged ({cause})") from None
