"""What a benchmark module needs. Each module has `measure()`, which yields `Ratio`s."""

import importlib
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path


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


def measured(name):
    return list(importlib.import_module(f"tests.benchmarks.bench_{name}").measure())


def in_own_process(function, *arguments):
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


def peak_megabytes(function):
    """The most memory that a new process holds, libraries included, when it calls `function`."""
    return in_own_process(_peak_after, function) / 1e6


def _peak_after(function):
    import psutil

    function()
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset
    if sys.platform == "linux":  # ru_maxrss would count the parent's memory too.
        return 1024 * int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0])
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
