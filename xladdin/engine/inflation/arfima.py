"""ARFIMA(p,d,q) by conditional least squares, the approximate likelihood of Beran (1995)."""

import itertools
import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import leastsq
from scipy.signal import lfilter

from xladdin.engine.arrays import Floats, floats
from xladdin.engine.inflation.dynamics import Arfima, Fitted, LinearMean, linear_fit
from xladdin.errors import FitError

# Partial autocorrelations stay this far inside the unit circle, and d inside (-1, 1).
_EDGE = 0.999


@dataclass(frozen=True, eq=False)
class Estimate:
    process: Arfima
    schwarz: float
    angles: Floats
    """The unconstrained parameters: d's, then the AR and the MA terms'."""


def _coefficients(angles: Floats) -> tuple[Floats, Floats]:
    """A stationary autoregression and its Jacobian, by the Durbin-Levinson recursion."""
    values, slopes = np.zeros(len(angles)), np.zeros((len(angles), len(angles)))
    for k, angle in enumerate(angles):
        partial, slope = _EDGE * math.sin(angle), _EDGE * math.cos(angle)
        slopes[:k] -= partial * slopes[:k][::-1]
        slopes[:k, k] = -slope * values[:k][::-1]
        values[:k] -= partial * values[:k][::-1]
        values[k], slopes[k, k] = partial, slope
    return values, slopes


@dataclass
class _Problem:
    deviations: Floats
    p: int
    q: int
    fractional: bool
    _last: tuple[bytes, Floats] = (b"", np.zeros(0))

    def process(self, angles: Floats) -> Arfima:
        ar, ma = angles[1 : 1 + self.p], angles[1 + self.p :]
        d = _EDGE * math.sin(angles[0]) if self.fractional else 0.0
        return Arfima(_coefficients(ar)[0], -_coefficients(ma)[0], d)

    def residuals(self, angles: Floats) -> Floats:
        if self._last[0] != angles.tobytes():
            self._last = (angles.tobytes(), self.process(angles).residuals(self.deviations))
        return self._last[1]

    def jacobian(self, angles: Floats) -> Floats:
        """One row for each parameter. The derivative by d is log(1 - L) of the residuals."""
        errors = self.residuals(angles)
        count = len(errors)
        rows = np.zeros((len(angles), count))
        if self.fractional:
            logarithm = np.convolve(errors, -1 / np.arange(1, count))[: count - 1]
            rows[0, 1:] = _EDGE * math.cos(angles[0]) * logarithm
        for first, order, sign in ((1, self.p, -1), (1 + self.p, self.q, 1)):
            if order:
                values, slopes = _coefficients(angles[first : first + order])
                inverse = sign * lfilter([1], np.append(1, -values), errors)
                for lag in range(1, order + 1):
                    rows[first : first + order, lag:] += np.outer(slopes[lag - 1], inverse[:-lag])
        return rows

    def solve(self, start: Floats) -> Estimate | None:
        angles, _, info, _, flag = leastsq(
            self.residuals, start, Dfun=self.jacobian, col_deriv=True, full_output=True, ftol=1e-7
        )
        variance, count = float(np.mean(info["fvec"] ** 2)), len(self.deviations)
        process = self.process(angles)
        if flag > 4 or not variance > 1e-12 or abs(process.d) > 0.99:
            return None
        terms = self.p + self.q + self.fractional
        return Estimate(process, count * math.log(variance) + terms * math.log(count), angles)


def estimate_orders(
    values: Floats, most_p: int, most_q: int, fractional: bool = True
) -> dict[tuple[int, int], Estimate]:
    """Every order up to the given ones that converges.

    The sum of squares has several minima. So each order starts from the two that it nests, and
    from a persistent autoregression, which competes with d for the low frequencies.
    """
    scaled = (values - values.mean()) / values.std()
    found: dict[tuple[int, int], Estimate] = {}
    for p, q in itertools.product(range(most_p + 1), range(most_q + 1)):
        starts = []
        if nested := found.get((p - 1, q)):
            starts.append(np.insert(nested.angles, p, 0.0))
        if nested := found.get((p, q - 1)):
            starts.append(np.append(nested.angles, 0.0))
        starts = starts or [np.zeros(1 + p + q)]
        if p:
            starts.append(floats([-0.3, 1.0, *[0.0] * (p + q - 1)]))
        problem = _Problem(scaled, p, q, fractional)
        if solved := [each for each in map(problem.solve, starts) if each]:
            found[p, q] = min(solved, key=lambda each: each.schwarz)
    return found


def fit_arfima(values: Floats, max_order: int = 0) -> Fitted:
    """The orders up to `max_order` with the lowest Schwarz criterion."""
    found = estimate_orders(values, max_order, max_order)
    if not found:
        raise FitError("the search for d found no minimum between -1 and 1.")
    (p, q), best = min(found.items(), key=lambda item: item[1].schwarz)
    mean = LinearMean(float(values.mean()), best.process, values - values.mean())
    return linear_fit(f"ARFIMA({p},d,{q})", mean, best.process.residuals(mean.deviations))
