"""The shell as a caller of formulas: it waits for runs, and shows how far they are."""

from collections.abc import Iterator
from contextlib import contextmanager

from udfs.core.caller import Caller, called_by


@contextmanager
def in_shell() -> Iterator[None]:
    with called_by(Caller()):
        yield
