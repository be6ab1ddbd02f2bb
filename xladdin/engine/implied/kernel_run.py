"""The kernel through time: each day's quotes fitted, then matched over a window of days."""

import datetime as dt
import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from xladdin.engine.arrays import Bools, Dates, Floats, floats, interpolation_weights
from xladdin.engine.history import Frequency, History, Series, frequency_of
from xladdin.engine.implied.benchmarks import Method, VarianceForecasts, changes_of
from xladdin.engine.implied.chains import Chain
from xladdin.engine.implied.equity import ChainSettings, fit_one_year
from xladdin.engine.implied.matching import Match, Objective, match_variances
from xladdin.engine.implied.mixture import Factor, Kernel, Mixture
from xladdin.engine.implied.smiles import Smile, Swap
from xladdin.engine.implied.swaptions import SmileSettings, fit_smile
from xladdin.engine.work import Work
from xladdin.errors import InputError

Fitted: TypeAlias = tuple[tuple[Mixture, ...], list[float], tuple[float, ...]]
"""A day's mixtures, their expiries in years, and the weights that take them to one year."""
Fitter: TypeAlias = Callable[[int], Fitted]
"""Fits a day's quotes, given that day's row in the history."""


@dataclass(frozen=True)
class KernelSettings:
    """`window` is None for a growing one, whose first estimate rests on `initial` dates."""

    benchmark: Method
    objective: Objective
    quadratic: bool
    window: int | None
    initial: int | None
    level: float
    paths: int
    seed: int


@dataclass(frozen=True, eq=False)
class SmileKernelRequest:
    """The history is one of zero curves, or else the one swap rate."""

    smiles: tuple[Smile, ...]
    curves: History | None
    swap_rates: Series | None
    fitting: SmileSettings
    settings: KernelSettings


@dataclass(frozen=True, eq=False)
class ChainKernelRequest:
    chains: tuple[Chain, ...]
    index: Series
    fitting: ChainSettings
    settings: KernelSettings


@dataclass(frozen=True, eq=False)
class KernelPath:
    """One tenor's or one index's estimates by date.

    `neutral` and `real` have the columns down, up and standard deviation, for one year.
    """

    tenor: float | None
    dates: Dates
    gammas: Floats
    deltas: Floats
    in_sample: Bools
    neutral: Floats
    real: Floats
    benchmark: Floats
    last: Match
    mean_shift: float
    """How far the last kernel moves the last mean, in risk-neutral standard deviations."""
    left_out: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class KernelRun:
    factor: Factor
    states: int
    settings: KernelSettings
    paths: tuple[KernelPath, ...]


@dataclass(frozen=True)
class _Day:
    date: dt.date
    mixtures: tuple[Mixture, ...]
    weights: tuple[float, ...]
    benchmarks: list[float]

    def one_year(self, kernel: Kernel, level: float) -> Floats:
        real = [mixture.real_world(kernel) for mixture in self.mixtures]
        rows = [[each.quantile(1 - level), each.quantile(level), each.deviation] for each in real]
        return floats(floats(self.weights) @ rows)


def fit_smile_kernels(request: SmileKernelRequest, work: Work) -> KernelRun:
    tenors = sorted({smile.tenor for smile in request.smiles if smile.tenor})
    paths = []
    for at, tenor in enumerate(tenors):
        series, forwards, discounts = _swap_history(request, tenor)

        def fit(smile: Smile, tenor: float, market: Floats, row: int) -> Fitted:
            swap = Swap.of_rates(tenor, *map(float, market[:, row]))
            return (fit_smile(smile, swap, request.fitting).mixture,), [1.0], (1.0,)

        def report(fraction: float, day: str, at: int = at) -> None:
            work.report((at + fraction) / len(tenors), f"{tenors[at]:g}Y, {day}")

        market = floats([series.values, forwards, discounts])
        quotes = [
            (smile.date, functools.partial(fit, smile, tenor, market))
            for smile in request.smiles
            if smile.tenor == tenor and smile.date
        ]
        path = _path(quotes, series, Factor.RATE_CHANGE, request.settings, report)
        paths.append(replace(path, tenor=tenor))
    return KernelRun(Factor.RATE_CHANGE, request.fitting.states, request.settings, tuple(paths))


def fit_chain_kernel(request: ChainKernelRequest, work: Work) -> KernelRun:
    def fit(chain: Chain, row: int) -> Fitted:
        level = float(request.index.values[row])
        if chain.spot and abs(math.log(chain.spot / level)) > 0.15:
            raise InputError(
                f"the chain's index stands at {chain.spot:,.6g} and the history's at {level:,.6g}. "
                "Give the history of the same index."
            )
        year = fit_one_year(replace(chain, spot=chain.spot or level), request.fitting)
        mixtures = tuple(each.mixture for each in year.fits)
        return mixtures, [each.section.years for each in year.fits], year.weights

    quotes = [(chain.date, functools.partial(fit, chain)) for chain in request.chains if chain.date]
    path = _path(quotes, request.index, Factor.LOG_RETURN, request.settings, work.report)
    return KernelRun(Factor.LOG_RETURN, request.fitting.states, request.settings, (path,))


def _swap_history(request: SmileKernelRequest, tenor: float) -> tuple[Series, Floats, Floats]:
    """By date: the swap rate, its one-year forward, and the one-year discount factor."""
    if (curves := request.curves) is None:
        assert request.swap_rates
        rates = request.swap_rates.values
        return request.swap_rates, rates, 1 / (1 + rates)
    years = np.arange(1.0, round(tenor) + 2)
    inside = np.clip(years, curves.tenors[0], curves.tenors[-1])
    growth = (curves.rates * curves.tenors) @ interpolation_weights(curves.tenors, inside)
    factors = np.exp(-growth * years / inside)
    rates = (1 - factors[:, -2]) / factors[:, :-1].sum(axis=1)
    forwards = (factors[:, 0] - factors[:, -1]) / factors[:, 1:].sum(axis=1)
    return Series(curves.dates, rates), forwards, factors[:, 0]


def _path(
    quotes: Sequence[tuple[dt.date, Fitter]],
    series: Series,
    factor: Factor,
    settings: KernelSettings,
    report: Callable[[float, str], None],
) -> KernelPath:
    days, left_out = _days(quotes, series, factor, settings, report)
    fewest = 3 if settings.quadratic else 1
    first = settings.window or settings.initial or max(fewest, (len(days) + 1) // 2)
    if len(days) < max(first, fewest) or first < fewest:
        cause = f" The first left out: {left_out[0]}" if left_out else ""
        raise InputError(
            f"too few dates: {len(days)} of {len(quotes)} can be used, the first window takes "
            f"{first}, and this kernel needs {fewest} or more. Give more dates, or change the "
            f"options window, initial or kernel.{cause}"
        )
    matches = []
    for end in range(first, len(days) + 1):
        report(0.8 + 0.2 * end / len(days), "matching variances")
        window = days[end - (settings.window or end) : end]
        mixtures = [mixture for day in window for mixture in day.mixtures]
        benchmarks = floats([variance for day in window for variance in day.benchmarks])
        matches.append(
            match_variances(mixtures, benchmarks, settings.quadratic, settings.objective)
        )
    kernels = [matches[max(0, at + 1 - first)].kernel for at in range(len(days))]
    latest = days[-1].mixtures[0]
    return KernelPath(
        None,
        np.array([day.date for day in days], dtype="datetime64[D]"),
        floats([kernel.gamma for kernel in kernels]),
        floats([kernel.delta for kernel in kernels]),
        np.arange(len(days)) < first - 1,
        floats([day.one_year(Kernel(), settings.level) for day in days]),
        floats([d.one_year(k, settings.level) for d, k in zip(days, kernels, strict=True)]),
        floats([floats(day.weights) @ np.sqrt(day.benchmarks) for day in days]),
        matches[-1],
        (latest.real_world(kernels[-1]).mean - latest.mean) / latest.deviation,
        tuple(left_out),
    )


def _days(
    quotes: Sequence[tuple[dt.date, Fitter]],
    series: Series,
    factor: Factor,
    settings: KernelSettings,
    report: Callable[[float, str], None],
) -> tuple[list[_Day], list[str]]:
    """The days that can be used, and why each of the others cannot."""
    changes = changes_of(series, factor, settings.benchmark)
    forecasts = VarianceForecasts(changes, settings.benchmark, settings.paths, settings.seed)
    stale = np.timedelta64(31 if frequency_of(series.dates) is Frequency.MONTHLY else 7, "D")
    days, left_out = [], []
    for done, (date, fit) in enumerate(sorted(quotes, key=lambda quote: quote[0])):
        report(0.8 * done / len(quotes), date.isoformat())
        day = np.datetime64(date, "D")
        row = int(np.searchsorted(series.dates, day, side="right")) - 1
        try:
            if row < 0 or day - series.dates[row] > stale:
                raise InputError("the history does not cover this date.")
            mixtures, years, weights = fit(row)
            with np.errstate(all="ignore"):
                variances = forecasts.on(day, years)
            if not 1e-3 < variances[0] / mixtures[0].deviation ** 2 < 1e3:
                raise InputError("the history's variance is out of all scale. Check its unit.")
            days.append(_Day(date, mixtures, weights, variances))
        except InputError as error:
            left_out.append(f"{date}: {error}")
    return days, left_out
