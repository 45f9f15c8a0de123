"""How far IDLA's radii stray, from a file of `gasketry fluctuations idla`.

python examples/overshoot.py idla.npz overshoot.png
"""

import sys

import numpy as np
from matplotlib.figure import Figure

import gasketry as gk


def main(source: str, picture: str) -> None:
    result = gk.load(source)
    powers = 2 ** np.arange(4, int(result.radii.max()).bit_length())
    families = {"2^k": powers, "⌊2^(k+1)/3⌋": 2 * powers // 3, "3·2^(k−2)": 3 * powers // 4}
    excess = {"out": result.outradius - result.radii, "in": result.radii - result.inradius}
    figure = Figure(figsize=(9, 4), layout="constrained")
    axes = dict(zip(excess, figure.subplots(1, 2, sharey=True), strict=True))
    columns = {"2^k": [f"{r:,}" for r in powers]}
    for (family, radii), colour in zip(
        families.items(), ("#d55e00", "#0072b2", "#009e73"), strict=True
    ):
        for side, values in excess.items():
            chosen = values[:, np.searchsorted(result.radii, radii)]
            mean, error = chosen.mean(axis=0), chosen.std(axis=0, ddof=1) / len(chosen) ** 0.5
            axes[side].errorbar(
                radii,
                mean,
                2 * error,
                fmt="o-",
                ms=3,
                capsize=3,
                color=colour,
                label=f"r = {family}",
            )
            columns[f"{side} at {family}"] = [
                f"{m:.2f} ± {e:.2f}" for m, e in zip(mean, error, strict=True)
            ]
            if (side, family) == ("out", "2^k"):
                columns["that / √r"] = [f"{value:.3f}" for value in mean / radii**0.5]
    axes["out"].plot(powers, 0.35 * powers**0.5, "k--", linewidth=0.8, label="0.35 √r")
    axes["out"].plot(powers, np.log(powers) ** 0.5, "k:", linewidth=0.8, label="√(log r)")
    axes["out"].set(ylabel="mean, with two standard errors", title="out-radius − r")
    axes["in"].set(title="r − in-radius")
    for ax in axes.values():
        ax.set(xscale="log", yscale="log", xlabel="r")
    axes["out"].legend()
    figure.savefig(picture, dpi=110)
    for row in (columns, ["---"] * len(columns), *zip(*columns.values(), strict=True)):
        print("|", " | ".join(row), "|")


if __name__ == "__main__":
    main(*sys.argv[1:])
