import numpy as np
import pytest

from xladdin.engine.arrays import interpolation_weights
from xladdin.engine.backtest.counting import breaches
from xladdin.engine.curves.curve import Curve
from xladdin.engine.risk.changes import CurveChanges
from xladdin.engine.risk.portfolios import random_portfolios


@pytest.mark.parametrize("paths", [1, 127, 200, 1001, 30_000])
def test_counting_finds_the_losses_above_a_sorted_quantile(paths):
    tenors, grid, curve = np.array([1.0, 10, 30]), np.arange(1.0, 41), Curve.flat(0.02)
    moves = np.random.default_rng(paths).standard_t(4, (paths, 3)) * 1e-3
    changes = CurveChanges(curve, tenors, moves, grid, interpolation_weights(tenors, grid), 1.0)
    portfolios, levels = random_portfolios(30, 2), (0.995, 0.5, 0.9)
    losses = -changes.discount_changes(grid, curve) @ portfolios.net.T
    at_risk = np.quantile(losses, levels, axis=0, method="inverted_cdf")
    for near in at_risk:
        for loss in (near - 1e-12, near + 1e-12):
            assert np.array_equal(
                breaches(changes, curve, portfolios, loss, levels), loss > at_risk
            )
