"""What the results of the experiments share."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, ClassVar, Self

from gasketry._results import Result


class Experiment(Result):
    _arrays: ClassVar[tuple[str, ...]]

    def __init__(self, parameters: dict[str, Any], **arrays: Any) -> None:
        self._keep(_parameters=parameters, **arrays)

    _parameters: dict[str, Any]

    @property
    def parameters(self) -> Mapping[str, Any]:
        """The arguments that decide the result, such as the seed."""
        return MappingProxyType(self._parameters)

    def _to_fields(self) -> dict[str, Any]:
        header, arrays = self._record()
        return header | arrays

    @classmethod
    def _from_fields(cls, fields: dict[str, Any]) -> Self:
        return cls(**fields)

    def _record(self) -> tuple[dict[str, Any], dict[str, Any]]:
        return {"parameters": self._parameters}, {n: getattr(self, n) for n in self._arrays}
