"""What the server remembers of cells: why they show errors, and which runs they wait for."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from udfs.core.host_values import NOT_AVAILABLE
from xladdin.app.excel.cells import Area, CallingCell, Place
from xladdin.app.excel.formula_text import calls_in


@dataclass(frozen=True)
class Wait:
    """The cell must be calculated again: when this run ends or, without one, at once."""

    run: str | None = None
    lost: bool = False
    """The run is not in the store, so the cell that starts it must be calculated too."""


@dataclass(frozen=True, eq=False)
class Note:
    """A call that gave an error, or whose value holds only until a run ends."""

    name: str
    area: Area
    code: int
    """Excel's code of the error value; zero for none."""
    message: str = ""
    wait: Wait | None = None
    root: "Note | None" = None
    """The first error of the chain that led here."""

    @property
    def pending(self) -> bool:
        return self.code == NOT_AVAILABLE


class Journal:
    def __init__(self) -> None:
        # Excel does not say which of a cell's calls it is making, so a cell keeps as many of its
        # latest outcomes as its formula has calls. None is a call that went well.
        self._outcomes: dict[Place, deque[Note | None]] = {}
        self._shapes: dict[tuple[Place, str], tuple[int, int]] = {}
        self._waiting: dict[Place, None] = {}

    def record(self, cell: CallingCell, note: Note | None) -> None:
        place = cell.area.first
        calls = max(1, len(calls_in(cell.formula)))
        self._keep(place, [*self._outcomes.get(place, ()), note], calls)

    def forget(self, note: Note) -> None:
        if outcomes := self._outcomes.get(note.area.first):
            rest = [None if each is note else each for each in outcomes]
            self._keep(note.area.first, rest, len(rest))

    def remember_shape(self, place: Place, name: str, shape: tuple[int, int]) -> None:
        self._shapes[place, name] = shape

    def shape(self, place: Place, name: str) -> tuple[int, int] | None:
        """The rows and columns of this formula's last result in this cell."""
        return self._shapes.get((place, name))

    def error_at(self, place: Place) -> Note | None:
        """The latest error of the formula in this cell, or of the table that covers it."""
        covering = (n for n in self.notes() if n.code and place in n.area)
        return self.own_error(place) or next(covering, None)

    def own_error(self, place: Place) -> Note | None:
        return next((n for n in reversed(self._outcomes.get(place, ())) if n and n.code), None)

    def notes(self) -> Iterator[Note]:
        return (note for outcomes in self._outcomes.values() for note in outcomes if note)

    def waiting(self) -> list[Note]:
        return [n for place in self._waiting for n in self._outcomes[place] if n and n.wait]

    @property
    def anything_waits(self) -> bool:
        return bool(self._waiting)

    def _keep(self, place: Place, outcomes: Iterable[Note | None], most: int) -> None:
        kept = deque(outcomes, most)
        self._outcomes.pop(place, None)
        self._waiting.pop(place, None)
        if any(kept):
            self._outcomes[place] = kept
        if any(note and note.wait for note in kept):
            self._waiting[place] = None
