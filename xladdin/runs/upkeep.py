"""The store as a whole: listing it, keeping it under its size, and clearing it."""

import os
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from xladdin.disk import DRAFTS, home
from xladdin.runs import presence
from xladdin.runs.states import Status
from xladdin.runs.store import RUN_ID, Entry, store_folder

# A run this new may have its request and not yet its status.
_SETTLING_SECONDS = 5


@dataclass(frozen=True)
class Listed:
    run_id: str
    status: Status
    bytes: int = 0
    used: float = 0.0
    """When it was last asked for, in seconds since 1970."""


def listed() -> list[Listed]:
    """Every run in the store, the one used longest ago first."""
    found = []
    for folder in store_folder(home()).glob("*"):
        if RUN_ID.fullmatch(folder.name):
            with suppress(OSError):  # Another process may be removing it.
                used = folder.stat().st_mtime
                found.append(Listed(folder.name, Entry(folder.name).status(), _size(folder), used))
    return sorted(found, key=lambda run: run.used)


def clear(run_ids: Iterable[str] | None = None) -> list[Listed]:
    """Remove these runs, or all, except those under way. Gives the runs that went."""
    chosen = None if run_ids is None else set(run_ids)
    presence.forget_the_dead(home())
    return [
        run
        for run in listed()
        if (chosen is None or run.run_id in chosen)
        and not run.status.state.active
        and _remove_all(Entry(run.run_id))
    ]


def make_room(needed: int, cap: float, spare: str) -> None:
    """Remove what was used longest ago until `needed` more bytes fit under the cap.

    Results go before requests, since a run whose request is kept can be computed from its id.
    """
    presence.forget_the_dead(home())
    runs = listed()
    excess = sum(run.bytes for run in runs) + needed - cap
    idle = [run for run in runs if run.run_id != spare and not run.status.state.active]
    for run in idle:
        if excess > 0:
            entry = Entry(run.run_id)
            bulk = [*map(entry.path, ["result", *entry.parts()]), *entry.folder.glob(DRAFTS)]
            excess -= remove(bulk)
            with suppress(OSError):
                os.utime(entry.folder, (run.used, run.used))
    for run in idle:
        if excess > 0 and time.time() - run.used > _SETTLING_SECONDS:
            entry = Entry(run.run_id)
            excess -= _size(entry.folder)
            _remove_all(entry)


def remove(paths: Iterable[Path]) -> int:
    """Gives the bytes freed. On Windows a file that someone is reading stays for the next time."""
    freed = 0
    for path in paths:
        with suppress(OSError):
            size = path.stat().st_size
            path.unlink()
            freed += size
    return freed


def _remove_all(entry: Entry) -> bool:
    remove(entry.folder.glob("*"))
    try:
        entry.folder.rmdir()
    except OSError:
        return False
    return True


def _size(folder: Path) -> int:
    total = 0
    with suppress(OSError):
        for path in folder.iterdir():
            with suppress(OSError):
                total += path.stat().st_size
    return total
