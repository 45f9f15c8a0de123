from typing import Self

from typing_extensions import disjoint_base

MAX_ADDRESS_LEVEL: int
MAX_LEVEL: int
MAX_COUNT: int

@disjoint_base
class Job:
    def __new__(cls, shared: bool = False) -> Self: ...
