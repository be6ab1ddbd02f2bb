"""A few named curves, the losses under them, and the VaR that they add up to."""

import re
from dataclasses import dataclass

import numpy as np

from xladdin.engine.arrays import Floats, floats
from xladdin.engine.cashflows import CashFlows
from xladdin.engine.curves.curve import Curve

_DIRECTION = re.compile(r"(?<![a-z])(up|down)(?![a-z])")


@dataclass(frozen=True, eq=False)
class Scenarios:
    """Stressed curves beside their base. `mean` is the curve of expected discount factors."""

    base: Curve
    names: tuple[str, ...]
    curves: tuple[Curve, ...]
    mean: Curve | None = None

    def factors(self) -> tuple[tuple[int, ...], ...]:
        """The scenarios by risk factor: names that differ only in up and down belong together."""
        groups: dict[str, list[int]] = {}
        for index, name in enumerate(self.names):
            groups.setdefault(_DIRECTION.sub("*", name.lower()), []).append(index)
        return tuple(map(tuple, groups.values()))

    def losses(self, times: Floats, net: Floats) -> tuple[Floats, Floats]:
        """For flows shaped (..., times): each scenario's loss (..., scenarios), and the mean's."""
        base = self.base.discount_factors(times)
        falls = floats([base - curve.discount_factors(times) for curve in self.curves])
        return net @ falls.T, floats(
            net @ (base - (self.mean or self.base).discount_factors(times))
        )

    def values_at_risk(self, times: Floats, net: Floats) -> Floats:
        """max(sqrt(sum of each factor's worse loss squared) + mean loss, 0): Schlütter, eq. 23."""
        losses, mean_loss = self.losses(times, net)
        worse = floats([losses[..., list(group)].max(axis=-1) for group in self.factors()])
        return floats(np.maximum(np.sqrt((np.maximum(worse, 0) ** 2).sum(axis=0)) + mean_loss, 0))

    def value_at_risk(self, cashflows: CashFlows) -> float:
        return float(self.values_at_risk(cashflows.times, cashflows.net))
