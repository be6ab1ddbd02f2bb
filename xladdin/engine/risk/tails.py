"""Exact VaR for many portfolios at once. Only each one's worst paths are ever put in order."""

import math
from collections.abc import Sequence

import numpy as np

from xladdin.engine.arrays import Floats, Ints, blocks, floats
from xladdin.engine.cashflows import CashFlows
from xladdin.engine.compiled import compiled, on_threads
from xladdin.engine.curves.curve import Curve
from xladdin.engine.risk.changes import CurveChanges
from xladdin.engine.risk.measures import lower_quantile, quantile_rank
from xladdin.engine.risk.portfolios import Portfolios
from xladdin.errors import InputError

_CHUNK = 512
_PORTFOLIOS_AT_ONCE = 256
# A first look at this share of the paths tells roughly where the tail starts.
_PILOT_SHARE = 1 / 12
_PILOT_MARGIN = 3.0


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
    pilot = min(paths, math.ceil(paths * _PILOT_SHARE / _CHUNK) * _CHUNK)
    expected = (ranks.max() + 1) * pilot / paths
    pilot_rank = min(pilot - 1, math.ceil(expected + _PILOT_MARGIN * math.sqrt(expected)))
    slots, amounts = np.array(portfolios.slots, np.int64, order="C"), np.array(portfolios.amounts)
    gains, found = np.ascontiguousarray(gains), np.empty((len(portfolios), len(levels)))

    def run(first: int) -> None:
        rows = slice(first, first + _PORTFOLIOS_AT_ONCE)
        room = np.empty(paths + 1), np.empty(_CHUNK)
        _tails(
            gains, slots[rows], amounts[rows], ranks[order], pilot, pilot_rank, *room, found[rows]
        )

    on_threads(run, range(0, len(portfolios), _PORTFOLIOS_AT_ONCE), threads)
    return floats(-found[:, np.argsort(order)])


@compiled
def _tails(
    gains: Floats,
    slots: Ints,
    amounts: Floats,
    ranks: Ints,
    pilot: int,
    pilot_rank: int,
    tail: Floats,
    chunk: Floats,
    found: Floats,
) -> None:
    paths = gains.shape[1]
    for row in range(len(slots)):
        # The pilot, then all paths up to its threshold; and if those were too few, all paths.
        end, threshold, count = pilot, np.inf, 0
        while True:
            count = _gather(gains, slots[row], amounts[row], end, threshold, tail, chunk)
            if end < paths:
                end, threshold = paths, _select(tail, count, pilot_rank)
            elif count <= ranks[0] and threshold < np.inf:
                threshold = np.inf
            else:
                break
        for at in range(len(ranks)):
            found[row, at] = _select(tail, count, ranks[at])
            count = ranks[at] + 1


@compiled
def _gather(
    gains: Floats,
    slots: Ints,
    amounts: Floats,
    end: int,
    threshold: float,
    tail: Floats,
    chunk: Floats,
) -> int:
    """Copy the portfolio's gains up to `threshold` to the start of `tail`, and count them."""
    count = np.uint64(0)
    for first in range(0, end, _CHUNK):
        size = min(_CHUNK, end - first)
        for p in range(size):
            chunk[p] = 0.0
        for flow in range(len(slots)):
            amount, source = amounts[flow], gains[slots[flow], first:]
            for p in range(size):
                chunk[p] += amount * source[p]
        for p in range(size):  # Without a branch, which would be mispredicted.
            value = chunk[p]
            tail[count] = value
            count += np.uint64(value <= threshold)
    return int(np.int64(count))


@compiled
def _select(values: Floats, count: int, rank: int) -> float:
    """Quickselect among the first `count`: what is not above the answer ends up before it."""
    low, high = 0, count
    while high - low > 1:
        a, b, c = values[low], values[(low + high) // 2], values[high - 1]
        pivot = max(min(a, b), min(max(a, b), c))
        below = _partition(values, low, high, pivot)
        if rank < below:
            high = below
        elif below > low:
            low = below
        else:  # The pivot is the least: set all of its copies aside.
            low = max(low + 1, _partition(values, low, high, np.nextafter(pivot, np.inf)))
            if rank < low:
                break
    return float(values[rank])


@compiled
def _partition(values: Floats, low: int, high: int, pivot: float) -> int:
    below = np.uint64(low)
    for at in range(np.uint64(low), np.uint64(high)):
        value = values[at]
        values[at] = values[below]
        values[below] = value
        below += np.uint64(value < pivot)
    return int(np.int64(below))
