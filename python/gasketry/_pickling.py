"""The one entry point that pickles name. Its module, name and arguments must never change.

An object is pickled as the tag of its class and a dict of plain values, arrays and other public
objects. So classes are free to move, and to change how they hold their state.
"""

from typing import Any, ClassVar, Self

from gasketry._util.lazy import FrozenArrays, for_the_core

_CLASSES: dict[str, type["Pickled"]] = {}


class Pickled(FrozenArrays):
    """A subclass gives its `tag` as a class argument, and `_to_fields` and `_from_fields`."""

    _tag: ClassVar[str]

    def __init_subclass__(cls, tag: str | None = None) -> None:
        if tag is not None:
            cls._tag, _CLASSES[tag] = tag, cls

    def _to_fields(self) -> dict[str, Any]:
        raise NotImplementedError

    @classmethod
    def _from_fields(cls, fields: dict[str, Any]) -> Self:
        raise NotImplementedError

    def __reduce__(self) -> tuple[Any, ...]:
        if type(self) is _CLASSES[self._tag]:
            return restore, (self._tag, self._to_fields())
        own = vars(self).copy()  # another thread may be adding a lazy field
        own = {name: value for name, value in own.items() if not hasattr(type(self), name)}
        own = {name: value for name, value in own.items() if not name.startswith("_")}
        return restore, (type(self), self._to_fields(), own)


def restore(kind: str | type[Pickled], fields: dict[str, Any], own: Any = ()) -> Pickled:
    """`kind` is a tag, or a user's subclass, whose objects may have attributes of their own."""
    restored = (_CLASSES[kind] if isinstance(kind, str) else kind)._from_fields(
        for_the_core(fields)
    )
    vars(restored).update(own)
    return restored
