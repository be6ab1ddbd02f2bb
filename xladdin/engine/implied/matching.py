"""The pricing kernel under which implied variances best match a benchmark's (eq. 16)."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from xladdin.engine.arrays import Floats, floats
from xladdin.engine.implied.least_squares import minimise
from xladdin.engine.implied.mixture import Kernel, Mixture, central_moments, tilt
from xladdin.errors import FitError

# Bounds, for changes measured in their usual standard deviation.
_GAMMA, _LOWEST_DELTA = 3.0, -5.0
_ROOM = 0.98
"""The share of its ceiling, 1 / (2 σ²), that delta may reach."""


class Objective(StrEnum):
    VARIANCE = "variance"
    VOLATILITY = "volatility"
    ABSOLUTE = "absolute"


@dataclass(frozen=True)
class Match:
    kernel: Kernel
    error: float
    """The root mean square of implied over benchmark variance, less one."""
    error_before: float
    """The same for the risk-neutral variances."""
    at_bound: bool


def match_variances(
    mixtures: Sequence[Mixture], benchmarks: Floats, quadratic: bool, objective: Objective
) -> Match:
    """Of kernels that match equally well, the one reached from no kernel at all is taken."""
    weights = floats([each.weights for each in mixtures])
    means = floats([each.means for each in mixtures])
    variances = floats([each.volatilities**2 for each in mixtures])
    neutral = central_moments(weights, means, variances)[0]
    unit = math.sqrt(neutral.mean())
    means, variances, targets = means / unit, variances / unit**2, benchmarks / unit**2

    def moments(points: Floats) -> tuple[Floats, Floats]:
        """The real-world variances, and their slopes in gamma and delta."""
        real = tilt(weights, means, variances, points[:, 0, None, None], points[:, 1, None, None])
        second, third, fourth = central_moments(*real)
        mean = (real[0] * real[1]).sum(axis=-1)
        return second, np.stack([third, fourth - second**2 + 2 * mean * third], axis=1)

    def residuals(points: Floats) -> tuple[Floats, Floats]:
        implied, slopes = moments(points)
        if objective is Objective.VOLATILITY:
            ratios = np.sqrt(implied / targets)
            return ratios - 1, slopes / (2 * ratios * targets)[:, None]
        scales = targets if objective is Objective.VARIANCE else targets.mean()
        return (implied - targets) / scales, slopes / scales

    low = floats([-_GAMMA, _LOWEST_DELTA * quadratic])
    high = floats([_GAMMA, _ROOM * 0.5 / variances.max() * quadratic])
    starts = floats([*itertools.product((0, 0.5, -0.5), (0, -0.3) if quadratic else (0,))])
    with np.errstate(all="ignore"):
        minima = minimise(residuals, starts, low, high)
    if not minima.converged[minima.best]:
        raise FitError("the variance matching did not converge. Try the option kernel=linear.")
    point = minima.points[minima.best]
    ratios = (moments(point[None])[0][0] / targets, neutral / benchmarks)
    error, before = (math.sqrt(np.mean((ratio - 1) ** 2)) for ratio in ratios)
    at_bound = bool((((point <= low) | (point >= high)) & (low < high)).any())
    return Match(Kernel(float(point[0] / unit), float(point[1] / unit**2)), error, before, at_bound)
