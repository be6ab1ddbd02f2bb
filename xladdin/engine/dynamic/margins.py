"""GARCH(1,1) for each factor's residuals (Schlütter, eq. 11), fitted by arch."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from xladdin.engine.arrays import Floats, floats
from xladdin.engine.dynamic.autoregression import hannan_quinn
from xladdin.engine.dynamic.settings import Innovations
from xladdin.errors import FitError

WIDEST_SCORE = 8.0
MOST_ITERATIONS = 200
_TABLE_POINTS = 2049
_PARAMETRIC = (Innovations.NORMAL, Innovations.STUDENT_T, Innovations.GED)
# The likelihood can have several maxima, above all for short or jumpy series. These starts follow
# arch's own: omega, alpha and beta, for residuals of variance one.
_OTHER_STARTS = ((0.005, 0.04, 0.955), (0.3, 0.3, 0.4), (0.1, 0.1, 0.8))
_ALWAYS_TRIED, _SHORT = 2, 500
_SHAPE_STARTS = {Innovations.NORMAL: (), Innovations.STUDENT_T: (6.0,), Innovations.GED: (1.3,)}


@dataclass(frozen=True)
class Margin:
    """variance[t + 1] = omega + alpha residual[t]^2 + beta variance[t], in natural units."""

    omega: float
    alpha: float
    beta: float
    first_variance: float
    distribution: Innovations
    shape: tuple[float, ...]
    """Student's degrees of freedom, or the GED's exponent."""
    log_likelihood: float

    @property
    def persistence(self) -> float:
        return self.alpha + self.beta

    def variances(self, residuals: Floats) -> Floats:
        """Each residual's variance as known beforehand, and then the next one's."""
        from scipy.signal import lfilter

        news = np.append(self.first_variance, self.omega + self.alpha * residuals**2)
        return floats(lfilter([1.0], [1.0, -self.beta], news))

    def scores(self, standardised: Floats) -> Floats:
        """The standard normal values of the same probability."""
        from scipy.special import ndtri

        if self.distribution is Innovations.NORMAL:
            return standardised
        tail = _distribution(self.distribution).cdf(-np.abs(standardised), floats(self.shape))
        return floats(np.sign(standardised) * np.minimum(-ndtri(tail), WIDEST_SCORE))

    def innovation_table(self) -> Floats:
        """The inverse of `scores`, at equal steps from -WIDEST_SCORE to WIDEST_SCORE."""
        from scipy.special import ndtr

        scores = np.linspace(-WIDEST_SCORE, WIDEST_SCORE, _TABLE_POINTS)
        if self.distribution is Innovations.NORMAL:
            return scores
        left = _distribution(self.distribution).ppf(ndtr(scores[scores < 0]), floats(self.shape))
        return floats(np.concatenate([left, [0.0], -left[::-1]]))


def fit_margin(residuals: Floats, innovations: Innovations) -> Margin:
    """Maximum likelihood, started at the mean squared residual. Resampling uses the normal's."""
    single = innovations if innovations in _PARAMETRIC else Innovations.NORMAL
    candidates = _PARAMETRIC if innovations is Innovations.BEST else (single,)
    if not (fits := [fit for each in candidates if (fit := _fit(residuals, each))]):
        raise FitError(
            "the GARCH fit did not converge. Look for a jump or a long run of equal values in the "
            "history, or try other dates or another choice of the option innovations."
        )
    return min(fits, key=lambda m: hannan_quinn(m.log_likelihood, len(m.shape), len(residuals)))


def _distribution(name: Innovations) -> Any:
    from arch.univariate import GeneralizedError, Normal, StudentsT

    return dict(zip(_PARAMETRIC, (Normal, StudentsT, GeneralizedError), strict=True))[name]()


def _fit(residuals: Floats, distribution: Innovations) -> Margin | None:
    from arch.univariate import GARCH, ZeroMean

    # The optimiser needs data of about unit size; daily changes of rates are far smaller.
    variance = float(np.mean(residuals**2))
    scaled = residuals / np.sqrt(variance)
    model = ZeroMean(
        scaled, volatility=GARCH(1, 0, 1), distribution=_distribution(distribution), rescale=False
    )
    best: Margin | None = None
    starts = (None, *(floats(start + _SHAPE_STARTS[distribution]) for start in _OTHER_STARTS))
    for tried, start in enumerate(starts):
        if best and tried >= _ALWAYS_TRIED and len(scaled) > _SHORT:
            break
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            result = model.fit(
                disp="off",
                show_warning=False,
                backcast=1.0,
                tol=1e-8,
                starting_values=start,
                options={"maxiter": MOST_ITERATIONS},
            )
        omega, alpha, beta, *shape = map(float, result.params)
        # The optimiser can report success far from a maximum. Constant variance is one of the
        # candidates, so a true maximum is at least as likely.
        constant = model.distribution.loglikelihood(floats(shape), scaled, np.ones_like(scaled))
        if result.convergence_flag != 0 or not result.loglikelihood > constant - 1e-3:
            continue
        likelihood = float(result.loglikelihood - len(scaled) * np.log(variance) / 2)
        if best is None or likelihood > best.log_likelihood + 1e-3:
            beta = min(beta, 1 - alpha)  # The constraint holds only to the optimiser's tolerance.
            first = (omega + alpha + beta) * variance
            best = Margin(
                omega * variance, alpha, beta, first, distribution, tuple(shape), likelihood
            )
    return best
