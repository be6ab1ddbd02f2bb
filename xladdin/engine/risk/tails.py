"""Exact VaR for many portfolios at once. Only each one's worst paths are ever put in order."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from xladdin.engine.arrays import Floats, Ints, blocks, floats
from xladdin.engine.cashflows import CashFlows
from xladdin.engine.compiled import compiled, on_threads
from xladdin.engine.curves.curve import Curve
from xladdin.engine.risk.changes import CurveChanges
from xladdin.engine.risk.measures import lower_quantile, quantile_rank
from xladdin.engine.risk.portfolios import Portfolios
from xladdin.errors import InputError

_CHUNK = 512
_FLOWS_AT_ONCE = 5
_GROUP = 32
_MOST_KEPT = 4_000_000
_PORTFOLIOS_AT_ONCE = 512
# A first look at this share of the paths tells roughly where the tail starts.
_PILOT_SHARE = 1 / 12
_PILOT_MARGIN = 3.5
# Below this share of paths in the tail, it pays to skip the others eight at a time.
_SPARSE = 0.03


def exact_values_at_risk(
    changes: CurveChanges,
    curve: Curve,
    portfolios: Portfolios,
    levels: Sequence[float],
    threads: int | None = None,
) -> Floats:
    """Shaped (portfolios, levels): the lower quantile of the loss over every path."""
    times = portfolios.times
    if len(portfolios) == 1:
        losses = changes.losses(CashFlows.of_net(times, portfolios.net[0]), curve)
        return floats([[lower_quantile(losses, level) for level in levels]])
    gains = np.empty((len(times), changes.paths))
    for paths in blocks(changes.paths, 16 * len(times)):
        gains[:, paths] = changes.discount_changes(times, curve, paths).T
    if not np.isfinite(gains).all():
        raise InputError("on some path a discount factor overflows. Check the run's warnings.")
    return values_at_risk_of(gains, portfolios, levels, threads)


def values_at_risk_of(
    gains: Floats, portfolios: Portfolios, levels: Sequence[float], threads: int | None = None
) -> Floats:
    """From the changes of the discount factors, shaped (times, paths)."""
    paths = gains.shape[1]
    # Ranks among the gains, from the worst. They are found from the highest down.
    ranks = np.array([paths - 1 - quantile_rank(paths, level) for level in levels], np.int64)
    order = np.argsort(-ranks, kind="stable")
    ranks = ranks[order]
    pilot = min(paths, math.ceil(paths * _PILOT_SHARE / _CHUNK) * _CHUNK)
    expected = (ranks[0] + 1) * pilot / paths
    pilot_rank = min(pilot - 1, math.ceil(expected + _PILOT_MARGIN * math.sqrt(expected)))
    sparse = pilot_rank < _SPARSE * pilot
    padding = ((0, 0), (0, -portfolios.slots.shape[1] % _FLOWS_AT_ONCE))
    slots = np.ascontiguousarray(np.pad(portfolios.slots, padding), np.uint64)
    amounts = np.ascontiguousarray(np.pad(portfolios.amounts, padding), np.float64)
    gains, found = np.ascontiguousarray(gains), np.empty((len(portfolios), len(levels)))

    def run(first: int) -> None:
        tails = np.empty((max(1, min(_GROUP, _MOST_KEPT // paths)), paths + 1))
        counts, chunk = np.empty(len(tails), np.int64), np.empty(_CHUNK)
        flags = np.zeros(_CHUNK, np.uint8)

        def gather(rows: slice, end: int, thresholds: Floats, skip: bool) -> None:
            room = chunk, flags, flags.view(np.uint64)
            _gather(gains, slots[rows], amounts[rows], end, thresholds, skip, *room, tails, counts)

        last = min(first + _PORTFOLIOS_AT_ONCE, len(slots))
        for start in range(first, last, len(tails)):
            rows = slice(start, min(start + len(tails), last))
            thresholds = np.full((len(slots[rows]), 1), np.inf)
            if pilot < paths:
                gather(rows, pilot, thresholds, False)
                _select_rows(tails, counts, np.array([pilot_rank], np.int64), thresholds)
            gather(rows, paths, thresholds, sparse and pilot < paths)
            if (misled := counts[: len(thresholds)] <= ranks[0]).any():
                thresholds[misled] = np.inf
                gather(rows, paths, thresholds, sparse)
            _select_rows(tails, counts, ranks, found[rows])

    on_threads(run, range(0, len(portfolios), _PORTFOLIOS_AT_ONCE), threads)
    return floats(-found[:, np.argsort(order)])


@compiled
def _gather(
    gains: Floats,
    slots: NDArray[np.uint64],
    amounts: Floats,
    end: int,
    thresholds: Floats,
    skip: bool,
    chunk: Floats,
    flags: NDArray[np.uint8],
    flags_by_eight: NDArray[np.uint64],
    tails: Floats,
    counts: Ints,
) -> None:
    """Copy each portfolio's gains up to its threshold to its row of `tails`, and count them.

    A chunk of paths serves all portfolios while it is in the cache. Indices are unsigned, because
    a test for negative ones would keep the compiler from using vector instructions.
    """
    for row in range(len(slots)):
        counts[row] = 0
    for first in range(0, end, _CHUNK):
        size, offset = min(_CHUNK, end - first), np.uint64(first)
        for row in range(len(slots)):
            for flow in range(0, slots.shape[1], _FLOWS_AT_ONCE):
                a, i = amounts[row, flow], slots[row, flow]
                b, j = amounts[row, flow + 1], slots[row, flow + 1]
                c, k = amounts[row, flow + 2], slots[row, flow + 2]
                d, m = amounts[row, flow + 3], slots[row, flow + 3]
                e, n = amounts[row, flow + 4], slots[row, flow + 4]
                for p in range(size):
                    at = offset + np.uint64(p)
                    three = a * gains[i, at] + b * gains[j, at] + c * gains[k, at]
                    chunk[p] = (
                        (chunk[p] if flow else 0.0) + three + d * gains[m, at] + e * gains[n, at]
                    )
            count, threshold = np.uint64(counts[row]), thresholds[row, 0]
            if skip and size == _CHUNK:
                for p in range(_CHUNK):
                    flags[p] = chunk[p] <= threshold
                for eight in range(_CHUNK // 8):
                    if flags_by_eight[eight]:
                        for p in range(8):
                            tails[row, count] = chunk[8 * eight + p]
                            count += np.uint64(flags[8 * eight + p])
            else:
                for p in range(size):  # Without a branch, which would be mispredicted.
                    value = chunk[p]
                    tails[row, count] = value
                    count += np.uint64(value <= threshold)
            counts[row] = count


@compiled
def _select_rows(tails: Floats, counts: Ints, ranks: Ints, found: Floats) -> None:
    """Quickselect, for falling ranks: each search leaves the lower values first, for the next."""
    for row in range(len(found)):
        high = counts[row]
        for at in range(len(ranks)):
            low, rank = 0, ranks[at]
            while high - low > 1:
                a, b, c = tails[row, low], tails[row, (low + high) // 2], tails[row, high - 1]
                pivot = max(min(a, b), min(max(a, b), c))
                below = _partition(tails, row, low, high, pivot)
                if rank < below:
                    high = below
                elif below > low:
                    low = below
                else:  # The pivot is the least: set all of its copies aside.
                    copies = _partition(tails, row, low, high, np.nextafter(pivot, np.inf))
                    low = max(low + 1, copies)
                    if rank < low:
                        break
            found[row, at], high = tails[row, rank], rank + 1


@compiled
def _partition(values: Floats, row: int, low: int, high: int, pivot: float) -> int:
    below = np.uint64(low)
    for at in range(np.uint64(low), np.uint64(high)):
        value = values[row, at]
        values[row, at] = values[row, below]
        values[row, below] = value
        below += np.uint64(value < pivot)
    return int(np.int64(below))
