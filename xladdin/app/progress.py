"""The shell as a caller of formulas: it waits for runs, and shows how far they are."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from udfs.core.caller import Caller, called_by
from xladdin.runs import Status

if TYPE_CHECKING:
    from rich.progress import Progress

_QUIET_SECONDS = 0.5
INTERRUPTED_EXIT_CODE = 130


class _Bar:
    """A bar on standard error, for a run that takes a while. It leaves nothing behind."""

    def __init__(self) -> None:
        self._since: float | None = None
        self._progress: Progress | None = None

    def show(self, status: Status) -> None:
        if not status.state.active:
            self.close()
            return
        self._since = self._since or time.monotonic()
        if time.monotonic() - self._since >= _QUIET_SECONDS:
            progress = self._progress = self._progress or _started()
            text = f"{status.run_id}: {status.message or status.state}"
            progress.update(progress.task_ids[0], completed=status.fraction, description=text)

    def close(self) -> None:
        if self._progress:
            self._progress.stop()
        self._since = self._progress = None


def _started() -> "Progress":
    from rich import progress as bars
    from rich.console import Console

    progress = bars.Progress(
        bars.BarColumn(20),
        bars.TaskProgressColumn(),
        bars.TimeElapsedColumn(),
        bars.TextColumn("{task.description}", markup=False),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    progress.add_task("", total=1.0)
    progress.start()
    return progress


@contextmanager
def in_shell() -> Iterator[None]:
    """Standard error gets the bar only if it is a terminal, so logs and pipes stay clean."""
    bar = _Bar()
    try:
        with called_by(Caller(on_progress=bar.show if sys.stderr.isatty() else None)):
            yield
    except KeyboardInterrupt:
        bar.close()
        print("xladdin: cancelled.", file=sys.stderr)
        sys.exit(INTERRUPTED_EXIT_CODE)
    finally:
        bar.close()
