"""Smith-Wilson as EIOPA applies it (technical documentation BoS-25-599, chapters 7, 9 and 15)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from xladdin.engine.arrays import Floats, blocks, floats
from xladdin.engine.curves.curve import WHOLE_YEARS, Curve
from xladdin.engine.curves.quotes import Payments, Quotes
from xladdin.engine.curves.wilson import heart
from xladdin.errors import FitError

EURO_LLP = 20.0
LOWEST_ALPHA, HIGHEST_ALPHA = 0.05, 3.0
CONVERGENCE_TOLERANCE = 1e-4
_GRID = 1_000_000
_STRIDE = 10_000
_PRICE_TOLERANCE = 1e-8


def usual_convergence_point(last_liquid_point: float) -> float:
    return max(last_liquid_point + 40, 60.0)


@dataclass(frozen=True, eq=False)
class SmithWilson:
    """P(v) = exp(-w v) (1 + H(v, nodes) qb), with w = ln(1 + ufr)."""

    nodes: Floats
    qb: Floats
    ufr: float
    alpha: float

    def discount_factors(self, times: Floats) -> Floats:
        parts = blocks(len(times), len(self.nodes))
        bend = np.concatenate([heart(times[p], self.nodes, self.alpha) @ self.qb for p in parts])
        return floats(np.exp(-math.log1p(self.ufr) * times) * (1 + bend))

    def curve(self, maturities: Floats = WHOLE_YEARS) -> Curve:
        factors = self.discount_factors(maturities)
        if not factors.min() > 0:
            raise FitError(
                f"with alpha {self.alpha:g} the discount factors turn negative at "
                f"{maturities[~(factors > 0)][0]:g} years: the last forward rate is too far above "
                f"the UFR of {self.ufr:.2%}. Check the quotes and their unit, raise alpha, or "
                "leave it out to have it searched."
            )
        return Curve(maturities, -np.log(factors) / maturities)

    def gap_terms(self, time: float) -> tuple[float, float]:
        """Beyond the nodes, the forward intensity exceeds w by the first over the second.

        The second has the sign of the discount factor.
        """
        scaled = self.alpha * self.nodes
        fading = -0.5 * float(np.exp(scaled - self.alpha * time) * np.expm1(-2 * scaled) @ self.qb)
        return self.alpha * fading, 1 + float(scaled @ self.qb) - fading


def fit_smith_wilson(
    quotes: Quotes, ufr: float, alpha: float | None = None, convergence_point: float | None = None
) -> SmithWilson:
    """Through every quote. Without an alpha, EIOPA's rule chooses it."""
    payments = quotes.payments()
    solve = _solver(payments, ufr)
    point = convergence_point or usual_convergence_point(float(quotes.tenors[-1]))
    fit = _least_alpha(solve, point) if alpha is None else solve(alpha)
    missed = np.abs(fit.discount_factors(payments.times) @ payments.amounts - payments.prices)
    if not missed.max() <= _PRICE_TOLERANCE:
        raise _unsolvable()
    return fit


def with_volatility_adjustment(
    liquid: Curve, va: float, ufr: float, alpha: float | None, convergence_point: float
) -> SmithWilson:
    """The VA added to the basic zero rates at `liquid_years`, which are then fitted again."""
    raised = Quotes(liquid.maturities, np.expm1(liquid.continuous_rates) + va)
    return fit_smith_wilson(raised, ufr, alpha, convergence_point)


def liquid_years(last_liquid_point: float) -> Floats:
    """Each whole year before the last liquid point, and that point."""
    return floats(np.append(np.arange(1.0, last_liquid_point - 0.01), last_liquid_point))


def _solver(payments: Payments, ufr: float) -> Callable[[float], SmithWilson]:
    """b = (Q'HQ)^-1 (p - Q'1), with Q the payments discounted at the UFR."""
    times = payments.times
    q = np.exp(-math.log1p(ufr) * times)[:, None] * payments.amounts
    excess = payments.prices - q.sum(axis=0)

    def solve(alpha: float) -> SmithWilson:
        try:
            b = np.linalg.solve(q.T @ heart(times, times, alpha) @ q, excess)
        except np.linalg.LinAlgError:
            raise _unsolvable() from None
        return SmithWilson(times, q @ b, ufr, alpha)

    return solve


def _least_alpha(solve: Callable[[float], SmithWilson], point: float) -> SmithWilson:
    """The least alpha, in millionths from 0.05, that brings the forward within 1 bp at `point`.

    The gap is not monotone: it may pass through zero and widen again. So the strides follow it
    with its sign, and a window that lies within one stride is not stepped over.
    """

    def excess(terms: tuple[float, float], side: float) -> float:
        return side * terms[0] - CONVERGENCE_TOLERANCE * terms[1]

    def converges(terms: tuple[float, float]) -> bool:
        return excess(terms, math.copysign(1, terms[0])) <= 0

    low = round(LOWEST_ALPHA * _GRID)
    fit = solve(low / _GRID)
    below = fit.gap_terms(point)
    while not converges(below):
        if low >= HIGHEST_ALPHA * _GRID:
            raise FitError(
                f"no alpha up to {HIGHEST_ALPHA:g} brings the forward rate within 1 bp of the UFR "
                f"at {point:g} years. Check the quotes, or lengthen the option convergence."
            )
        high, side = low + _STRIDE * max(1, low // 200_000), math.copysign(1, below[0])
        fit = solve(high / _GRID)
        above = fit.gap_terms(point)
        while excess(above, side) <= 0 and high - low > 1:
            share = excess(below, side) / (excess(below, side) - excess(above, side))
            middle = min(max(low + int(share * (high - low)), low + 1), high - 1)
            trial = solve(middle / _GRID)
            terms = trial.gap_terms(point)
            if excess(terms, side) <= 0:
                high, above, fit = middle, terms, trial
            else:
                low, below = middle, terms
        low, below = high, above
    return fit


def _unsolvable() -> FitError:
    return FitError(
        "no Smith-Wilson curve reprices these quotes. Remove tenors that all but coincide, and "
        "check the unit of the rates."
    )
