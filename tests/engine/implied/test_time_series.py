import numpy as np
import pytest
from scipy import optimize, stats

from xladdin.engine.arrays import floats
from xladdin.engine.history import Series
from xladdin.engine.implied.benchmarks import Method, VarianceForecasts, changes_of
from xladdin.engine.implied.garch import fit_garch
from xladdin.engine.implied.mixture import Factor
from xladdin.engine.implied.vasicek import fit_vasicek


@pytest.fixture(scope="module")
def returns():
    from arch.data import sp500

    return np.diff(np.log(sp500.load()["Close"].to_numpy()))[-2000:]


@pytest.mark.parametrize("exponential", [False, True])
def test_forecasts_agree_with_those_of_arch(returns, exponential):
    from arch import arch_model

    model = fit_garch(returns, exponential)
    kind = {"vol": "EGARCH", "o": 1} if exponential else {}
    peer = arch_model(100 * returns, **kind).fit(disp="off")
    draws = np.random.default_rng(1).standard_normal
    ahead = peer.forecast(horizon=100, method="simulation", simulations=20_000, rng=draws)
    variances = ahead.variance.to_numpy()[-1] / 1e4
    assert model.total_variance(1) == pytest.approx(variances[0], rel=2e-3)
    # The rest is as loose as 20,000 paths are.
    assert model.total_variance(100) == pytest.approx(variances.sum(), rel=0.02)
    totals = model.simulate(100, 20_000, 1)
    assert totals.var() == pytest.approx(variances.sum(), rel=0.05)
    theirs = ahead.simulations.values[-1].sum(axis=1) / 100
    assert np.quantile(totals, [0.05, 0.95]) == pytest.approx(
        np.quantile(theirs, [0.05, 0.95]), abs=0.01
    )


def test_filtered_simulation_draws_only_fitted_innovations(returns):
    model = fit_garch(returns, False)
    day = model.simulate(1, 500, 1, filtered=True) / model.scale - model.mean
    gaps = np.abs(day[:, None] / np.sqrt(model.variance) - model.innovations).min(axis=1)
    assert gaps.max() < 1e-12


def test_a_forecast_uses_nothing_from_later_days(returns):
    dates = np.busday_offset("2011-01-03", np.arange(len(returns)))
    forecasts = []
    for count in (1500, 2000):
        series = Series(dates[:count], np.exp(returns.cumsum())[:count])
        changes = changes_of(series, Factor.LOG_RETURN, Method.EGARCH)
        benchmark = VarianceForecasts(changes, Method.EGARCH, 0, 0)
        forecasts.append([benchmark.on(dates[day], [1.0]) for day in (1498, 1499)])
    assert forecasts[0] == forecasts[1]
    assert forecasts[0][0] != forecasts[0][1]


def test_vasicek_maximises_the_likelihood_and_agrees_with_simulation():
    random, rates = np.random.default_rng(2), [0.05]
    for shock in random.standard_normal(600):
        rates.append(0.03 + 0.96 * (rates[-1] - 0.03) + 0.003 * shock)
    before, after = floats(rates[:-1]), floats(rates[1:])

    def unlikelihood(point):
        speed, mean, sigma = point
        decay = np.exp(-speed / 12)
        deviation = sigma * np.sqrt((1 - decay**2) / (2 * speed))
        return -stats.norm.logpdf(after, mean + decay * (before - mean), deviation).sum()

    best = optimize.minimize(unlikelihood, [0.5, 0.03, 0.01], method="Nelder-Mead", tol=1e-9).x
    model = fit_vasicek(before, after, 1 / 12, 0.02)
    assert (model.speed, model.mean, model.volatility) == pytest.approx(best, rel=1e-5)

    # Euler paths of the short rate; a bond's log price falls by B(10) for each unit of it.
    paths = np.full(100_000, 0.02)
    for _ in range(50):
        noise = model.volatility * random.standard_normal(len(paths)) / np.sqrt(50)
        paths += model.speed * (model.mean - paths) / 50 + noise
    loading = (1 - np.exp(-10 * model.speed)) / model.speed
    simulated = np.quantile(loading * (paths - 0.02) / 10, [0.005, 0.995])
    assert [model.quantile(p, 10) for p in (0.005, 0.995)] == pytest.approx(simulated, rel=0.03)
