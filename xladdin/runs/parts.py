"""The engine's `Work` in the worker: it reports, keeps finished parts, and may use a cluster."""

import math
import time
import types
import typing
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from xladdin.engine.work import Outcome, Part
from xladdin.log import logger
from xladdin.runs.codec import pack
from xladdin.runs.messages import Reply
from xladdin.runs.states import State
from xladdin.runs.store import Entry, StoreError

_SECONDS_BETWEEN_REPORTS = 0.05
_SECONDS_BETWEEN_SAVES = 0.2


class ResumableWork:
    def __init__(self, entry: Entry, scheduler: str | None, say: Callable[[Reply], None]) -> None:
        self._entry, self._scheduler, self._say = entry, scheduler, say
        self._maps = 0
        self._reported = -math.inf

    def report(self, fraction: float, message: str) -> None:
        if time.monotonic() - self._reported >= _SECONDS_BETWEEN_REPORTS:
            self._reported = time.monotonic()
            bounded = min(max(float(fraction), 0.0), 1.0) if math.isfinite(fraction) else 0.0
            self._say(Reply(State.RUNNING, bounded, message))

    def map(self, function: Callable[[Part], Outcome], parts: Sequence[Part]) -> list[Outcome]:
        # A run's id fixes everything that it does, so its nth map has the same parts each time.
        self._maps += 1
        kept = _Kept(self._entry, f"part-{self._maps}-{len(parts)}-", _outcome_type(function))
        done = kept.load()
        left = {at: part for at, part in enumerate(parts) if at not in done}

        def tell() -> None:
            self.report(len(done) / max(len(parts), 1), f"{len(done)} of {len(parts)} parts")

        tell()
        try:
            for at, outcome in self._outcomes(function, left):
                done[at] = kept.add(at, outcome)
                tell()
        except Exception:
            kept.save()
            raise
        return [done[at] for at in range(len(parts))]

    def _outcomes(
        self, function: Callable[[Part], Outcome], parts: Mapping[int, Part]
    ) -> Iterator[tuple[int, Outcome]]:
        if self._scheduler and parts:
            from xladdin.runs.cluster import outcomes

            return outcomes(self._scheduler, function, parts)
        return ((at, function(part)) for at, part in parts.items())


def _outcome_type(function: Callable[..., object]) -> Any:
    """None if the function does not say; its outcomes can then not be read back."""
    if not isinstance(function, types.FunctionType):
        return None
    return typing.get_type_hints(function).get("return")


class _Kept:
    """The finished parts of one map. Quick parts are saved several to a file."""

    def __init__(self, entry: Entry, prefix: str, hint: Any) -> None:
        self._entry, self._prefix, self._hint = entry, prefix, hint
        self._unsaved: list[tuple[int, object]] = []
        self._saved = time.monotonic()

    def load(self) -> dict[int, Any]:
        done: dict[int, Any] = {}
        batch_type = types.GenericAlias(tuple, (types.GenericAlias(tuple, (int, self._hint)), ...))
        for name in self._entry.parts(self._prefix):
            if batch := self._entry.read(name):
                done.update(batch.unpack(batch_type))
        return done

    def add(self, at: int, outcome: object) -> Any:
        """Gives the outcome as it would be read back, so that a resumed run equals a fresh one."""
        if self._hint is None:
            return outcome
        try:
            outcome = pack(outcome).unpack(self._hint)
        except TypeError:
            return outcome
        self._unsaved.append((at, outcome))
        if time.monotonic() - self._saved >= _SECONDS_BETWEEN_SAVES:
            self.save()
        return outcome

    def save(self) -> None:
        if not self._unsaved:
            return
        try:
            self._entry.write(f"{self._prefix}{self._unsaved[0][0]}", pack(tuple(self._unsaved)))
        except StoreError as error:  # The result may still fit.
            logger().warning("Parts of run %s were not kept: %s", self._entry.run_id, error)
        self._unsaved, self._saved = [], time.monotonic()
