"""The extrapolation that applies from 30 January 2027 (EIOPA-BoS-26/198, chapters 8 and 10)."""

import math
from dataclasses import dataclass

import numpy as np

from xladdin.engine.arrays import Floats, floats
from xladdin.engine.curves.curve import WHOLE_YEARS, Curve
from xladdin.engine.curves.quotes import Instrument, Quotes
from xladdin.engine.curves.rounding import PUBLISHED_DECIMALS, rounded
from xladdin.errors import FitError, InputError

EURO_FSP, EURO_TENOR_BEFORE_FSP = 20.0, 15.0
# No currency is quoted this far out: a longer curve has been extrapolated.
LONGEST_MARKET = 100
ALPHA, KRONA_ALPHA = 0.11, 0.40
# Table 4 of the documentation: each alpha starts here in 2027, and falls in equal steps to 2032.
_FIRST_ALPHAS = {ALPHA: 0.20, KRONA_ALPHA: 0.70}
FIRST_YEAR, _PHASE_IN_YEARS = 2027, 5


def phased_in(alpha: float, year: int) -> float:
    if (first := _FIRST_ALPHAS.get(round(alpha, 9))) is None:
        raise InputError(
            f"the phase-in is laid down for an alpha of 11%, or 40% for the Swedish krona, not "
            f"{alpha:.1%}. Give the final alpha with phase_in_year, or this year's alpha alone."
        )
    return round(first + (alpha - first) * min(1, (year - FIRST_YEAR) / _PHASE_IN_YEARS), 9)


def bootstrap(quotes: Quotes) -> Curve:
    """Zero rates at the quoted tenors, with a constant forward rate from each to the next."""
    if quotes.instrument is Instrument.ZERO:
        return Curve.from_annual(quotes.tenors, quotes.rates)
    payments = quotes.payments()
    knots, growth = np.append(0.0, quotes.tenors), np.zeros(len(quotes.tenors) + 1)
    for at, price in enumerate(payments.prices):
        paying = payments.amounts[:, at] != 0
        times = payments.times[paying]
        known = np.interp(times, knots[: at + 1], growth[: at + 1])
        values, spans = payments.amounts[paying, at] * np.exp(-known), (times - knots[at]).clip(0)
        forward = _constant_forward(values, spans, price)
        if forward is None:
            raise FitError(
                f"the quote at {knots[at + 1]:g} years needs a discount factor of zero or less. "
                "Check it, and its unit."
            )
        growth[at + 1] = growth[at] + forward * (knots[at + 1] - knots[at])
    return Curve(quotes.tenors, growth[1:] / quotes.tenors)


def _constant_forward(values: Floats, spans: Floats, price: float) -> float | None:
    """Solves sum(values exp(-f spans)) = price for f, by Newton's method."""
    forward = np.float64(0)
    with np.errstate(all="ignore"):
        for _ in range(60):
            worth = values * np.exp(-forward * spans)
            miss = worth.sum() - price
            forward += miss / (worth @ spans)
            if abs(miss) < 1e-13:
                return float(forward) if abs(forward) < 10 else None
    return None


@dataclass(frozen=True)
class Extrapolation:
    """`weights` pairs each tenor from the first smoothing point on with its share of the LLFR."""

    ufr: float
    fsp: float = EURO_FSP
    alpha: float = ALPHA
    weights: tuple[tuple[float, float], ...] = ()
    """None given puts all the weight on the first smoothing point."""
    start: float | None = None
    """Where the LLFR's first forward starts; None is a year before the first smoothing point."""

    def __post_init__(self) -> None:
        if self.start and self.start >= self.fsp:
            raise InputError(
                f"llfr_from must lie before the first smoothing point ({self.fsp:g} years). "
                "Lower it."
            )
        if any(tenor < self.fsp or share < 0 for tenor, share in self.weights):
            raise InputError(
                f"weights are shares of zero or more, for tenors from the first smoothing point "
                f"({self.fsp:g} years) on. Correct the option weights or fsp."
            )
        if abs((total := sum(share for _, share in self.shares)) - 1) > 1e-6:
            raise InputError(f"the weights add up to {total:.4%}. Make them add up to 100%.")

    @property
    def shares(self) -> tuple[tuple[float, float], ...]:
        return self.weights or ((self.fsp, 1.0),)

    @property
    def last_tenor(self) -> float:
        return max(tenor for tenor, share in self.shares if share)

    def llfr(self, market: Curve) -> float:
        """The last liquid forward rate, continuous: w_F f(start, F) + sum over t of w_t f(F, t)."""
        self.check(market)
        fsp, total = self.fsp, 0.0
        for tenor, share in self.shares:
            if share:
                other = tenor if tenor > fsp else self.start or max(fsp - 1, 0)
                total += share * math.log1p(market.forward_rates(*sorted((fsp, other))))
        return total

    def llfr_lift(self, va: float) -> float:
        """A VA lifts the forwards up to F, and so the LLFR by its weight on F."""
        return math.log1p(va) * sum(share for tenor, share in self.shares if tenor == self.fsp)

    def check(self, market: Curve) -> None:
        if self.last_tenor > market.end + 1e-9:
            option = "fsp" if self.fsp > market.end else "weights"
            raise InputError(
                f"the rates end at {market.end:g} years, but the option {option} needs them to "
                f"{self.last_tenor:g}. Give longer rates, or set {option} for this currency."
            )

    def refuse_extrapolated(self, market: Curve) -> None:
        if self.last_tenor > self.fsp and LONGEST_MARKET < market.end < math.inf:
            raise InputError(
                f"weights beyond the first smoothing point act on market rates, but a curve that "
                f"runs to {market.end:g} years is extrapolated there. Give the market's zero "
                "rates: ACT_FSP_CURVE makes them from swap quotes, with show=market."
            )

    def extended(
        self, market: Curve, llfr: float, maturities: Floats = WHOLE_YEARS, va: float = 0.0
    ) -> Curve:
        """f(F, F + h) = U + (LLFR - U) (1 - exp(-alpha h)) / (alpha h), with U = ln(1 + ufr)."""
        lift, ultimate = math.log1p(va), math.log1p(self.ufr)
        llfr += self.llfr_lift(va)
        liquid = np.minimum(maturities, self.fsp)
        beyond = maturities - liquid
        growth = liquid * (market.continuous(liquid) + lift) + ultimate * beyond
        growth -= (llfr - ultimate) * np.expm1(-self.alpha * beyond) / self.alpha
        return Curve(maturities, floats(growth / maturities))

    def curve(self, market: Curve, maturities: Floats = WHOLE_YEARS, va: float = 0.0) -> Curve:
        """As in EIOPA's example, a VA is added to the basic rates as they are published."""
        llfr = self.llfr(market)
        if va:
            liquid = floats(np.union1d(maturities[maturities < self.fsp], [self.fsp]))
            market = Curve.from_annual(liquid, rounded(market.annual(liquid), PUBLISHED_DECIMALS))
        return self.extended(market, llfr, maturities, va)
