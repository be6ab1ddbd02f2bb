"""Equations and figures are those of Bertram, Sibbertsen and Stahl, section 7."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xladdin.engine.inflation.policy_rate import Cascade, Course

RULE = Cascade(0.8, 0.01, 1.5, 0.004, 0.0025, 0.9, 0.005, 0.045, 0.01)
HORIZONS = np.array([1, 2, 5, 12, 40])
PATHS = 100_000


@pytest.mark.parametrize(
    "rule", [RULE, replace(RULE, inflation_sigma=0), replace(RULE, alpha1=1.0, rho=0.0)]
)
def test_closed_forms_agree_with_simulation(rule):
    """Within four standard errors."""
    inflation, rates = rule.simulate(HORIZONS, PATHS, 1)
    variance = rule.variance(HORIZONS)
    assert np.all(abs(rates.mean(axis=1) - rule.mean(HORIZONS)) < 4 * np.sqrt(variance / PATHS))
    assert rates.var(axis=1) == pytest.approx(variance, rel=4 * np.sqrt(2 / PATHS))
    assert inflation.mean(axis=1) == pytest.approx(rule.mean_inflation(HORIZONS), abs=4e-4)


def test_variance_grows_as_in_equation_7_4():
    steps = np.arange(1, 9)
    growth = RULE.policy_variance(steps) - RULE.policy_variance(steps - 1)
    assert growth == pytest.approx(0.004**2 * 0.8 ** (2 * (steps - 1)))


@pytest.mark.parametrize(("a", "b", "first_rise"), [(1.1, 5, 5), (0.75, 2, 5), (0.75, 3.5, None)])
def test_the_three_panels_of_figure_6(a, b, first_rise):
    rule = Cascade(0.8, 0.0, 1.0, 0.01, 0.01, 0.8 * a, 0.0, rate=0.01 * (b + 1), inflation=0.0)
    course, turn = rule.turn()
    assert course is (Course.FALLS_THEN_RISES if first_rise else Course.FALLS)
    assert (turn and np.ceil(turn)) == first_rise


SHARES = st.sampled_from([0.0, 0.3, 0.5, 0.8, 0.95])
RATES = st.integers(-20, 80).map(lambda n: n / 1000)


@given(SHARES, SHARES | st.just(1.0), st.sampled_from([-0.5, 0.0, 1.5]), RATES, RATES, RATES)
def test_turning_horizon_is_where_the_recursion_turns(rho, alpha1, phi1, alpha0, rate, inflation):
    course, turn = Cascade(rho, 0.01, phi1, 0, alpha0, alpha1, 0, rate, inflation).turn()
    for horizon in range(1, 40):
        inflation = alpha0 + alpha1 * inflation
        step = (1 - rho) * (0.01 + phi1 * inflation - rate)
        rate += step
        now = course.value.split(", then ")[-1 if turn and horizon > turn else 0]
        assert abs(step) < 1e-12 or now.startswith("rises" if step > 0 else "falls")
