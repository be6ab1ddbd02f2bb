"""One window: the loss that happened (Schlütter, eq. 24), against the VaR stated at its start."""

from dataclasses import dataclass

import numpy as np

from xladdin.engine.arrays import Bools, Floats, floats
from xladdin.engine.backtest import counting
from xladdin.engine.backtest.run import Holdings
from xladdin.engine.cashflows import CashFlows
from xladdin.engine.curves.curve import Curve
from xladdin.engine.risk.changes import CurveChanges
from xladdin.engine.risk.measures import quantile_rank
from xladdin.engine.risk.pca import scenario_values_at_risk

# A loss must exceed the VaR by this share of the gross cash flows. In sample a historical VaR can
# be the very loss that it is compared with, and rounding must not make that a breach.
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Verdict:
    hits: Bools
    """Shaped (levels, portfolios)."""
    loss: float
    values_at_risk: Floats
    """The first portfolio's, by level."""


class Judge:
    def __init__(self, holdings: Holdings, levels: tuple[float, ...], components: int | None):
        self._levels, self._components = levels, components
        self._portfolios = portfolios = holdings.portfolios()
        self._margins = _ROUNDING * np.abs(portfolios.amounts).sum(axis=1)
        self._first = holdings.cashflows or CashFlows.of_net(
            portfolios.times[portfolios.slots[0]], portfolios.amounts[0]
        )

    def verdict(self, changes: CurveChanges, before: Curve, after: Curve) -> Verdict:
        portfolios, levels = self._portfolios, self._levels
        times = portfolios.times
        losses = portfolios.values(before.discount_factors(times) - after.discount_factors(times))
        clear = losses - self._margins
        if self._components:
            every = scenario_values_at_risk(changes, before, portfolios, levels, self._components)
            return Verdict(clear > every.T, losses[0], every[0])
        ranks = [quantile_rank(changes.paths, level) for level in levels]
        first = floats(np.sort(changes.losses(self._first, before))[ranks])
        if len(portfolios) == 1:
            return Verdict(clear > first[:, None], losses[0], first)
        hits = counting.breaches(changes, before, portfolios, clear, levels)
        return Verdict(hits, losses[0], first)
