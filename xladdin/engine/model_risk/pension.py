"""The pension function: L = beta0 (1 + beta1 I)^beta2 (1 + beta3 Y)^(-beta4)."""

from dataclasses import dataclass

import numpy as np

from xladdin.engine.arrays import Bools, Floats, floats
from xladdin.errors import InputError

_INFLATION_REACH, _RATE_REACH = (-0.5, 1.0), (-0.05, 0.25)


@dataclass(frozen=True)
class PensionFunction:
    name: str
    beta0: float
    beta1: float
    beta2: float
    beta3: float
    beta4: float

    @property
    def coefficients(self) -> tuple[float, ...]:
        return self.beta0, self.beta1, self.beta2, self.beta3, self.beta4

    def __call__(self, inflation: Floats, rates: Floats) -> Floats:
        """Where a bracket is not above zero, the limit from inside: zero, or infinity at a pole."""
        with np.errstate(all="ignore"):
            growth = _log_power(self.beta1 * inflation, self.beta2)
            discount = _log_power(self.beta3 * rates, -self.beta4)
            logs = np.where((growth == np.inf) | (discount == np.inf), np.inf, growth + discount)
            return floats(self.beta0 * np.exp(np.where(logs > 150, np.inf, logs)))

    def poles(self) -> list[str]:
        """Where the function is infinite, if a scenario might come near."""
        terms = (
            ("inflation", self.beta1, self.beta2, _INFLATION_REACH),
            ("a rate", self.beta3, -self.beta4, _RATE_REACH),
        )
        return [
            f"{what} of {-1 / slope:.1%}"
            for what, slope, power, (low, high) in terms
            if power < 0 and slope and low < -1 / slope < high
        ]


def _log_power(move: Floats, power: float) -> Floats:
    return floats(power * np.log1p(np.maximum(move, -1))) if power else np.zeros_like(move)


@dataclass(frozen=True)
class Span:
    """The range of the valuations behind a fit. Outside it the function extrapolates."""

    lowest_inflation: float
    highest_inflation: float
    lowest_rate: float
    highest_rate: float

    @property
    def middle_rate(self) -> float:
        return (self.lowest_rate + self.highest_rate) / 2

    def excludes(self, inflation: Floats, rates: Floats) -> Bools:
        beyond = np.logical_or(
            inflation < self.lowest_inflation, inflation > self.highest_inflation
        )
        return np.logical_or(beyond, (rates < self.lowest_rate) | (rates > self.highest_rate))


@dataclass(frozen=True)
class Pension:
    """One function for each portfolio, such as actives and pensioners. They add up."""

    portfolios: tuple[PensionFunction, ...]
    span: Span | None = None
    synthetic: bool = False

    def liabilities(self, inflation: Floats, rates: Floats) -> Floats:
        return floats(np.sum([each(inflation, rates) for each in self.portfolios], axis=0))

    def check_rates(self, rates: Floats) -> None:
        for each in self.portfolios:
            if each.beta4 and (beyond := rates[1 + each.beta3 * rates <= 0]).size:
                raise InputError(
                    f"the pension function has no value at a rate of {beyond[0]:.2%}, since "
                    "1 + beta3 Y is not above zero. Fit it to valuations that reach that far."
                )


@dataclass(frozen=True, eq=False)
class Valuations:
    """The user's own valuations: liabilities shaped (scenarios, portfolios)."""

    inflation: Floats
    rates: Floats
    names: tuple[str, ...]
    liabilities: Floats
    synthetic: bool = False

    @property
    def span(self) -> Span:
        ends = (self.inflation.min(), self.inflation.max(), self.rates.min(), self.rates.max())
        return Span(*map(float, ends))


@dataclass(frozen=True, eq=False)
class FitErrors:
    """Of the whole scheme's liability, by valuation."""

    given: Floats
    fitted: Floats

    @classmethod
    def of(cls, pension: Pension, valuations: Valuations) -> "FitErrors":
        fitted = pension.liabilities(valuations.inflation, valuations.rates)
        return cls(valuations.liabilities.sum(axis=1), fitted)

    @property
    def absolute(self) -> Floats:
        return self.fitted - self.given

    @property
    def relative(self) -> Floats:
        return self.absolute / self.given

    @property
    def rmse(self) -> float:
        return float(np.sqrt(np.mean(self.absolute**2)))
