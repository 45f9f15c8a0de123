from gasketry._core.types import Adjacency, Counts, Indices, Mask

def direct(stacks: Adjacency, sink: Mask, heights: Counts, odometer: Counts) -> None: ...
def annihilate(
    stacks: Adjacency, sink: Mask, order: Indices, heights: Counts, odometer: Counts
) -> None: ...
def pop_cycles(stacks: Adjacency, odometer: Counts) -> None: ...
def build_stacks(
    graph: Adjacency,
    targets: Indices,
    seeds: Counts | None,
    *,
    reverse: bool,
    shuffle: bool,
    rotate: bool,
    key: int,
) -> None: ...
