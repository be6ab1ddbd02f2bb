"""Submitting runs and collecting them, from the process that answers formulas."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any, TypeVar

from xladdin.disk import home
from xladdin.engine.work import Work
from xladdin.errors import InputError, Pending
from xladdin.runs.codec import Packed, pack
from xladdin.runs.store import Entry, State, Status
from xladdin.version import __version__

Request = TypeVar("Request")
Value = TypeVar("Value")

_workers: dict[str, "subprocess.Popen[str]"] = {}


def submit(kind: str, function: Callable[[Request, Work], Any], request: Request) -> str:
    """Start `function(request, work)` in the background, unless it is stored. Gives its id."""
    inputs = pack(request)
    name = f"{function.__module__}:{function.__name__}"
    stored = Packed(
        {"version": __version__, "function": name, "request": inputs.tree}, inputs.arrays
    )
    entry = Entry(f"{kind}-{stored.digest()[:12]}")
    if not entry.has("result"):
        entry.write("request", stored)
        _queue(entry)
    return entry.run_id


def status(run_id: str) -> Status:
    return Entry(run_id).status()


def wait(run_id: str, on_progress: Callable[[Status], None] | None = None) -> None:
    """Return when the run is done. Raises its error if it fails."""
    while (now := status(run_id)).state in (State.QUEUED, State.RUNNING):
        if on_progress:
            on_progress(now)
        if (worker := _workers.get(str(home()))) and worker.poll() is not None:
            raise InputError(f"the background process ended during run {run_id}.")
        time.sleep(0.02)
    _require_done(run_id)


def fetch(run_id: str, hint: type[Value], field: str | None = None) -> Value:
    """The result as type `hint`, or one field of it. Raises Pending while the run is under way."""
    _require_done(run_id)
    entry = Entry(run_id)
    if (result := entry.read("result")) is None:
        _queue(entry)
        raise Pending(f"run {run_id} is being computed again.")
    if field and field not in result.tree:
        raise InputError(f"{run_id} is another kind of run than this formula needs.")
    value: Value = result.unpack(hint, field)
    return value


def cancel(run_id: str) -> None:
    Entry(run_id).set_status(Status(State.CANCELLED, message="the run was cancelled."))


def _require_done(run_id: str) -> None:
    now = status(run_id)
    if now.state in (State.QUEUED, State.RUNNING):
        raise Pending(f"run {run_id} is {now.state} ({now.fraction:.0%}).")
    if now.state is State.UNKNOWN:
        raise InputError(f"{run_id} is not in the store. Recalculate the cell that made it.")
    if now.state is not State.DONE:
        raise InputError(now.message)


def _queue(entry: Entry) -> None:
    worker = _workers.get(str(home()))
    if worker is None or worker.poll() is not None:
        worker = _workers[str(home())] = subprocess.Popen(
            [sys.executable, "-P", "-m", "xladdin.runs.worker"],
            stdin=subprocess.PIPE,
            text=True,
            env={**os.environ, "XLADDIN_HOME": str(home())},
        )
    entry.set_status(Status(State.QUEUED))
    print(entry.run_id, file=worker.stdin, flush=True)
