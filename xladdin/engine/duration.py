"""How the value of a stream of payments answers to annually compounded zero rates."""

from dataclasses import dataclass

import numpy as np

from xladdin.engine.arrays import Floats, floats, interpolation_weights
from xladdin.engine.curves.curve import Curve


@dataclass(frozen=True)
class Duration:
    """Ratios are None where the value is zero, as for matched cash flows."""

    value: float
    macaulay: float | None
    modified: float | None
    money: float
    """The fall in value for a rise of one percentage point, to first order."""
    convexity: float | None


def duration(times: Floats, amounts: Floats, curve: Curve) -> Duration:
    """For V = sum c (1 + r)^-t: sum t PV / V, -V'/V, -V'/100 and V''/V in a parallel shift of r."""
    values = amounts * curve.discount_factors(times)
    growth = 1 + curve.annual(times)
    value, slope = float(values.sum()), float(values @ (times / growth))
    if abs(value) <= 1e-12 * np.abs(values).sum():
        return Duration(value, None, None, slope / 100, None)
    bend = float(values @ (times * (times + 1) / growth**2))
    return Duration(value, float(values @ times) / value, slope / value, slope / 100, bend / value)


def key_rate_money_durations(times: Floats, amounts: Floats, curve: Curve, keys: Floats) -> Floats:
    """The money duration split over rising key rates, by shifts that fade to the next key."""
    slopes = amounts * curve.discount_factors(times) * times / (1 + curve.annual(times))
    return floats(interpolation_weights(keys, times) @ slopes / 100)
