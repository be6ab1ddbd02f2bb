"""The market risk module's aggregation (Article 164)."""

import math
from dataclasses import astuple, dataclass

import numpy as np

from xladdin.engine.arrays import Floats, floats
from xladdin.engine.solvency.regimes import MarketCorrelations
from xladdin.engine.solvency.stress import Direction


@dataclass(frozen=True)
class MarketCharges:
    interest: float = 0.0
    equity: float = 0.0
    property: float = 0.0
    spread: float = 0.0
    concentration: float = 0.0
    currency: float = 0.0


def correlation_matrix(rules: MarketCorrelations, direction: Direction) -> Floats:
    """In the order of the fields of `MarketCharges`."""
    upper = np.zeros((6, 6))
    if direction is Direction.DOWN:
        upper[0, 1:4] = rules.interest_equity, rules.interest_property, rules.interest_spread
    upper[1, 2:4] = rules.equity_property, rules.equity_spread
    upper[2, 3] = rules.property_spread
    upper[:4, 5] = rules.currency
    return floats(upper + upper.T + np.eye(6))


def market_charge(charges: MarketCharges, direction: Direction, rules: MarketCorrelations) -> float:
    """`direction` is that of the interest scenario that gave the charge."""
    amounts = floats(astuple(charges))
    return math.sqrt(amounts @ correlation_matrix(rules, direction) @ amounts)
