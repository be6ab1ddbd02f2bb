"""Prices of out-of-the-money options from volatilities and back, for whole arrays at once.

A deviation is a volatility times the root of the time to expiry. In both models a price is
vega × a ratio that comes from Mills' ratio, so its logarithm holds far into the wings.
"""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from xladdin.engine.arrays import Floats, floats

PriceModel: TypeAlias = Callable[[Floats, Floats], tuple[Floats, Floats]]
"""From distances to the money and deviations: log vega, and price over vega."""

_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2
SMALLEST_PRICE = 1e-200


def normal_density(scores: Floats) -> Floats:
    return floats(np.exp(-scores * scores / 2 - _LOG_ROOT_TWO_PI))


def normal_probability(scores: Floats) -> Floats:
    from scipy.special import ndtr

    return floats(ndtr(scores))


def _mills(scores: Floats) -> Floats:
    from scipy.special import erfcx

    return floats(math.sqrt(math.pi / 2) * erfcx(scores / math.sqrt(2)))


def bachelier(distances: Floats, deviations: Floats) -> tuple[Floats, Floats]:
    """The distance is |strike - forward|, and the price is per unit of annuity."""
    scores = distances / deviations
    return -scores * scores / 2 - _LOG_ROOT_TWO_PI, deviations * (1 - scores * _mills(scores))


def black(distances: Floats, deviations: Floats) -> tuple[Floats, Floats]:
    """The distance is |log(strike / forward)|, and the price is per root of strike × forward."""
    scores, half = distances / deviations, deviations / 2
    log_vegas = -(scores * scores + half * half) / 2 - _LOG_ROOT_TWO_PI
    return log_vegas, _mills(scores - half) - _mills(scores + half)


def prices_of(model: PriceModel, distances: Floats, deviations: Floats) -> Floats:
    log_vegas, ratios = model(distances, deviations)
    return floats(np.exp(log_vegas) * ratios)


def deviations_of(
    model: PriceModel, distances: Floats, prices: Floats, guess: Floats
) -> tuple[Floats, Floats]:
    """The implied deviations, and their vegas.

    Newton's method on log price against log deviation. That curve rises and is concave, so the
    steps close in from any guess. The error left is about the square of the last step.
    """
    targets = np.log(np.maximum(prices, SMALLEST_PRICE))
    deviations = guess
    for _ in range(80):
        log_vegas, ratios = model(distances, deviations)
        steps = (targets - log_vegas - np.log(ratios)) * ratios / deviations
        deviations = deviations * np.exp(np.clip(steps, -1, 1))
        if np.abs(steps).max() < 1e-7:
            break
    return deviations, floats(np.exp(targets) / ratios)
