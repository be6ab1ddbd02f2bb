"""The risk margin (Article 37)."""

from dataclasses import dataclass

import numpy as np

from xladdin.engine.arrays import Floats
from xladdin.engine.curves.curve import Curve
from xladdin.engine.solvency.regimes import RiskMarginRules


@dataclass(frozen=True, eq=False)
class RiskMargin:
    """By year, from zero."""

    weights: Floats
    discount_factors: Floats
    costs: Floats

    @property
    def total(self) -> float:
        return float(self.costs.sum())


def risk_margin(scr_by_year: Floats, basic: Curve, rules: RiskMarginRules) -> RiskMargin:
    """CoC sum over t >= 0 of max(decay^t, least weight) SCR(t) / (1 + r(t + 1))^(t + 1)."""
    years = np.arange(float(len(scr_by_year)))
    weights = np.maximum(rules.decay**years, rules.least_weight)
    factors = basic.discount_factors(years + 1)
    return RiskMargin(weights, factors, rules.cost_of_capital * weights * scr_by_year * factors)
