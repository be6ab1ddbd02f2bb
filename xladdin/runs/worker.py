"""The background process. It computes the runs named on its standard input, one after another."""

import importlib
import inspect
import os
import queue
import sys
import threading
import typing
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from filelock import FileLock

from xladdin.engine.work import Outcome, Part
from xladdin.errors import InputError
from xladdin.runs.codec import Packed, pack
from xladdin.runs.store import Entry, State, Status


@dataclass(frozen=True)
class _Work:
    entry: Entry

    def report(self, fraction: float, message: str) -> None:
        self.entry.set_status(Status(State.RUNNING, fraction, message))

    def map(self, function: Callable[[Part], Outcome], parts: Sequence[Part]) -> list[Outcome]:
        outcomes = []
        for done, part in enumerate(parts):
            self.report(done / len(parts), f"part {done + 1} of {len(parts)}")
            outcomes.append(function(part))
        return outcomes


def compute(entry: Entry) -> None:
    with FileLock(entry.folder / "lock"):
        if entry.has("result") or (stored := entry.read("request")) is None:
            return
        entry.set_status(Status(State.RUNNING))
        module, name = stored.tree["function"].split(":")
        function = getattr(importlib.import_module(module), name)
        hint = typing.get_type_hints(function)[next(iter(inspect.signature(function).parameters))]
        try:
            request = Packed(stored.tree["request"], stored.arrays).unpack(hint)
            entry.write("result", pack(function(request, _Work(entry))))
        except InputError as error:
            entry.set_status(Status(State.FAILED, message=str(error)))


def main() -> None:
    waiting: queue.Queue[str] = queue.Queue()

    def listen() -> None:
        for line in sys.stdin:
            waiting.put(line.strip())
        os._exit(0)  # The process that started this one has ended.

    threading.Thread(target=listen, daemon=True).start()
    while True:
        compute(Entry(waiting.get()))


if __name__ == "__main__":
    main()
