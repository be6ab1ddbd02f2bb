"""What a benchmark module needs. Each module has `measure()`, which yields `Ratio`s."""

import os
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("XLADDIN_REFERENCE_DATA", ROOT.parent / "shared" / "data"))


@dataclass(frozen=True)
class Ratio:
    """Our figure over the yardstick's. `target` is the most that it should be."""

    what: str
    ours: float
    yardstick: float
    target: float | None = None
    unit: str = "s"

    @property
    def value(self):
        return self.ours / self.yardstick

    @property
    def met(self):
        return self.target is None or self.value <= self.target


def side_by_side(*functions, rounds=5, calls=1):
    """Each function's best time for one call. They take turns, after one call to warm up."""
    for function in functions:
        function()
    best = [float("inf")] * len(functions)
    for _ in range(rounds):
        for index, function in enumerate(functions):
            start = time.perf_counter()
            for _ in range(calls):
                function()
            best[index] = min(best[index], (time.perf_counter() - start) / calls)
    return best
