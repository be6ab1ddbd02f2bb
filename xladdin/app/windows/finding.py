"""What one of the doctor's checks found."""

from dataclasses import dataclass
from enum import StrEnum


class Verdict(StrEnum):
    OK = "ok"
    NOTE = "note"
    WARNING = "WARNING"
    PROBLEM = "PROBLEM"


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    seen: str
    remedy: str = ""


def ok(seen: str) -> Finding:
    return Finding(Verdict.OK, seen)


def note(seen: str) -> Finding:
    return Finding(Verdict.NOTE, seen)


def warning(seen: str, remedy: str) -> Finding:
    """It may get in the way, or could not be checked from here."""
    return Finding(Verdict.WARNING, seen, remedy)


def problem(seen: str, remedy: str = "") -> Finding:
    """Formulas will not work until it is mended."""
    return Finding(Verdict.PROBLEM, seen, remedy)
