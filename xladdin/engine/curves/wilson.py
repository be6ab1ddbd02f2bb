"""The Wilson function, and Smith-Wilson through many curves of zero rates at once."""

import math

import numpy as np

from xladdin.engine.arrays import Floats, floats


def heart(times: Floats, nodes: Floats, alpha: float) -> Floats:
    """H(v, u) = a min(v, u) - exp(-a max(v, u)) sinh(a min(v, u)), shaped (times, nodes)."""
    low = alpha * np.minimum.outer(times, nodes)
    high = alpha * np.maximum.outer(times, nodes)
    return floats(low + 0.5 * np.exp(low - high) * np.expm1(-2 * low))


def discount_factors_through(
    tenors: Floats, continuous_rates: Floats, times: Floats, ufr: float, alpha: float
) -> Floats:
    """Smith-Wilson discount factors at `times` for each row of rates. They may be negative.

    P(v) exp(w v) - 1 is linear in the same quantity at the tenors, so one solve serves every row.
    """
    omega = math.log1p(ufr)
    weights = np.linalg.solve(heart(tenors, tenors, alpha), heart(tenors, times, alpha))
    factors = np.expm1((omega - continuous_rates) * tenors) @ weights
    factors += 1
    factors *= np.exp(-omega * times)
    return floats(factors)
