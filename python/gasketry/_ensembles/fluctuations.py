"""The in-radius and out-radius of random clusters whose mass is that of a ball."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import closing
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from gasketry._core.idla import arrivals_by_distance
from gasketry._core.types import Counts
from gasketry._ensembles.experiment import Experiment
from gasketry._ensembles.runner import checked_runs, run_batches
from gasketry._files.archive import Archive, consistent
from gasketry._models.growth import start_of, title_of
from gasketry._models.idla import grow_idla
from gasketry._models.radii import METRICS, disc_sizes, euclidean_history, graph_distances
from gasketry._models.rotor import grow_rotor
from gasketry._plots.style import read_chart_style
from gasketry._plots.titles import experiment_subject
from gasketry._space import Where, as_space
from gasketry._util import checks
from gasketry._util.progress import Progress, watching
from gasketry._util.seeds import Seed, describe_root, seed_sequence

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MODELS = ("idla", "rotor")
_TYPES = {"graph": np.int32, "euclidean": np.float64}


class Fluctuations(Experiment, tag="fluctuations"):
    """The radii of clusters of mass |B(r)|, for each run and each r in `radii`."""

    radii: Counts  #: the radii r
    masses: Counts  #: |B(r)| for each
    inradius: NDArray[Any]  #: of shape (runs, len(radii))
    outradius: NDArray[Any]  #: of the same shape

    _kind, _arrays = "fluctuations", ("radii", "masses", "inradius", "outradius")

    def plot(
        self,
        ax: Axes | None = None,
        *,
        cmap: Any = None,
        vmin: float | None = None,
        vmax: float | None = None,
        title: str | None = None,
        average: bool | None = None,
    ) -> Axes:
        """Draw the extremes and the means of both radii, less r, against r.

        Parameters
        ----------
        cmap
            A Matplotlib colour map or a list of colours, for the out-radius and the in-radius.
        vmin, vmax
            The ends of the vertical axis.
        title
            Replaces the title.
        average
            Only None or False, since the chart shows no means over vertices.
        """
        style = read_chart_style(cmap, vmin, vmax, title, average)
        from gasketry._plots.charts import plot_fluctuations

        title = experiment_subject(
            title_of(self._parameters["model"]), self._parameters.get("space")
        )
        return plot_fluctuations(self.radii, self.inradius, self.outradius, title, ax, style)

    def __repr__(self) -> str:
        return (
            f"<Fluctuations: {self._parameters['model']}, {len(self.inradius):,} runs, "
            f"{len(self.radii):,} radii up to {self.radii.max():,}>"
        )

    def _summary(self) -> dict[str, Any]:
        last = int(self.radii.argmax())
        return {
            "metric": "graph",  # unless the parameters name another
            **self.parameters,
            "runs": len(self.inradius),
            "max_radius": int(self.radii[last]),
            "mass": int(self.masses[last]),
            "inradius": float(self.inradius[:, last].mean()),
            "outradius": float(self.outradius[:, last].mean()),
        }

    def _columns(self) -> dict[str, Any]:
        columns: dict[str, Any] = {"radius": self.radii, "mass": self.masses}
        for name in ("inradius", "outradius"):
            values = getattr(self, name)
            columns |= {
                f"{name}_min": values.min(axis=0),
                f"{name}_mean": values.mean(axis=0),
                f"{name}_max": values.max(axis=0),
                f"{name}_sd": values.std(axis=0, ddof=len(values) > 1),
            }
        return columns | {"runs": [len(self.inradius)] * len(self.radii)}

    @classmethod
    def _read(cls, archive: Archive) -> Fluctuations:
        parameters = dict(archive.header["parameters"])
        checks.choice(parameters["model"], "its model", MODELS)
        radii = checks.whole_array(archive.array("radii", np.int64, None), "its radii")
        masses = archive.array("masses", np.int64, len(radii))
        metric = checks.choice(parameters.get("metric", "graph"), "its metric", METRICS)
        inner = archive.array("inradius", _TYPES[metric], None, len(radii))
        outer = archive.array("outradius", _TYPES[metric], *inner.shape)
        is_possible = (inner <= radii) & (radii <= outer) if metric == "graph" else inner >= 0
        consistent(inner.size and (is_possible & (outer >= 0)).all(), "its radii are impossible")
        return cls(parameters, radii=radii, masses=masses, inradius=inner, outradius=outer)


class Plan:
    """An experiment's checked arguments. Calling it with a generator does one run."""

    def __init__(
        self, model: str, radii: Iterable[int], seed: Seed, space: Where, metric: str = "graph"
    ) -> None:
        self.model, self.space = checks.choice(model, "model", MODELS), space
        where = as_space(space)
        if isinstance(radii, range) and radii:  # before a long one is spelt out
            where.ball_sizes(checks.whole_array([radii[0], radii[-1]], "radii"))
        elif isinstance(radii, Iterable) and not isinstance(radii, str | np.ndarray):
            radii = list(radii)
        self.radii = checks.whole_array(radii, "radii")
        if self.radii.ndim != 1 or len(self.radii) == 0:
            raise ValueError(f"radii must be a list of one or more radii, not {checks.show(radii)}")
        self.metric = checks.choice(metric, "metric", METRICS)
        self.masses = (
            where.ball_sizes(self.radii) if metric == "graph" else disc_sizes(where, self.radii)
        )
        self.root = seed_sequence(seed)
        self.parameters = {"model": model, "space": where.name, "seed": describe_root(self.root)}
        if metric != "graph":
            self.parameters["metric"] = metric
        self.parameters |= where.definition()

    def __call__(self, rng: np.random.Generator) -> Any:
        """The in-radii and the out-radii, as two rows."""
        if self.model == "idla":
            return self._run_idla(rng)
        seed = int(rng.integers(2**53))
        found = np.empty((2, len(self.masses)), _TYPES[self.metric])
        for k, mass in enumerate(self.masses.tolist()):
            growth = grow_rotor(mass, rotors="random", seed=seed, space=self.space)
            found[:, k] = growth.radii(metric=self.metric)
        return found

    def _run_idla(self, rng: np.random.Generator) -> Any:
        """The cluster of mass m is the first m arrivals of the largest."""
        growth = grow_idla(int(self.masses.max()), seed=rng, space=self.space)
        if self.metric != "graph":
            return euclidean_history(
                start_of(growth).space, start_of(growth).geometry, growth.arrival, self.masses
            )
        distances = graph_distances(start_of(growth).space, start_of(growth).geometry)
        first, last = np.empty((2, distances.max() + 1), np.int32)
        arrivals_by_distance(distances, growth.arrival, first, last)
        whole_spheres = distances[start_of(growth).rim.vertices].min(initial=len(last)) + 1
        filled = np.maximum.accumulate(last[:whole_spheres])  # when each ball is full
        # A cluster is connected, so the spheres are first reached in order.
        return np.array(
            [np.searchsorted(times, self.masses) - 1 for times in (filled, first)], np.int32
        )

    def run(
        self,
        runs: int,
        workers: int | None,
        executor: Any,
        earlier: Fluctuations | None = None,
        keep: Callable[[Fluctuations], None] | None = None,
    ) -> Fluctuations:
        """Do the runs that `earlier` lacks, and hand `keep` all that is done after each batch."""
        runs = checked_runs(runs, 8 * len(self.radii))
        found = np.empty((2, runs, len(self.radii)), _TYPES[self.metric])
        done = 0 if earlier is None else min(len(earlier.inradius), runs)
        if earlier is not None:
            found[:, :done] = earlier.inradius[:done], earlier.outradius[:done]

        def so_far() -> Fluctuations:
            inradius, outradius = found[:, :done]
            arrays = {"radii": self.radii, "masses": self.masses}
            return Fluctuations(self.parameters, inradius=inradius, outradius=outradius, **arrays)

        with closing(run_batches(self, range(done, runs), self.root, workers, executor)) as batches:
            for batch in batches:
                found[:, done : done + len(batch)] = np.stack(batch, axis=1)
                done += len(batch)
                if keep is not None:
                    keep(so_far())
        return so_far()


def fluctuations(
    model: str,
    *,
    radii: Iterable[int],
    runs: int = 1000,
    seed: Seed = 1,
    space: Where = "gasket",
    metric: str = "graph",
    workers: int | None = None,
    executor: Any = None,
    progress: Progress = False,
) -> Fluctuations:
    """Measure the in-radius and out-radius of clusters of mass |B(r)|, for each r in `radii`.

    `model` is "idla", or "rotor" for counter-clockwise rotors that start at random. Within a run,
    the clusters are stages of one growth. With ``metric="euclidean"``, the balls and the radii are
    those of `Growth.radii`. The other arguments are those of `gasketry.ensemble`.

    >>> result = fluctuations("idla", radii=[4, 8, 16], runs=10)
    >>> result.outradius.shape, bool((result.inradius <= result.radii).all())
    ((10, 3), True)
    """
    plan = Plan(model, radii, seed, space, metric)
    with watching(progress, f"{model} fluctuations"):
        return plan.run(runs, workers, executor)
