"""Vasicek's short rate, dr = speed (mean - r) dt + volatility dW, with no price of risk."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from xladdin.engine.arrays import Floats
from xladdin.errors import FitError


@dataclass(frozen=True)
class Vasicek:
    speed: float
    mean: float
    volatility: float
    rate: float
    """Today's."""
    mean_held: bool
    """Whether the best mean lay outside the observed rates, and was held at their edge."""

    def quantile(self, probability: float, maturity: float | None = None) -> float:
        """Of the one-year change in the short rate, or in the continuous zero rate of a maturity.

        A zero rate is linear in the short rate, which is normal, so nothing is simulated.
        """
        drift = (self.mean - self.rate) * -math.expm1(-self.speed)
        deviation = self.volatility * math.sqrt(-math.expm1(-2 * self.speed) / (2 * self.speed))
        loading = -math.expm1(-self.speed * maturity) / (self.speed * maturity) if maturity else 1
        return loading * NormalDist(drift, deviation).inv_cdf(probability)


def fit_vasicek(before: Floats, after: Floats, step_years: float, today: float) -> Vasicek:
    """Maximum likelihood on the exact transition, with the mean within the rates observed."""

    def given(mean: float) -> tuple[float, float, float]:
        start, end = before - mean, after - mean
        persistence = float(start @ end / (start @ start))
        return float(np.mean((end - persistence * start) ** 2)), persistence, mean

    edges = [float(min(before.min(), after.min())), float(max(before.max(), after.max()))]
    start = before - before.mean()
    slope = float(start @ after / (start @ start)) if np.ptp(before) > 0 else 1.0
    free = float(after.mean() - slope * before.mean()) / (1 - slope) if slope < 1 else math.inf
    held = not edges[0] <= free <= edges[1]
    candidates = [given(mean) for mean in (edges if held else [free]) if (before != mean).any()]
    if not (reverting := [fit for fit in candidates if 0 < fit[1] < 1 and fit[0] > 0]):
        raise FitError(
            "the rate does not revert to a mean as Vasicek's model needs. Choose other dates with "
            "start and end, or use another method."
        )
    variance, persistence, mean = min(reverting)
    speed = -math.log(persistence) / step_years
    volatility = math.sqrt(variance * 2 * speed / (1 - persistence**2))
    return Vasicek(speed, mean, volatility, today, held)
