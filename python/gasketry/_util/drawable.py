"""What objects with a picture or a file share. The code for either loads on first use."""

import io
import os
from typing import TYPE_CHECKING, Any, TypeAlias

from gasketry._util.extras import is_installed
from gasketry._util.lazy import FrozenArrays

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PathLike: TypeAlias = str | os.PathLike[str]


class Drawable(FrozenArrays):
    """Draws itself in Jupyter."""

    def plot(self, *args: Any, **kwargs: Any) -> "Axes":
        raise NotImplementedError

    def _is_quick_to_draw(self) -> bool:
        return True

    def _repr_png_(self) -> bytes | None:
        if not (self._is_quick_to_draw() and is_installed("matplotlib")):
            return None
        from gasketry._plots.figures import figure_of, write_figure

        picture = io.BytesIO()
        write_figure(figure_of(self), picture, dpi=100)
        return picture.getvalue()


class Result(Drawable):
    """Can be saved as well."""

    def save(self, path: PathLike) -> None:
        """Write a file for `gasketry.load`, all at once or not at all.

        A path that ends in ``.csv`` gets a table, and ``.png``, ``.svg`` or ``.pdf`` a picture.
        Growth of the four main models can go to ``.gif``, as an animation.
        """
        from gasketry._files.output import write

        write(self, path)
