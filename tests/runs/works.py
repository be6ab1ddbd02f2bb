"""Background functions that misbehave to order. They write what they do into a diary."""

import os
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from xladdin import runs
from xladdin.engine.arrays import Floats
from xladdin.errors import FitError, InputError


@dataclass(frozen=True)
class Ask:
    folder: str
    name: str = "a"
    count: int = 100
    gated: bool = False
    """Waits, without reporting, until `open` is called."""
    fault: str = ""

    def note(self, what):
        with (Path(self.folder) / f"{self.name}.diary").open("a") as diary:
            diary.write(f"{what} {os.getpid()}\n")

    def pids(self, what="started"):
        """The process that wrote each such line."""
        diary = Path(self.folder) / f"{self.name}.diary"
        lines = diary.read_text().splitlines() if diary.exists() else []
        return [int(line.rpartition(" ")[2]) for line in lines if line.rpartition(" ")[0] == what]

    def open(self):
        (Path(self.folder) / f"{self.name}.open").touch()

    def pass_gate(self):
        while self.gated and not (Path(self.folder) / f"{self.name}.open").exists():
            time.sleep(0.005)


@dataclass(frozen=True, eq=False)
class Squares:
    values: Floats


@dataclass(frozen=True)
class Piece:
    ask: Ask
    number: int


def squares(ask: Ask, work) -> Squares:
    ask.note("started")
    work.report(0.25, "a quarter")
    ask.pass_gate()
    FAULTS[ask.fault](ask)
    return Squares(np.arange(ask.count, dtype=float) ** 2)


def square(piece: Piece) -> Squares:
    piece.ask.note(f"part {piece.number}")
    if piece.number == 1:
        time.sleep(0.25)  # Long enough for the parts so far to be kept.
    if piece.number == 2:
        piece.ask.pass_gate()
    return Squares(np.array([piece.number**2.0]))


def squares_in_parts(ask: Ask, work) -> Squares:
    outcomes = work.map(square, [Piece(ask, number) for number in range(ask.count)])
    return Squares(np.concatenate([outcome.values for outcome in outcomes]))


def long_sum(ask: Ask, work) -> Squares:
    """A dot product long enough for BLAS to split it among threads."""
    values = np.random.default_rng(1).standard_normal(1_000_000)
    return Squares(np.array([values @ values, float(os.environ["OPENBLAS_NUM_THREADS"])]))


def _raise(error):
    raise error


def _chatter(ask):
    print("chatter on stdout", end="", flush=True)
    print("chatter on stderr", file=sys.stderr)
    os.write(1, b"\xff from compiled code")


def _hold_the_interpreter(ask):
    ask.note("stuck")
    sum(range(10**12))  # One call into C, during which no other thread runs.


def _fill_the_disk(ask):
    """Writes beyond 10 kB fail, as they do on a full disk, until the gate is opened."""
    import resource

    most = resource.getrlimit(resource.RLIMIT_FSIZE)[1]
    freed = (Path(ask.folder) / f"{ask.name}.open").exists()
    resource.setrlimit(resource.RLIMIT_FSIZE, (most if freed else 10_000, most))


def _die_once(owner, name):
    """The first attempt ends without warning when it calls `owner.name`."""

    def fault(ask):
        if len(ask.pids()) == 1:
            setattr(owner, name, lambda *arguments: os._exit(9))

    return fault


def _die_after_writing(ask):
    from xladdin.runs import worker

    _die_once(worker, "_say")(ask)


FAULTS = {
    "": lambda ask: None,
    "input": lambda ask: _raise(InputError("the history is too short.")),
    "fit": lambda ask: _raise(FitError("the fit did not converge.")),
    "bug": lambda ask: 1 / 0,
    "memory": lambda ask: _raise(MemoryError()),
    "crash": lambda ask: os._exit(7),
    "chatter": _chatter,
    "stuck": _hold_the_interpreter,
    "full disk": _fill_the_disk,
    "die while writing": _die_once(runs.store.Entry, "_checksum"),
    "die before renaming": _die_once(Path, "replace"),
    "die after writing": _die_after_writing,
}


def submit(ask, cell=None, function=squares):
    runs.trust(__name__)
    return runs.submit("squares", function, ask, cell)


def is_right(run_id, count=100):
    """Reads the result as Python does, which waits for it."""
    from udfs.core.background import Run

    return Run(run_id).result(Squares).values.tolist() == [n * n for n in range(count)]


def until(condition):
    deadline = time.monotonic() + 120
    while not (value := condition()):
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(0.01)
    return value
