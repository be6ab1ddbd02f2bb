"""Capital for interest-rate risk (Article 165)."""

from collections.abc import Sequence
from dataclasses import dataclass

from xladdin.engine.cashflows import CashFlows
from xladdin.engine.curves.curve import Curve
from xladdin.engine.solvency.regimes import InterestShocks
from xladdin.engine.solvency.stress import (
    Direction,
    StressedCurves,
    StressSettings,
    stressed_curves,
)
from xladdin.errors import InputError


@dataclass(frozen=True)
class Revaluation:
    """One currency's net value, and its loss in each scenario. A gain is a negative loss."""

    value: float
    loss_up: float
    loss_down: float

    def __add__(self, other: "Revaluation") -> "Revaluation":
        return Revaluation(
            self.value + other.value, self.loss_up + other.loss_up, self.loss_down + other.loss_down
        )

    def converted(self, exchange_rate: float) -> "Revaluation":
        return Revaluation(*(x * exchange_rate for x in (self.value, self.loss_up, self.loss_down)))


@dataclass(frozen=True)
class InterestCharge:
    scr: float
    direction: Direction
    charge_up: float
    charge_down: float
    total: Revaluation
    """Over all currencies, with gains netted."""


def revalue(
    flows: CashFlows, basic: StressedCurves, with_va: StressedCurves | None = None
) -> Revaluation:
    """Assets on the basic curves; liabilities on those with volatility adjustment, if given."""
    if with_va and not flows.by_side:
        raise InputError(
            "the volatility adjustment is for liabilities only, and net cash flows do not tell "
            "which those are. Give Time | Assets | Liabilities."
        )

    def value(for_assets: Curve, for_liabilities: Curve) -> float:
        if for_assets is for_liabilities:
            return flows.present_value(for_assets)
        assets = flows.assets @ for_assets.discount_factors(flows.times)
        return float(assets - flows.liabilities @ for_liabilities.discount_factors(flows.times))

    other = with_va or basic
    base = value(basic.base, other.base)
    return Revaluation(base, base - value(basic.up, other.up), base - value(basic.down, other.down))


def charge_over(
    currencies: Sequence[Revaluation], direction: Direction | None = None
) -> InterestCharge:
    """One direction serves all currencies, and a currency's gain counts as zero.

    `direction` overrules the choice, as the figures net of discretionary benefits may demand.
    A tie goes to the fall, which has the higher correlations.
    """
    total = sum(currencies[1:], currencies[0])
    up = sum(max(each.loss_up, 0.0) for each in currencies)
    down = sum(max(each.loss_down, 0.0) for each in currencies)
    chosen = direction or (Direction.UP if up > down else Direction.DOWN)
    return InterestCharge(up if chosen is Direction.UP else down, chosen, up, down, total)


def interest_charge(
    flows: CashFlows, curve: Curve, shocks: InterestShocks, settings: StressSettings | None = None
) -> InterestCharge:
    """The charge for one currency, with both sides on the basic curve."""
    curves = stressed_curves(curve, shocks, settings or StressSettings(), None, flows.times[-1])
    return charge_over([revalue(flows, curves)])
