"""The rotating log, which takes the tracebacks that a cell or a shell never shows."""

import contextlib
import functools
import logging
from pathlib import Path

from xladdin.disk import home

LARGEST_BYTES = 1_000_000
OLDER_FILES = 3


def log_path() -> Path:
    return home() / "logs" / "xladdin.log"


class _SharedFile(logging.Handler):
    """Rotates a file that several processes write.

    The standard RotatingFileHandler keeps its file open, and Windows then refuses every other
    process the rename. This one opens the file for each record. It never raises: a full disk must
    not hide the fault that was being logged.
    """

    def emit(self, record: logging.LogRecord) -> None:
        path = log_path()
        with contextlib.suppress(OSError):
            if path.stat().st_size >= LARGEST_BYTES:
                _rotate(path)
        with contextlib.suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("a", encoding="utf-8", errors="backslashreplace") as file:
                file.write(self.format(record) + "\n")


def _rotate(path: Path) -> None:
    # The live file moves first, so that nothing older is pushed out if Windows refuses the move.
    names = [path.with_name(f"{path.name}.{age}") for age in range(OLDER_FILES + 1)]
    path.replace(names[0])
    for age in reversed(range(OLDER_FILES)):
        if names[age].exists():
            names[age].replace(names[age + 1])


@functools.cache
def logger() -> logging.Logger:
    handler = _SharedFile()
    handler.setFormatter(logging.Formatter("%(asctime)s [%(process)d] %(levelname)s %(message)s"))
    log = logging.getLogger("xladdin")
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    log.propagate = False
    return log


def unexpected(error: BaseException, during: str) -> str:
    """Log the traceback of an error that no input should cause. Gives one line for the user."""
    logger().error("Unexpected error in %s", during, exc_info=error)
    if isinstance(error, MemoryError):
        return f"{during} ran out of memory. Use fewer paths or less data, or close other programs."
    cause = " ".join(f"{type(error).__name__}: {error}".split()).rstrip(":.")[:120]
    return (
        f"{during} met a fault in xladdin ({cause}). "
        f"Send the log {log_path()} to whoever supports the add-in."
    )
