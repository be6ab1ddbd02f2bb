"""Model risk as money: the samples of inflation, put through the pension function."""

import math
from dataclasses import dataclass, field

import numpy as np

from xladdin.engine.arrays import Floats, floats
from xladdin.engine.curves.curve import Curve
from xladdin.engine.model_risk.measures import Measure, ModelSample
from xladdin.engine.model_risk.pension import Pension
from xladdin.engine.risk.changes import CurveChanges
from xladdin.engine.risk.measures import quantile_rank


def rates_of_run(changes: CurveChanges, tenor: float, curve: Curve) -> Floats:
    """The annual zero rate at one maturity, on each path of a curve run."""
    times = floats([tenor])
    return floats(np.expm1(curve.continuous(times) + changes.at(times, curve)[:, 0]))


def dealt(rates: Floats, paths: int, seed: int) -> Floats:
    """One rate for each path, independent of it. Evenly spaced ranks keep their distribution."""
    ranks = ((np.arange(paths) + 0.5) * len(rates) / paths).astype(np.int64)
    return np.random.Generator(np.random.PCG64(seed)).permutation(np.sort(rates)[ranks])


@dataclass(frozen=True)
class Money:
    """A figure is infinite if it rests on paths beyond a pole, and None if a sample is missing."""

    mean: float
    value_at_risk: float
    expected_shortfall: float
    reserve: float
    distribution: float | None
    functional_form: float | None
    total: float | None


@dataclass(frozen=True, eq=False)
class Scheme:
    pension: Pension
    rates: Floats
    """Independent scenarios, or one for each path if `paired`."""
    paired: bool
    seed: int
    _dealt: dict[int, Floats] = field(default_factory=dict)

    def _rates_for(self, inflation: Floats) -> Floats:
        if self.paired:
            return self.rates
        if (paths := len(inflation)) not in self._dealt:
            self._dealt[paths] = dealt(self.rates, paths, self.seed)
        return self._dealt[paths]

    def liabilities(self, inflation: Floats) -> Floats:
        return self.pension.liabilities(inflation, self._rates_for(inflation))

    def extrapolates(self, model: ModelSample, measure: Measure, level: float) -> bool:
        """Whether the reserve rests on paths that lie outside the valuations.

        For VaR those are most of the paths at the quantile; for ES, a tenth of the tail.
        """
        if model.assumed is None or (span := self.pension.span) is None:
            return False
        outside = span.excludes(model.assumed, self._rates_for(model.assumed))
        order = np.argsort(self.liabilities(model.assumed))
        tail = outside[order[quantile_rank(len(order), level) :]]
        if measure is Measure.VAR:
            return bool(tail[: max(1, len(tail) // 5)].mean() > 0.5)
        return bool(tail.mean() > 0.1)

    def reserve(self, inflation: Floats | None, measure: Measure, level: float) -> float | None:
        return None if inflation is None else risk_of(self.liabilities(inflation), measure, level)

    def money(
        self, model: ModelSample, benchmark: float | None, measure: Measure, level: float
    ) -> Money | None:
        """`benchmark` is the reserve under the empirical distribution. None for a failed model."""
        if model.assumed is None:
            return None
        liabilities = self.liabilities(model.assumed)
        risks = {each: risk_of(liabilities, each, level) for each in Measure}
        resampled = self.reserve(model.resampled, measure, level)
        return Money(
            mean=float(liabilities.mean()),
            value_at_risk=risks[Measure.VAR],
            expected_shortfall=risks[Measure.ES],
            reserve=risks[measure],
            distribution=_gap(resampled, risks[measure]),
            functional_form=_gap(benchmark, resampled),
            total=_gap(benchmark, risks[measure]),
        )


def risk_of(liabilities: Floats, measure: Measure, level: float) -> float:
    with np.errstate(invalid="ignore"):
        risk = measure.of(liabilities, level)
    return risk if math.isfinite(risk) else math.inf


def _gap(first: float | None, second: float | None) -> float | None:
    if first is None or second is None:
        return None
    if not math.isfinite(first - second):
        return math.inf
    return 0.0 if math.isclose(first, second, rel_tol=1e-12) else first - second
