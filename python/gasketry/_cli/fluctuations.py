"""The command `fluctuations`, with its checkpoints and its cluster."""

import hashlib
import logging
import signal
import sys
import threading
import time
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from gasketry._cli.options import add_command, terminal_progress, whole_option
from gasketry._cli.outputs import add_results, check_outputs
from gasketry._cli.spaces import add_space, read_space
from gasketry._cli.summary import deliver
from gasketry._ensembles.fluctuations import MODELS as RANDOM_MODELS
from gasketry._ensembles.fluctuations import Fluctuations, Plan
from gasketry._files.atomic import check_writable, replacing
from gasketry._graph import Graph, geometry_of
from gasketry._loading import load
from gasketry._models.radii import METRICS
from gasketry._results import write_result
from gasketry._util.extras import require

_CONNECT_SECONDS = 5


def declare(parsers: Any) -> None:
    parser = add_command(
        parsers,
        "fluctuations",
        run,
        "measure how the radii of random clusters vary; an interrupted job resumes",
        "idla --max-radius 256 --runs 1000 -o idla.png -o idla.csv",
    )
    parser.add_argument(
        "model", choices=RANDOM_MODELS, metavar="MODEL", help=", ".join(RANDOM_MODELS)
    )
    parser.add_argument("--max-radius", required=True, metavar="R", help="measure at radii 1 to R")
    parser.add_argument("--runs", default="1000", metavar="K", help="(default: 1000)")
    parser.add_argument("--seed", default="1", metavar="N", help="(default: 1)")
    add_space(parser)
    parser.add_argument("--metric", choices=METRICS, default="graph", help="(default: graph)")
    parser.add_argument("--workers", metavar="W", help="threads (default: one a core)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="a Dask scheduler, tcp://HOST:PORT")
    parser.add_argument(
        "--checkpoint",
        type=Path,
        metavar="FILE",
        help="where unfinished work is kept (default: the first -o FILE plus .checkpoint)",
    )
    add_results(parser, ".png, .svg, .pdf, .npz, .csv")


class Checkpoint:
    """The runs done so far, as an ordinary saved result."""

    def __init__(self, path: Path, plan: Plan) -> None:
        self.path, self.plan = path, plan
        self.unsaved: Fluctuations | None = None
        self.due = time.monotonic() + 1

    def read(self) -> Fluctuations | None:
        if not self.path.exists():
            return None
        earlier = load(self.path)
        if not isinstance(earlier, Fluctuations):
            raise ValueError(f"{self.path} is not a checkpoint of fluctuations")
        theirs = {**earlier.parameters, "max-radius": int(earlier.radii.max())}
        ours = {**self.plan.parameters, "max-radius": int(self.plan.radii.max())}
        theirs["radii"], ours["radii"] = len(earlier.radii), len(self.plan.radii)
        for name in [*ours, *theirs]:
            if theirs.get(name) != ours.get(name):
                raise ValueError(
                    f"the checkpoint {self.path} is from a job with {name} {theirs.get(name)}, "
                    f"not {ours.get(name)}; delete it, or name another with --checkpoint"
                )
        return earlier

    def note(self, so_far: Fluctuations) -> None:
        self.unsaved = so_far
        if time.monotonic() >= self.due:
            self.flush()

    def flush(self) -> None:
        started = time.monotonic()
        if self.unsaved is not None:
            with replacing(self.path) as file:
                write_result(self.unsaved, file)
            self.unsaved = None
        now = time.monotonic()
        self.due = now + max(1, 30 * (now - started))  # saving takes a small share of the time


def _checkpoint_path(options: Namespace, plan: Plan) -> Path | None:
    if options.checkpoint is not None:
        path = Path(options.checkpoint)
        if any(path.resolve() == output.resolve() for output in options.output):
            raise ValueError(f"--checkpoint {path} is an output too; it is removed at the end")
    elif options.output:
        path = Path(f"{options.output[0]}.checkpoint")
    else:
        path = Path(f"fluctuations-{plan.model}-{plan.radii.max()}.checkpoint")
        try:
            check_writable(path)
        except OSError:  # a job that writes no file may run in any folder
            return None
    check_writable(path)
    return path


def _connect(address: str) -> Any:
    require("distributed", "--scheduler")
    from distributed import Client

    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    # Made in two steps so that a failed one can be closed. Left to the garbage collector, it could
    # deadlock the next client's start.
    client: Any = Client.__new__(Client)
    try:
        if not address.strip():
            raise ValueError("the address is empty")
        client.__init__(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except Exception as error:  # Dask raises many kinds for a bad address
        with suppress(Exception):
            client.close()
        raise ValueError(f"cannot reach a Dask scheduler at {address!r}: {error}") from None
    if not client.nthreads():
        print(f"gasketry: waiting for a worker to join {address}", file=sys.stderr)
    return client


@contextmanager
def _terminate_as_interrupt() -> Iterator[None]:
    """Batch systems end a job with SIGTERM."""
    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            before = signal.signal(signal.SIGTERM, signal.default_int_handler)
            stack.callback(signal.signal, signal.SIGTERM, before)
        yield


def run(options: Namespace) -> None:
    check_outputs(options, Fluctuations)
    radii = range(1, whole_option(options.max_radius, "--max-radius", 1) + 1)
    runs, space = whole_option(options.runs, "--runs", 1), read_space(options)
    workers = None if options.workers is None else whole_option(options.workers, "--workers", 1)
    plan = Plan(options.model, radii, whole_option(options.seed, "--seed"), space, options.metric)
    if isinstance(space, Graph):
        digest = hashlib.sha256(b"".join(array.tobytes() for array in geometry_of(space).adjacency))
        plan.parameters["graph"] = f"{digest.hexdigest()[:16]}:{geometry_of(space).origin}"
    path = _checkpoint_path(options, plan)
    checkpoint = None if path is None else Checkpoint(path, plan)
    earlier = checkpoint.read() if checkpoint else None
    if earlier is not None:
        if len(earlier.inradius) > runs:
            raise ValueError(f"the checkpoint {path} has more runs than --runs {runs}")
        print(f"gasketry: resuming after {len(earlier.inradius):,} runs in {path}", file=sys.stderr)
    try:
        with ExitStack() as stack:
            stack.enter_context(_terminate_as_interrupt())
            client = (
                None
                if options.scheduler is None
                else stack.enter_context(_connect(options.scheduler))
            )
            with terminal_progress(f"{options.model} fluctuations"):
                result = plan.run(
                    runs, workers, client, earlier, checkpoint.note if checkpoint else None
                )
        deliver(result, options)
    except BaseException as error:
        if checkpoint is not None:
            with suppress(OSError):
                checkpoint.flush()
            if isinstance(error, KeyboardInterrupt) and checkpoint.path.exists():
                error.args = (f"run the same command to resume from {path}",)
            elif type(error) is ConnectionError and checkpoint.path.exists():
                error.args = (f"{error}; run the same command to resume from {path}",)
        raise
    if path is not None:
        path.unlink(missing_ok=True)
