"""The Nelson-Siegel and Svensson curves."""

import numpy as np
from numpy.typing import ArrayLike

from xladdin.engine.arrays import Floats, floats


def loadings(maturities: ArrayLike, lambdas: ArrayLike) -> Floats:
    """The factor loadings, shaped (..., maturities, factors), for lambdas in years shaped (..., n).

    With x = t / lambda they are 1, (1 - exp(-x)) / x, and (1 - exp(-x)) / x - exp(-x) for each
    lambda: three for Nelson-Siegel (n = 1), four for Svensson (n = 2).
    """
    x = np.maximum(floats(maturities)[:, None] / floats(lambdas)[..., None, :], 1e-12)
    slope = -np.expm1(-x) / x
    first = slope[..., :1]
    return np.concatenate([np.ones_like(first), first, slope - np.exp(-x)], axis=-1)


def svensson_rates(maturities: ArrayLike, parameters: ArrayLike) -> Floats:
    """Rates shaped (..., maturities) from parameters shaped (..., 6): four betas, two lambdas."""
    values = floats(parameters)
    return floats((loadings(maturities, values[..., 4:]) @ values[..., :4, None])[..., 0])
