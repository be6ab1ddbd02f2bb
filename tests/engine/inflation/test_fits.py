"""Tolerances on planted parameters are about three standard errors at the sample's size."""

import math

import numpy as np
import pytest
from scipy.optimize import approx_fprime

from tests import planted
from tests.engine import dem_gbp
from xladdin.engine.inflation import arfima, breaks
from xladdin.engine.inflation.arma_garch import fit_arma_garch
from xladdin.engine.inflation.outcomes import Orders, Transition
from xladdin.engine.inflation.standard import choose_arma, fit_ar1, fit_arma, fit_garch
from xladdin.engine.inflation.star import fit_star
from xladdin.errors import FitError


def estimates(fitted):
    return {each.name: each.value for each in fitted.parameters}


@pytest.mark.parametrize("d", [-0.3, 0.15, 0.4, 0.7])
def test_arfima_recovers_d(d):
    values = planted.arfima(1, 2000, d)
    assert estimates(arfima.fit_arfima(values))["d"] == pytest.approx(d, abs=0.055)


def test_arfima_recovers_orders_and_short_memory():
    fitted = arfima.fit_arfima(planted.arfima(2, 3000, 0.3, ar=-0.5, ma=-0.4), max_order=2)
    found = estimates(fitted)
    assert fitted.form == "ARFIMA(1,d,1)"
    assert [found["d"], found["AR 1"], found["MA 1"]] == pytest.approx([0.3, -0.5, -0.4], abs=0.1)


def test_arfima_jacobian_is_the_derivative():
    problem = arfima._Problem(planted.normal(1, 200), 3, 2, True)
    angles = np.array([0.2, 0.5, -0.3, 0.4, -0.6, 0.2])
    numerical = approx_fprime(angles, problem.residuals, 1e-7)
    assert pytest.approx(numerical, abs=1e-4) == problem.jacobian(angles).T


def test_arfima_refuses_a_d_beyond_its_range():
    with pytest.raises(FitError, match="no minimum"):
        arfima.fit_arfima(planted.normal(1, 500).cumsum().cumsum())


def test_least_squares_breaks_equal_a_full_search():
    values = planted.normal(3, 60)

    def squares(dates):
        return sum(part.var() * len(part) for part in np.split(values, dates))

    pairs = [(a, b) for a in range(6, 49) for b in range(a + 6, 55)]
    assert breaks.least_squares_breaks(values, 2)[2] == min(pairs, key=squares)


@pytest.mark.parametrize(
    ("dates", "means"), [((), (0,)), ((420,), (0, 3)), ((300, 640), (0, 4, 0))]
)
def test_break_search_finds_number_dates_means_and_d(dates, means):
    steps = np.repeat(means, np.diff([0, *dates, 1000]))
    right = 0
    for seed in range(10):
        values = planted.arfima(seed, 1000, 0.15) + steps
        right += breaks.count_breaks(values) == len(dates)
        found = breaks.find_shifts(values, len(dates))
        assert found.breaks == pytest.approx(dates, abs=5)
        assert found.means == pytest.approx(means, abs=0.5)
        assert found.d == pytest.approx(0.15, abs=0.2)
    assert right >= 9


def test_long_memory_is_seldom_taken_for_breaks():
    assert sum(breaks.count_breaks(planted.arfima(s, 600, 0.3)) > 0 for s in range(60)) <= 5


def test_mean_shift_model_goes_on_with_the_last_mean():
    values = planted.normal(1, 400) + np.repeat([0, 5], 200)
    fitted = breaks.fit_mean_shifts(values, planted.months(400), Orders())
    first = int(estimates(fitted)["break 1"])
    assert first == pytest.approx(201, abs=2)  # The search sees only the slow cycles.
    assert fitted.form == f"Long memory, mean shift in {str(planted.months(first)[-1])[:7]}"
    assert fitted.mean.forecast(100)[-1] == pytest.approx(5, abs=0.25)


def test_star_recovers_a_smooth_transition():
    values = planted.star(1, 12_000, (1.0, 0.7), (-1.0, -0.4), threshold=0.5, speed=2)
    fitted = fit_star(values, 1, Transition.SMOOTH)
    assert fitted.mean.threshold == pytest.approx(0.5, abs=0.35)
    assert fitted.mean.speed == pytest.approx(2, abs=0.5)
    assert [*fitted.mean.lower, *fitted.mean.upper] == pytest.approx([1, 0.7, -1, -0.4], abs=0.4)


def test_star_chooses_between_smooth_and_sharp():
    smooth = planted.star(1, 2000, (1.0, 0.7), (-1.0, -0.4), threshold=0.5, speed=2)
    sharp = fit_star(planted.star(2, 8000, (0.5, 0.6), (-0.8, -0.3), threshold=0.3), 1)
    assert fit_star(smooth, 1).form == "STAR(1)"
    assert math.isinf(sharp.mean.speed)
    assert sharp.mean.threshold == pytest.approx(0.3, abs=0.03)
    assert [*sharp.mean.lower, *sharp.mean.upper] == pytest.approx([0.5, 0.6, -0.8, -0.3], abs=0.2)


def test_star_finds_no_second_lag_where_none_was_planted():
    fitted = fit_star(planted.star(2, 8000, (0.5, 0.6), (-0.8, -0.3), threshold=0.3), 2)
    assert [*fitted.mean.lower[1:], *fitted.mean.upper[1:]] == pytest.approx(
        [0.6, 0, -0.3, 0], abs=0.2
    )


def test_arma_garch_recovers_its_parameters():
    found = estimates(fit_arma_garch(planted.garch(1, 8000, 0.1, 0.12, 0.8, ar=0.6, ma=-0.3)))
    names = ("AR 1", "MA 1", "omega", "alpha 1", "beta")
    assert [found[name] for name in names] == pytest.approx([0.6, -0.3, 0.1, 0.12, 0.8], abs=0.07)


def test_garch_likelihood_meets_the_published_benchmark(data):
    found = estimates(fit_arma_garch(dem_gbp.returns(data), arma=False))
    assert [found[name] for name in ("mean", "omega", "alpha 1", "beta")] == pytest.approx(
        dem_gbp.PUBLISHED, abs=2e-5
    )


def test_library_fits_come_back_in_natural_units():
    values = 0.01 * planted.garch(1, 3000, 0.1, 0.12, 0.8, ar=0.4) + 0.02
    found = estimates(fit_garch(values, 1, garch=True, ar=True))
    assert found["mean"] == pytest.approx(0.02, abs=1e-3)
    assert found["omega"] == pytest.approx(0.1 * 0.01**2, rel=0.6)
    assert estimates(fit_ar1(values))["mean"] == pytest.approx(0.02, abs=1e-3)
    assert fit_ar1(values).deviation == pytest.approx(0.01 * math.sqrt(0.1 / 0.08), rel=0.1)


def test_arma_forecast_is_that_of_statsmodels():
    from statsmodels.tsa.arima.model import ARIMA

    values = planted.arfima(1, 400, ar=0.7, ma=0.4) + 3
    mean = fit_arma(values, 1, 1).mean
    theirs = ARIMA(values, order=(1, 0, 1)).filter(
        [mean.mean, *mean.process.ar, *mean.process.ma, 1]
    )
    assert mean.forecast(24) == pytest.approx(theirs.forecast(24), abs=1e-8)
    assert choose_arma(values, 2).form == "ARMA(1,1)"
