"""Background work: submitting it, following it, and its stored results."""

from xladdin.runs.client import cancel, fetch, status, submit, wait
from xladdin.runs.store import State, Status

__all__ = ["State", "Status", "cancel", "fetch", "status", "submit", "wait"]
