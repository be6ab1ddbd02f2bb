"""Breaches of many portfolios' VaR, found without computing any VaR.

A loss exceeds the lower quantile of n simulated losses, the one of rank k from zero, exactly if at
most n - k - 1 of them reach it. So one count serves every level and nothing is sorted, and the
count can stop once it is too high for the lowest level, which is early on all but the worst days.
"""

from collections.abc import Sequence

import numpy as np

from xladdin.engine.arrays import Bools, Floats, Ints, blocks
from xladdin.engine.compiled import compiled
from xladdin.engine.curves.curve import Curve
from xladdin.engine.risk.changes import CurveChanges
from xladdin.engine.risk.measures import quantile_rank
from xladdin.engine.risk.portfolios import Portfolios

# Paths that are counted at a time: 40 maturities of them stay in the processor's first cache.
_BLOCK = 128


def breaches(
    changes: CurveChanges, curve: Curve, flows: Portfolios, losses: Floats, levels: Sequence[float]
) -> Bools:
    """Whether each portfolio's loss exceeds its VaR, shaped (levels, portfolios)."""
    assert flows.slots.shape[1] == 5, "the kernel is written out for random portfolios"
    allowed = np.array([changes.paths - 1 - quantile_rank(changes.paths, p) for p in levels])
    reached = np.zeros(len(losses), dtype=np.int64)
    values = flows.amounts * curve.discount_factors(flows.times)[flows.slots]
    left = values.sum(axis=1) - losses
    for paths in blocks(changes.paths, len(flows.times)):
        growth = changes.at(flows.times, curve, paths)
        growth *= -flows.times
        _count(np.exp(growth, out=growth), flows.slots, values, left, allowed.max(), reached)
    return np.asarray(reached <= allowed[:, None])


@compiled
def _count(
    growth: Floats, slots: Ints, values: Floats, bounds: Floats, most: int, reached: Ints
) -> None:
    """Adds to `reached` the paths on which a portfolio is worth no more than its bound."""
    block = np.zeros((growth.shape[1], _BLOCK))
    for start in range(0, len(growth), _BLOCK):
        size = min(_BLOCK, len(growth) - start)
        for path in range(size):
            for time in range(growth.shape[1]):
                block[time, path] = growth[start + path, time]
        for at in range(len(bounds)):
            if reached[at] > most:
                continue
            i, j, k, m, n = slots[at, 0], slots[at, 1], slots[at, 2], slots[at, 3], slots[at, 4]
            a, b, c = values[at, 0], values[at, 1], values[at, 2]
            d, e, bound = values[at, 3], values[at, 4], bounds[at]
            count = 0
            for path in range(size):
                value = a * block[i, path] + b * block[j, path] + c * block[k, path]
                count += value + d * block[m, path] + e * block[n, path] <= bound
            reached[at] += count
