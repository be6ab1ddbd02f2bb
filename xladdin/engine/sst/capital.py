"""Target capital: the expected shortfall of the discounted change in risk-bearing capital."""

from enum import StrEnum
from statistics import NormalDist

import numpy as np

from xladdin.engine.arrays import Floats, blocks, floats
from xladdin.engine.cashflows import CashFlows
from xladdin.engine.curves.curve import Curve
from xladdin.engine.risk.changes import CurveChanges
from xladdin.engine.risk.measures import expected_shortfall
from xladdin.engine.sst.factors import DECAY
from xladdin.engine.sst.sensitivities import Sensitivities
from xladdin.errors import InputError

LEVEL = 0.99


class Valuation(StrEnum):
    FULL = "full"
    DELTA = "delta"
    DELTA_GAMMA = "delta-gamma"


def normal_shortfall(level: float) -> float:
    """Of a standard normal: 2.6652 at 99%."""
    normal = NormalDist()
    return normal.pdf(normal.inv_cdf(level)) / (1 - level)


def discount_factor(changes: CurveChanges, curve: Curve) -> float:
    """v = 1 / (1 + r1) for a horizon of a year."""
    return float(curve.discount_factors(changes.horizon_years))


def discounted_losses(
    book: CashFlows | Sensitivities,
    changes: CurveChanges,
    curve: Curve,
    valuation: Valuation = Valuation.FULL,
    decay: float = DECAY,
) -> Floats:
    """v times the fall in value on each path."""
    second_order = valuation is Valuation.DELTA_GAMMA
    if isinstance(book, Sensitivities):
        if valuation is Valuation.FULL or (second_order and book.gamma is None):
            needed = "gammas" if second_order else "cash flows"
            raise InputError(
                f"valuation={valuation} needs {needed}, which these sensitivities lack. Give them, "
                "or leave the option out."
            )
        parts = blocks(changes.paths, max(len(book.delta), len(changes.tenors)))
        moves = (book.moves(changes, curve, decay, paths) for paths in parts)
        losses = -np.concatenate([book.change(each, second_order) for each in moves])
    elif valuation is Valuation.FULL:
        losses = changes.losses(book, curve)
    else:
        losses = _expanded_losses(book, changes, curve, second_order)
    return discount_factor(changes, curve) * losses


def target_capital(cashflows: CashFlows, changes: CurveChanges, curve: Curve) -> float:
    """At 99%, by full revaluation."""
    return expected_shortfall(discounted_losses(cashflows, changes, curve), LEVEL)


def analytic_capital(
    book: CashFlows | Sensitivities, changes: CurveChanges, curve: Curve, root: Floats, level: float
) -> float:
    """v phi(z) / (1 - level) sqrt(delta' root root' delta), for normal changes and no gamma."""
    if isinstance(book, Sensitivities):
        delta = book.exposure(changes, DECAY) @ book.delta
    else:
        slopes = -book.times * book.net * curve.discount_factors(book.times)
        parts = blocks(len(slopes), len(changes.tenors))
        delta = floats(sum(changes.loadings_at(book.times[part]) @ slopes[part] for part in parts))
    deviation = float(np.linalg.norm(delta @ root))
    return discount_factor(changes, curve) * normal_shortfall(level) * deviation


def _expanded_losses(
    cashflows: CashFlows, changes: CurveChanges, curve: Curve, second_order: bool
) -> Floats:
    """With x = t times the rate's change, exp(-x) - 1 is taken as -x, or as -x + x^2 / 2."""
    values = cashflows.net * curve.discount_factors(cashflows.times)
    losses = np.zeros(changes.paths)
    for flows in blocks(len(values), 1024):
        times = cashflows.times[flows]
        for paths in blocks(changes.paths, max(len(times), len(changes.tenors))):
            x = changes.at(times, curve, paths) * times
            losses[paths] += (x - x * x / 2 if second_order else x) @ values[flows]
    return losses
