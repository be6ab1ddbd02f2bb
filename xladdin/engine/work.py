"""What long work may ask of whoever runs it.

A background function has the form `function(request, work) -> result`, where request and result
are frozen dataclasses of numbers, text, enums, dates, arrays, tuples and further such dataclasses.
"""

from collections.abc import Callable, Sequence
from typing import Protocol, TypeVar

Part = TypeVar("Part")
Outcome = TypeVar("Outcome")


class Work(Protocol):
    def report(self, fraction: float, message: str) -> None:
        """Say how far the work is, from 0 to 1."""

    def map(self, function: Callable[[Part], Outcome], parts: Sequence[Part]) -> list[Outcome]:
        """Apply a module-level function to independent parts, in order.

        Parts and outcomes are frozen dataclasses. The runner reports progress, keeps finished
        parts so that interrupted work resumes, and may send them to a cluster.
        """


class Inline:
    """Does the work here and now, in silence."""

    def report(self, fraction: float, message: str) -> None:
        return None

    def map(self, function: Callable[[Part], Outcome], parts: Sequence[Part]) -> list[Outcome]:
        return [function(part) for part in parts]
