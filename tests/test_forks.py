"""A child that is forked while another thread holds one of our locks does not hang."""

import textwrap

import pytest

from support import NEEDS_UNIX, run_python

# `work(pause)` runs on a thread, and calls `pause` while it holds a lock. The fork comes then.
FRAME = """
import os, signal, threading
import numpy as np
import gasketry as gk
{}
is_held, may_go_on = threading.Event(), threading.Event()

def pause():
    is_held.set()
    may_go_on.wait()

thread = threading.Thread(target=work, args=[pause], daemon=True)
thread.start()
assert is_held.wait(60)
if (child := os.fork()) == 0:
    signal.alarm(20)
    try:
        in_child()
        print("done", flush=True)
    except Exception as error:
        print(repr(error), flush=True)
    os._exit(0)
may_go_on.set()
os.waitpid(child, 0)
os._exit(0)
"""

CHAIN = """
    idle, chain = (gk.{} for _ in range(2))
    def work(pause):
        chain.run(10**7, progress=lambda fraction: fraction and pause())
    def in_child():
        idle.run(10)
        chain.add()
"""
GENERATOR = """
    rng = np.random.default_rng(1)
    def work(pause):
        with gk._util.seeds.holding(rng.bit_generator):
            pause()
    def in_child():
        gk.grow_manna(10, seed=rng)
"""
BAR = """
    import sys
    def work(pause):
        class Slow:
            write, flush = staticmethod(lambda text: pause()), staticmethod(lambda: None)
        sys.stderr = Slow()
        gk.grow_manna(10, progress=True)
    def in_child():
        sys.stderr = sys.__stderr__
        gk.grow_manna(10, progress=True)
"""
FIGURE = """
    import io
    from gasketry._plots.figures import PaperFigure
    def work(pause):
        figure = PaperFigure()
        figure.canvas.mpl_connect("draw_event", lambda event: pause())
        figure.savefig(io.BytesIO())
    def in_child():
        PaperFigure().savefig(io.BytesIO())
"""


@NEEDS_UNIX
@pytest.mark.parametrize(
    ("code", "answer"),
    [
        (CHAIN.format("SandpileChain(gk.Sandpile(gk.Gasket(5), 3))"), "forked while the chain"),
        (CHAIN.format("ActivatedChain(gk.Gasket(5), 1)"), "forked while the chain"),
        (GENERATOR, "done"),
        (BAR, "done"),
        (FIGURE, "done"),
    ],
    ids=["sandpile", "activated", "generator", "bar", "figure"],
)
def test_a_forked_child_does_not_hang(code, answer):
    result = run_python(FRAME.format(textwrap.dedent(code)))
    assert answer in result.stdout, result.stderr
