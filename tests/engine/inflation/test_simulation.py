import math
from dataclasses import replace

import numpy as np
import pytest

from tests import planted
from xladdin.engine.inflation import models
from xladdin.engine.inflation.dynamics import Arfima, LinearMean, StarMean
from xladdin.engine.inflation.outcomes import MODEL_FORMS, InflationRequest
from xladdin.engine.inflation.standard import fit_garch
from xladdin.engine.work import Inline
from xladdin.errors import FitError

SHOCKS = planted.normal(1, 90).reshape(30, 3)
WEIGHTS = models.final_year_weights(30, 12)


def run(inflation, names, horizon=24, paths=2000, **more):
    request = InflationRequest(inflation, tuple(names), horizon, paths, 1, **more)
    return models.fit_and_simulate(request, Inline())


def last_year_mean(changes):
    return np.cumsum(changes)[-12:].mean()


def test_a_horizon_below_a_year_is_averaged_whole():
    assert models.final_year_weights(3, 12) == pytest.approx([1, 2 / 3, 1 / 3])


def test_linear_shortcut_equals_the_recursion():
    past = planted.normal(2, 50)
    pi = [1.0]
    for k in range(1, 80):
        pi.append(pi[-1] * (k - 1 - 0.3) / k)

    def path(shocks):
        values, differenced, errors = [], [0.0], [0.0]
        for t in range(80):
            memory = sum(pi[k] * values[t - k] for k in range(1, t + 1))
            expected = 0.5 * differenced[-1] - 0.2 * errors[-1] - memory
            values.append(past[t] if t < 50 else expected + shocks[t - 50])
            errors.append(values[t] - expected)
            differenced.append(values[t] + memory)
        return 0.1 + np.array(values[50:])

    mean = LinearMean(0.1, Arfima(np.array([0.5]), np.array([-0.2]), 0.3), past)
    expected = [last_year_mean(path(shocks)) for shocks in SHOCKS.T]
    assert mean.weighted_sums(SHOCKS, WEIGHTS) == pytest.approx(expected)


@pytest.mark.parametrize("speed", [1.5, math.inf])
def test_star_paths_equal_the_recursion(speed):
    lower, upper = np.array([0.1, 0.5, -0.2]), np.array([-0.3, -0.4, 0.3])

    def path(shocks):
        values = [0.7, -0.4]
        for shock in shocks:
            weight = (1 + math.tanh(speed * (values[-1] - 0.2) / 2)) / 2
            values.append(((1 - weight) * lower + weight * upper) @ [1, *values[:-3:-1]] + shock)
        return values[2:]

    mean = StarMean(lower, upper, 0.2, speed, np.array([0.7, -0.4]))
    expected = [last_year_mean(path(shocks)) for shocks in SHOCKS.T]
    assert mean.weighted_sums(SHOCKS, WEIGHTS) == pytest.approx(expected)


@pytest.mark.parametrize(("p", "o", "q", "ar"), [(1, 1, 1, 0), (3, 0, 0, 1)])
def test_volatility_paths_equal_those_of_arch(p, o, q, ar):
    from arch import arch_model

    values = planted.garch(1, 600, 0.1, 0.2, 0.7, ar=0.3)
    values /= values.std()
    model = arch_model(values, mean="AR", lags=ar, p=p, o=o, q=q).fit(disp="off")
    theirs = model.forecast(horizon=30, method="simulation", simulations=3, rng=lambda _: SHOCKS.T)
    fitted = fit_garch(values, p, garch=bool(q), ar=bool(ar), gjr=bool(o))
    expected = [last_year_mean(path) for path in theirs.simulations.values[-1]]
    assert fitted.mean.weighted_sums(fitted.shocks(SHOCKS), WEIGHTS) == pytest.approx(expected)


def test_resampling_keeps_the_skew_that_normal_residuals_lose():
    changes = np.random.default_rng(1).exponential(size=500) - 1
    found = run(planted.inflation(changes), ["M1"], horizon=1, paths=20_000).models[0]
    assert found.normal.std() == pytest.approx(found.resampled.std(), rel=0.03)
    skew = [np.mean(((x - x.mean()) / x.std()) ** 3) for x in (found.normal, found.resampled)]
    assert skew == pytest.approx([0, 2], abs=0.4)


def test_without_dynamics_resampling_is_the_empirical_distribution_unless_filtered():
    inflation = planted.inflation(planted.garch(1, 500, 0.1, 0.2, 0.7))
    plain, filtered = (run(inflation, ["M10"], filtered=each) for each in (False, True))
    assert plain.models[0].resampled == pytest.approx(plain.empirical)
    model = filtered.models[0]
    assert np.corrcoef(model.resampled, model.normal)[0, 1] > 0.99
    assert model.resampled != pytest.approx(plain.empirical, abs=1e-4)


def test_a_model_gives_the_same_paths_in_any_company():
    inflation = planted.inflation(planted.normal(1, 200))
    alone, together = run(inflation, ["M3"]), run(inflation, ["M1", "M3", "M6"])
    assert np.array_equal(alone.models[0].normal, together.models[1].normal)


def test_a_failed_model_has_its_cause_and_the_others_go_on(monkeypatch):
    from arch.univariate import ARX

    fit = ARX.fit
    monkeypatch.setattr(ARX, "fit", lambda self, **k: fit(self, **k | {"options": {"maxiter": 1}}))
    first, failed = run(planted.inflation(planted.normal(1, 200)), ["M1", "M10"]).models
    assert (first.status, failed.status) == ("ok", "failed")
    assert "did not converge (iteration limit" in failed.note


def test_a_run_in_which_every_model_fails_is_an_error():
    with pytest.raises(FitError, match=r"no model could be fitted\. M3: The search for d"):
        run(planted.inflation(planted.normal(1, 300).cumsum().cumsum()), ["M3"])


def test_explosive_tails_are_flagged_and_kept():
    inflation = planted.inflation(planted.garch(3, 800, 0.02, 0.35, 0.64))
    calm, wild = run(inflation, ["M1", "M10"], horizon=120, paths=5000).models
    assert (calm.status, wild.status) == ("ok", "explosive")
    assert len(wild.normal) == 5000
    assert abs(wild.normal - wild.normal.mean()).max() > 10 * wild.normal.std()


AWKWARD = {
    "mostly unchanged": np.where(np.arange(80) % 17 == 0, planted.normal(1, 80), 0),
    "one jump": np.where(np.arange(60) == 30, 5.0, 0),
    "alternating": np.tile([1.0, -1.0], 30),
    "runaway": 1.1 ** np.arange(60) + planted.normal(1, 60),
    "shortest": planted.normal(1, 39),
}


@pytest.mark.parametrize("changes", AWKWARD.values(), ids=AWKWARD)
def test_awkward_series_give_numbers_or_causes(changes):
    for model in run(planted.inflation(changes), MODEL_FORMS, 120, 200).models:
        if model.normal is None:
            assert model.note.endswith(".")
        else:
            assert np.isfinite([model.normal, model.resampled]).all()


def test_quarterly_data_average_four_steps():
    monthly = planted.inflation(planted.normal(1, 400))
    quarterly = replace(monthly, dates=planted.months(401, step=3))
    found = run(quarterly, ["M1"], horizon=4, paths=20_000)
    expected = np.diff(monthly.values).std() * math.sqrt(1 + 9 / 16 + 4 / 16 + 1 / 16)
    assert found.empirical.std() == pytest.approx(expected, rel=0.02)
    assert str(found.last_date) == "2081-01-01"
