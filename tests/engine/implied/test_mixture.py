import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from xladdin.engine.arrays import floats
from xladdin.engine.implied import volatility
from xladdin.engine.implied.matching import Objective, match_variances
from xladdin.engine.implied.mixture import Factor, Kernel, Mixture
from xladdin.errors import InputError

RATES = Mixture(floats([0.8, 0.2]), floats([0.001, -0.005]), floats([0.005, 0.015]))
INDEX = Mixture(floats([0.7, 0.25, 0.05]), floats([0.1, -0.1, -0.7]), floats([0.08, 0.2, 0.5]))


@pytest.mark.parametrize(
    ("mixture", "gamma", "delta"),
    [(RATES, 30, -2000), (RATES, -40, 1200), (INDEX, 1.8, 0), (INDEX, 3, 0.8), (INDEX, 0, -2)],
)
def test_the_change_of_measure_agrees_with_numerical_integration(mixture, gamma, delta):
    def tilted(x):
        own = stats.norm.pdf(x, mixture.means, mixture.volatilities) @ mixture.weights
        return own * np.exp(gamma * x + delta * x * x)

    reach = 20 * mixture.volatilities.max()
    area = integrate.quad(tilted, -reach, reach, points=mixture.means, epsabs=1e-13)[0]
    real = mixture.real_world(Kernel(gamma, delta))
    points = np.linspace(-4, 4, 9) * mixture.deviation
    assert real.density(points) == pytest.approx([tilted(x) / area for x in points], rel=1e-9)
    tail = integrate.quad(tilted, -reach, real.quantile(0.005), epsabs=1e-13)[0] / area
    assert tail == pytest.approx(0.005, rel=1e-9)


@given(st.floats(1e-12, 1 - 1e-12))
def test_a_quantile_leaves_its_probability_on_each_side(probability):
    states = stats.norm(INDEX.means, INDEX.volatilities)
    quantile = INDEX.quantile(probability)
    assert states.cdf(quantile) @ INDEX.weights == pytest.approx(probability, rel=1e-9, abs=0)
    assert states.sf(quantile) @ INDEX.weights == pytest.approx(1 - probability, rel=1e-9, abs=0)


def test_a_delta_without_a_finite_density_is_refused_with_its_ceiling():
    with pytest.raises(InputError, match=r"below 2222\.22"):
        RATES.real_world(Kernel(0, 2223))


def test_a_rate_kernel_on_an_index_is_refused():
    index = Mixture(INDEX.weights, INDEX.means, INDEX.volatilities, Factor.LOG_RETURN)
    with pytest.raises(InputError, match="fitted for a log return"):
        index.real_world(Kernel(-30))


@given(st.floats(0, 12), st.floats(0.002, 2), st.floats(0.05, 5))
def test_prices_follow_the_textbook_and_give_their_volatility_back(score, deviation, guess):
    distances, deviations = floats([score * deviation]), floats([deviation])
    tail, half = stats.norm.sf, deviation / 2
    textbook = {
        volatility.bachelier: deviation * (stats.norm.pdf(score) - score * tail(score)),
        volatility.black: np.exp(-score * half) * tail(score - half)
        - np.exp(score * half) * tail(score + half),
    }
    for model, price in textbook.items():
        prices = volatility.prices_of(model, distances, deviations)
        assert prices[0] == pytest.approx(price, rel=1e-7, abs=0)
        found, _ = volatility.deviations_of(model, distances, prices, deviations * guess)
        assert found[0] == pytest.approx(deviation, rel=1e-9)


def _days(base, count):
    random = np.random.default_rng(4)
    for _ in range(count):
        weights = base.weights * random.uniform(0.6, 1.4, len(base.weights))
        means = base.means + random.normal(0, 0.3 * base.deviation, len(base.weights))
        yield Mixture(weights / weights.sum(), means, base.volatilities * random.uniform(0.7, 1.2))


@pytest.mark.parametrize("objective", Objective)
@pytest.mark.parametrize(
    ("base", "gamma", "delta"), [(RATES, 25, -1500), (RATES, -30, 600), (INDEX, 1.8, 0)]
)
def test_planted_gamma_and_delta_are_recovered(base, gamma, delta, objective):
    mixtures = list(_days(base, 40))
    points = np.linspace(-15, 15, 6001) * base.volatilities.max()
    variances = []
    for mixture in mixtures:
        weights = mixture.density(points) * np.exp(gamma * points + delta * points**2)
        variances.append(np.cov(points, aweights=weights, ddof=0))
    match = match_variances(mixtures, floats(variances), bool(delta), objective)
    assert (match.kernel.gamma, match.kernel.delta) == pytest.approx((gamma, delta), rel=1e-5)
    assert match.error < 1e-6 < 0.1 < match.error_before


@pytest.mark.parametrize(
    ("objective", "error"),
    [
        (Objective.VARIANCE, lambda implied, target: implied / target - 1),
        (Objective.VOLATILITY, lambda implied, target: np.sqrt(implied / target) - 1),
        (Objective.ABSOLUTE, lambda implied, target: implied - target),
    ],
)
def test_each_objective_is_the_one_minimised(objective, error):
    mixtures, targets = list(_days(INDEX, 8)), np.linspace(0.015, 0.05, 8)

    def cost(gamma):
        implied = floats([each.real_world(Kernel(gamma)).deviation ** 2 for each in mixtures])
        return (error(implied, targets) ** 2).sum()

    gamma = match_variances(mixtures, targets, False, objective).kernel.gamma
    assert cost(gamma) < min(cost(gamma - 0.01), cost(gamma + 0.01))
