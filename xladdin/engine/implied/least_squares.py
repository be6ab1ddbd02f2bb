"""Bounded least squares from several starts at once.

These problems are so small that a solver's time goes into its calls, not its arithmetic. Here
all starts take each Levenberg-Marquardt step together, in one set of array operations.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from xladdin.engine.arrays import Bools, Floats

Residuals: TypeAlias = Callable[[Floats], tuple[Floats, Floats]]
"""From points (starts, parameters): residuals (starts, n) and slopes (starts, parameters, n)."""

_MOST_STEPS = 1000
_RELATIVE_GAIN = 1e-7
_NEGLIGIBLE_COST = 1e-15
_REVIEW_EVERY = 20


@dataclass(frozen=True, eq=False)
class Minima:
    """Where each start ended, with its mean squared residual."""

    points: Floats
    costs: Floats
    converged: Bools

    @property
    def as_good(self) -> Bools:
        """The starts that reached the lowest cost, to within rounding."""
        return np.asarray(self.costs <= self.costs.min() * (1 + 1e-4) + 1e3 * _NEGLIGIBLE_COST)

    @property
    def best(self) -> int:
        """The first of those, so that rounding never chooses between equal fits."""
        settled = self.as_good & self.converged
        return int(np.argmax(settled if settled.any() else self.as_good))


def minimise(residuals: Residuals, starts: Floats, low: Floats, high: Floats) -> Minima:
    """Parameters and residuals should be of order one. Equal bounds fix a parameter."""
    points = np.clip(starts, low, high)
    errors, slopes = residuals(points)
    count, identity = errors.shape[1], np.eye(points.shape[1])
    costs = np.nan_to_num((errors**2).mean(axis=1), nan=np.inf)
    damping, reviewed = np.full(len(points), 1e-2), costs.copy()
    converged = np.zeros(len(points), dtype=bool)
    live = np.flatnonzero(np.isfinite(costs))
    for step in range(1, _MOST_STEPS + 1):
        if not live.size:
            break
        here, cost, slope = points[live], costs[live], slopes[live]
        gradient = (slope @ errors[live, :, None])[..., 0] / count
        free = ~(((here <= low) & (gradient >= 0)) | ((here >= high) & (gradient <= 0)))
        slope, gradient = slope * free[..., None], gradient * free
        curvature = slope @ slope.transpose(0, 2, 1) / count
        ridge = damping[live] * (np.trace(curvature, axis1=1, axis2=2) + 1e-12)
        move = np.linalg.solve(curvature + ridge[:, None, None] * identity, -gradient[..., None])
        trial = np.clip(here + np.clip(move[..., 0], -1, 1), low, high)
        trial_errors, trial_slopes = residuals(trial)
        gain = cost - (trial_errors**2).mean(axis=1)
        hoped = (move[..., 0] * (ridge[:, None] * move[..., 0] - gradient)).sum(axis=1)
        better = (gain > 0) & np.isfinite(trial_slopes).all(axis=(1, 2))
        moved = live[better]
        points[moved], costs[moved] = trial[better], (cost - gain)[better]
        errors[moved], slopes[moved] = trial_errors[better], trial_slopes[better]
        # Nielsen's rule: damp less as the gain comes closer to that hoped for.
        share = np.clip(gain / (hoped + 1e-300), 0, 1)
        factor = np.where(better, np.maximum(0.2, 1 - (2 * share - 1) ** 3), 4)
        damping[live] = np.maximum(damping[live] * factor, 1e-14)
        done = hoped < _RELATIVE_GAIN * cost + _NEGLIGIBLE_COST
        converged[live[done]] = True
        if step % _REVIEW_EVERY == 0:
            pace, reviewed = reviewed[live] - costs[live], costs.copy()
            # A start creeping along a flat valley has arrived, and one far behind never will.
            arrived = pace < 1e-4 * costs[live] + 1e3 * _NEGLIGIBLE_COST
            converged[live[arrived]] = True
            done |= arrived | (costs[live] - costs.min() > 20 * pace)
        live = live[~done]
    return Minima(points, costs, converged)
