"""Array types, and the few array operations that every subject needs."""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]
Dates: TypeAlias = NDArray[np.datetime64]

_BLOCK_CELLS = 1 << 20


def floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=np.float64)


def interpolation_weights(knots: Floats, points: Floats) -> Floats:
    """W such that `values @ W` is linear between the knots and held beyond them."""
    order = np.arange(len(knots))
    return floats(np.maximum(1 - np.abs(np.interp(points, knots, order) - order[:, None]), 0))


def blocks(count: int, width: int) -> Iterator[slice]:
    """Slices of `count` rows, each small enough for `width` numbers a row to take about 8 MB."""
    step = max(1, _BLOCK_CELLS // max(1, width))
    return (slice(start, start + step) for start in range(0, count, step))


def deviations_and_correlations(covariance: Floats) -> tuple[Floats, Floats]:
    deviations = np.sqrt(np.diag(covariance))
    return deviations, floats(covariance / np.outer(deviations, deviations))
