"""Writing a result in the format that a file's ending names."""

from pathlib import Path

from gasketry._files.atomic import as_path, check_writable, replacing
from gasketry._files.records import write_result
from gasketry._files.tables import write_table
from gasketry._models.growth import Growth
from gasketry._util.drawable import PathLike, Result
from gasketry._util.extras import require

PICTURES = (".png", ".svg", ".pdf")
ENDINGS = (*PICTURES, ".gif", ".npz", ".csv")
ANIMATED_MODELS = ("sandpile", "divisible", "rotor", "idla")


def check_output(path: Path, model: str | None) -> None:
    """Raise now what writing would raise. `model` is that of a growth, or else None."""
    ending = path.suffix.lower()
    if ending == ".gif" and model not in ANIMATED_MODELS:
        raise ValueError(f"{path}: only the growth of {', '.join(ANIMATED_MODELS)} can be animated")
    if ending in (*PICTURES, ".gif"):
        require("matplotlib", f"a {ending} picture")
    check_writable(path)


def write(result: Result, where: PathLike) -> None:
    path = as_path(where)
    check_output(path, result.model if isinstance(result, Growth) else None)
    ending = path.suffix.lower()
    with replacing(path) as file:
        if ending == ".csv":
            write_table(result, file)
        elif ending in PICTURES:
            from gasketry._plots.figures import figure_of, write_figure

            write_figure(figure_of(result), file, ending[1:])
        elif ending == ".gif":
            from gasketry._plots.animation import write_animation

            assert isinstance(result, Growth)
            write_animation(result, file)
        else:
            write_result(result, file)
