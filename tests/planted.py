"""Series with known parameters, written as plain loops that share nothing with the engine."""

import math

import numpy as np
from scipy.signal import fftconvolve
from scipy.special import gammaln

from xladdin.engine.history import Series

BURN_IN = 300
DAYS = np.busday_offset("2023-01-02", np.arange(300)).astype(str).tolist()
# A rate that moves by 5 bp each day, up and down in turn.
SEESAW = [["Date", "10Y"], *([day, 0.03 + 0.0005 * (at % 2)] for at, day in enumerate(DAYS))]


def normal(seed, count):
    return np.random.default_rng(seed).standard_normal(count)


def arfima(seed, count, d=0.0, ar=0.0, ma=0.0):
    """ARFIMA(1,d,1), with the weights Gamma(k + d) / (Gamma(d) k!) of Hosking (1981)."""
    shocks = normal(seed, count + BURN_IN)
    values = shocks.copy()
    for t in range(1, len(values) if ar or ma else 0):
        values[t] += ar * values[t - 1] + ma * shocks[t - 1]
    if d:
        k = np.arange(1, len(values))
        weights = np.exp(gammaln(k + d) - gammaln(k + 1)) / math.gamma(d)
        values = fftconvolve(values, np.append(1, weights))[: len(values)]
    return values[BURN_IN:]


def star(seed, count, lower, upper, threshold=0.0, speed=math.inf):
    """Each regime is a constant and one lag."""
    values = normal(seed, count + BURN_IN).tolist()
    for t in range(1, len(values)):
        last = values[t - 1]
        weight = (1 + math.tanh(speed * (last - threshold) / 2)) / 2
        values[t] += (1 - weight) * (lower[0] + lower[1] * last)
        values[t] += weight * (upper[0] + upper[1] * last)
    return np.array(values[BURN_IN:])


def garch(seed, count, omega, alpha, beta, ar=0.0, ma=0.0):
    values, shock, variance = [0.0], 0.0, omega / (1 - alpha - beta)
    for draw in normal(seed, count + BURN_IN).tolist():
        variance = omega + alpha * shock**2 + beta * variance
        previous, shock = shock, math.sqrt(variance) * draw
        values.append(ar * values[-1] + ma * previous + shock)
    return np.array(values[-count:])


def months(count, step=1):
    return (np.datetime64("1980-01") + step * np.arange(count)).astype("datetime64[D]")


def inflation(changes):
    """Monthly inflation from 3%, whose changes are the given ones in tenths of a point."""
    return Series(months(len(changes) + 1), 0.03 + np.append(0, np.cumsum(changes)) / 1000)


def dated(values, header="Value", step=1):
    dates = map(str, months(len(values), step))
    return [["Date", header], *map(list, zip(dates, np.asarray(values).tolist(), strict=True))]
