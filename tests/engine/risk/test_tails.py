import numpy as np
import pytest
from scipy import stats

from xladdin.engine.cashflows import CashFlows
from xladdin.engine.curves.curve import Curve
from xladdin.engine.risk.changes import CurveChanges
from xladdin.engine.risk.measures import value_at_risk
from xladdin.engine.risk.portfolios import Portfolios, random_portfolios
from xladdin.engine.risk.tails import exact_values_at_risk, values_at_risk_of


def test_random_portfolios_are_the_papers():
    """Schlütter (2017): five flows, uniform in amount and over the years from 1 to 40."""
    many = random_portfolios(4000, 1)
    assert many.times.tolist() == list(range(1, 41))
    assert many.amounts.shape == (4000, 5)
    assert stats.chisquare(np.bincount(many.slots.ravel(), minlength=40)).pvalue > 0.01
    assert stats.kstest(many.amounts.ravel(), stats.uniform(-1, 2).cdf).pvalue > 0.01
    assert np.array_equal(random_portfolios(10, 1).net, many.net[:10])
    assert many.values(many.times) == pytest.approx(many.net @ many.times)


@pytest.mark.parametrize("levels", [(0.995,), (0.9, 0.995, 0.5, 0.9), (0.999999,)])
@pytest.mark.parametrize("paths", [1, 7, 512, 513, 6001])
@pytest.mark.parametrize("order", ["random", "rising", "ties"])
def test_tail_selection_equals_sorting(paths, levels, order):
    gains = np.random.default_rng(paths).standard_t(3, (40, paths))
    gains = {"random": gains, "rising": np.sort(gains), "ties": np.sign(gains).round()}[order]
    portfolios = random_portfolios(70, 2)
    portfolios.amounts[3] = 0
    expected = np.quantile(-portfolios.net @ gains, levels, axis=1, method="inverted_cdf").T
    assert values_at_risk_of(gains, portfolios, levels) == pytest.approx(expected, abs=1e-12)


def test_threads_change_nothing():
    gains, portfolios = np.random.default_rng(1).normal(size=(40, 2000)), random_portfolios(1200, 1)
    assert np.array_equal(*(values_at_risk_of(gains, portfolios, [0.99], n) for n in (1, 2)))


@pytest.mark.parametrize("count", [1, 3])
def test_many_portfolios_get_the_var_of_full_revaluation(count):
    random, tenors, curve = np.random.default_rng(1), np.array([1.0, 30]), Curve.flat(0.02)
    changes = CurveChanges(curve, tenors, random.normal(0, 0.01, (3000, 2)), tenors, np.eye(2), 1)
    times, amounts = np.linspace(0, 60, 7), random.normal(size=(count, 7))
    portfolios = Portfolios(times, np.tile(np.arange(7), (count, 1)), amounts)
    losses = (changes.losses(CashFlows.of_net(times, net), curve) for net in amounts)
    assert exact_values_at_risk(changes, curve, portfolios, [0.995])[:, 0] == pytest.approx(
        [value_at_risk(each, 0.995) for each in losses]
    )
