"""The four models' radii on each space, and the sandpile's largest jump in radius.

python examples/spaces.py 4000 spaces.png
"""

import sys

import numpy as np
from matplotlib.figure import Figure

import gasketry as gk

SPACES = ("gasket", "double-gasket", "vicsek", "sg3", "tetrahedron", "carpet", "hanoi", "square")


def sandpile_radii(space: str, most: int) -> np.ndarray:
    """The out-radius at every mass, by adding one chip at a time on a piece that holds them all."""
    graph = gk.grow_sandpile(2 * most, space=space).graph
    sinks = [graph.labels[graph.distances.argmax()]]  # never reached
    pile, chip = (
        gk.Sandpile(graph, 0, sinks=sinks),
        gk.Sandpile(graph, {graph.origin: 1}, sinks=sinks),
    )
    radii = [0]
    for _ in range(most):
        pile += chip
        radii.append(max(radii[-1], graph.distances[pile.heights > 0].max()))
    return np.array(radii)


def main(most: int, picture: str) -> None:
    figure = Figure(figsize=(11, 5.5), layout="constrained")
    print("| Space | divisible | rotor | IDLA | sandpile | largest jump | at mass |")
    print("|" + " --- |" * 7)
    for space, ax in zip(SPACES, figure.subplots(2, 4).flat, strict=True):
        growths = [
            gk.grow_divisible(most, space=space),
            gk.grow_rotor(most, space=space, rotors="random", seed=1),
            gk.grow_idla(most, space=space, seed=1),
            gk.grow_sandpile(most, space=space),
        ]
        radii = sandpile_radii(space, most)
        mass = int(np.diff(radii).argmax()) + 1
        cells = [space, *(f"{growth.inradius} to {growth.outradius}" for growth in growths)]
        print("|", " | ".join([*cells, f"{radii[mass - 1]} to {radii[mass]}", f"{mass:,}"]), "|")
        ax.step(range(most + 1), radii, where="post", color="#0072b2", linewidth=1)
        ax.set(title=space, xlabel="mass", ylabel="the sandpile's out-radius")
    figure.savefig(picture, dpi=100)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2])
