"""Least-squares Nelson-Siegel and Svensson curves, for one curve or thousands at once.

For given lambdas the betas have a closed form, so only the lambdas are searched: on a grid first,
then by damped Newton steps from the floor of every valley that the grid shows.
"""

import functools
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xladdin.engine.arrays import Floats, Ints, blocks, floats
from xladdin.engine.curves.svensson import loadings
from xladdin.errors import InputError

# Two all but equal humps can always buy a little more fit with betas that grow without bound. So
# the slope and hump betas may be this long as a vector, which admits the central banks' own.
_BETA_BOUND, _BOUND_PER_RATE = 0.40, 4.0
_LONGEST_LAMBDA = 30.0
# Among equal fits the smaller betas win: a beta of 100% costs as much as this error in each rate.
_TIE_BREAK, _FEW_POINTS_TIE_BREAK = 1e-7, 1e-4
_GRID = {1: 96, 2: 40}
# How many starts go on, and for how many steps at most.
_ROUNDS = ((24, 5), (6, 6), (2, 60))


@dataclass(frozen=True, eq=False)
class SvenssonFit:
    """One row for each curve. Nelson-Siegel has a last beta of zero, and its lambda twice."""

    parameters: Floats
    """Four betas and two lambdas, as `svensson_rates` takes them."""
    rmse: Floats


def beta_bound(rates: Floats) -> Floats:
    return floats(np.maximum(_BETA_BOUND, _BOUND_PER_RATE * np.abs(rates).max(axis=-1)))


def lambda_bounds(maturities: Floats) -> tuple[float, float]:
    """A shorter lambda would shape the curve only before its first maturity."""
    return min(float(maturities[0]), 1.0) / 4, max(_LONGEST_LAMBDA, float(maturities[-1]))


def fit_svensson(
    maturities: ArrayLike, rates: ArrayLike, humps: int = 2, lambdas: ArrayLike | None = None
) -> SvenssonFit:
    """`rates` are decimals, shaped (curves, maturities). One hump is Nelson-Siegel."""
    times, curves = floats(maturities), np.atleast_2d(floats(rates)).round(13)
    if len(times) < humps + 2:
        raise InputError(
            f"{len(times)} rates cannot fix {humps + 2} betas. Give more maturities"
            f"{', or use nelson-siegel' * (humps == 2 and len(times) == 3)}."
        )
    parameters, rmse = np.zeros((len(curves), 6)), np.empty(len(curves))
    for part in blocks(len(curves), 8 * _GRID[humps] ** humps + 128 * len(times)):
        y = curves[part]
        problem = _Problem(times, _centred(y), beta_bound(y), _TIE_BREAK)
        if lambdas is None:
            found = np.exp(_search(problem, humps))
        else:
            found = np.tile(floats(lambdas), (len(y), 1))
        betas = problem.at(np.log(found), np.arange(len(y))).betas
        misses = y - _times(loadings(times, found)[..., 1:], betas)
        parameters[part, 0], parameters[part, 1 : humps + 2] = misses.mean(axis=1), betas
        parameters[part, 4:], rmse[part] = found, misses.std(axis=1)
    return SvenssonFit(parameters, rmse)


@dataclass(frozen=True, eq=False)
class _Point:
    """Each candidate's cost, with its slope and curvature in the logs of the lambdas."""

    betas: Floats
    cost: Floats
    slope: Floats
    curvature: Floats


@dataclass(frozen=True, eq=False)
class _Problem:
    """Rates and loadings are taken less their means, which removes the level beta."""

    times: Floats
    centred: Floats
    bound: Floats
    tie_break: float

    @property
    def ridge(self) -> float:
        return len(self.times) * self.tie_break**2

    def at(self, logs: Floats, curve: Ints) -> _Point:
        """The best betas for each row of log lambdas, and the exact derivatives of half the cost.

        With x = t / lambda, a derivative in log lambda takes each of `slope`, `hump`, `turn` and
        `twist` to the next. The curvature is what remains once the betas have followed.
        """
        x = self.times / np.exp(logs)[..., None]
        fade = np.exp(-x)
        slope = -np.expm1(-x) / x
        hump = slope - fade
        turn = hump - x * fade
        twist = hump - x * x * fade
        design = _centred(np.concatenate([slope[:, :1], hump], axis=1))
        y = self.centred[curve]
        sizes, axes = np.linalg.eigh(design @ design.swapaxes(1, 2))
        sizes = np.maximum(sizes, 0) + self.ridge
        along = _times(axes.swapaxes(1, 2), _times(design, y))
        pull = _pull(sizes, along, self.bound[curve])
        inverse = (axes / (sizes + pull)[:, None]) @ axes.swapaxes(1, 2)
        betas = _times(axes, along / (sizes + pull))
        misses = _times(design.swapaxes(1, 2), betas) - y
        cost = (misses**2).sum(axis=1) + self.ridge * (betas**2).sum(axis=1)

        moves, bends = betas[:, 1:, None] * turn, betas[:, 1:, None] * twist
        moves[:, 0] += betas[:, :1] * hump[:, 0]
        bends[:, 0] += betas[:, :1] * turn[:, 0]
        moves, each = _centred(moves), np.arange(logs.shape[1])
        absorbed = moves @ design.swapaxes(1, 2) @ inverse
        tilt = np.zeros(absorbed.shape)
        tilt[:, 0, 0], tilt[:, each, each + 1] = _times(hump, misses)[:, 0], _times(turn, misses)
        left, follow = moves - absorbed @ design, absorbed + tilt @ inverse
        curvature = left @ left.swapaxes(1, 2) - follow @ tilt.swapaxes(1, 2)
        curvature += ((pull + self.ridge)[..., None] * absorbed - tilt) @ absorbed.swapaxes(1, 2)
        curvature[:, each, each] += _times(bends, misses)
        if pull.any():  # On the bound, the betas can only follow along it.
            growth = follow @ betas[..., None]
            give = betas[:, None] @ inverse @ betas[..., None] + 1e-300
            curvature += (pull > 0)[..., None] * growth * growth.swapaxes(1, 2) / give
        return _Point(betas, cost, _times(moves, misses), curvature)


def _times(matrices: Floats, vectors: Floats) -> Floats:
    return floats((matrices @ vectors[..., None])[..., 0])


def _centred(rows: Floats) -> Floats:
    return floats(rows - rows.sum(axis=-1, keepdims=True) / rows.shape[-1])


def _least_pull(sizes: Floats, along: Floats, bound: Floats) -> Floats:
    """Enough to bring each single component within the bound."""
    each = np.moveaxis(np.abs(along) / bound - sizes, -1, 0)
    return floats(functools.reduce(np.maximum, each).clip(0)[..., None])


def _pull(sizes: Floats, along: Floats, bound: Floats) -> Floats:
    """The least p >= 0 for which along / (sizes + p) is within the bound (Moré and Sorensen)."""
    bound = bound[..., None]
    pull = _least_pull(sizes, along, bound)
    for _ in range(12):
        squares = (along / (sizes + pull)) ** 2
        length = squares.sum(axis=-1, keepdims=True)
        over = np.maximum(np.sqrt(length) / bound - 1, 0)
        if over.max() < 1e-9:
            break
        pull += over * length / ((squares / (sizes + pull)).sum(axis=-1, keepdims=True) + 1e-300)
    return floats(pull)


def _search(problem: _Problem, humps: int) -> Floats:
    """The logs of each curve's best lambdas."""
    count, exact = len(problem.centred), problem
    if len(problem.times) < 2 + 2 * humps:  # Many curves pass through all the points.
        problem = _Problem(problem.times, problem.centred, problem.bound, _FEW_POINTS_TIE_BREAK)
    logs, cost = _ranked_grid(problem, humps)
    for kept, steps in _ROUNDS:
        best = np.argsort(cost, axis=1, kind="stable")[:, :kept]
        logs, cost = _descend(problem, np.take_along_axis(logs, best[..., None], 1), steps)
    logs = logs[np.arange(count), cost.argmin(axis=1)]
    return logs if problem is exact else _descend(exact, logs[:, None], 4)[0][:, 0]


@functools.lru_cache(maxsize=4)
def _grid(times: tuple[float, ...], humps: int) -> tuple[Floats, Floats, Floats]:
    """Logs of lambdas, with the squared sizes and the scaled axes of each point's loadings."""
    low, high = np.log(lambda_bounds(floats(times)))
    line = np.linspace(low, high, _GRID[humps])
    logs = np.stack(np.meshgrid(*[line] * humps, indexing="ij"), axis=-1).reshape(-1, humps)
    design = loadings(times, np.exp(logs))[..., 1:]
    design -= design.mean(axis=1, keepdims=True)
    sizes, axes = np.linalg.eigh(design.swapaxes(1, 2) @ design)
    return logs, np.maximum(sizes, 0), (design @ axes).swapaxes(0, 1).reshape(len(times), -1)


def _ranked_grid(problem: _Problem, humps: int) -> tuple[Floats, Floats]:
    """The grid, with each point's rank as a start: hollows, then valley floors, then the rest."""
    logs, sizes, axes = _grid(tuple(problem.times.tolist()), humps)
    y, sizes = problem.centred, sizes + problem.ridge
    along = (y @ axes).reshape(len(y), *sizes.shape)
    betas = along / (sizes + _least_pull(sizes, along, problem.bound[:, None, None]))
    explained = np.einsum("cgk,cgk->cg", betas, 2 * along - sizes * betas)
    unexplained = 1 - explained / ((y**2).sum(axis=1, keepdims=True) + 1e-300)
    surface = unexplained.reshape(len(y), *[_GRID[humps]] * humps)
    ranks = surface.copy()
    for axis in range(1, humps + 1):
        rises = np.diff(surface, axis=axis, prepend=np.inf, append=np.inf) > 0
        ranks += np.diff(rises.astype(np.int8), axis=axis) != 1
    return np.broadcast_to(logs, (len(y), *logs.shape)), ranks.reshape(len(y), -1)


def _descend(problem: _Problem, starts: Floats, steps: int) -> tuple[Floats, Floats]:
    """From starts shaped (curves, starts, humps), to their ends and the costs there."""
    count, each, humps = starts.shape
    logs, curve = starts.reshape(-1, humps).copy(), np.repeat(np.arange(count), each)
    low, high = np.log(lambda_bounds(problem.times))
    here = problem.at(logs, curve)
    cost, slope, curvature = here.cost, here.slope, here.curvature
    reach, live = np.full(len(logs), 0.4), np.arange(len(logs))
    for _ in range(steps):
        at, g = logs[live], slope[live]
        free = ~(((at <= low) & (g > 0)) | ((at >= high) & (g < 0)))
        sizes, axes = np.linalg.eigh(curvature[live] * free[:, None] * free[..., None])
        along = ((g * free)[:, None] @ axes)[:, 0]
        sizes = np.abs(sizes) + 1e-40
        step = np.clip(along / sizes, -reach[live, None], reach[live, None])
        going = (step * along).sum(axis=1) > 1e-8 * cost[live] + 1e-19
        if not going.any():
            break
        live, step = live[going], step[going]
        trial = np.clip(at[going] - _times(axes[going], step), low, high)
        there = problem.at(trial, curve[live])
        better = there.cost < cost[live]
        moved, length = live[better], np.abs(step).max(axis=1)
        logs[moved], cost[moved] = trial[better], there.cost[better]
        slope[moved], curvature[moved] = there.slope[better], there.curvature[better]
        reach[live] = np.where(better, np.clip(2 * length, reach[live], 1), length / 4)
    return logs.reshape(starts.shape), cost.reshape(count, each)
