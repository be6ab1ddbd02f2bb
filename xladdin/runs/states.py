"""How far a run is."""

from dataclasses import dataclass, field
from enum import StrEnum


class State(StrEnum):
    UNKNOWN = "unknown"
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"

    @property
    def active(self) -> bool:
        return self in (State.QUEUED, State.RUNNING)

    @property
    def stopped(self) -> bool:
        return self in (State.FAILED, State.CANCELLED)


@dataclass(frozen=True)
class Status:
    state: State
    fraction: float = 0.0
    message: str = ""
    run_id: str = field(default="", compare=False)
    """Filled in for a progress display, which may follow several runs in turn."""


DONE = Status(State.DONE, 1.0)
CANCELLED = Status(State.CANCELLED, message="it was cancelled.")
INTERRUPTED = Status(State.CANCELLED, message="the program that started it has ended.")
REPLACED = Status(State.CANCELLED, message="no cell asks for it any more.")
