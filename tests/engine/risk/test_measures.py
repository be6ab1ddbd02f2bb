import numpy as np
import pytest
from scipy import stats

from xladdin.engine.risk import measures


@pytest.mark.parametrize(
    ("count", "level", "rank"),
    [(200, 0.995, 199), (201, 0.995, 200), (30_000, 0.995, 29_850), (100, 0.07, 7)],
)
def test_var_is_the_lower_quantile(count, level, rank):
    losses = np.random.default_rng(1).permutation(count) + 1.0
    assert measures.value_at_risk(losses, level) == rank


def test_expected_shortfall_splits_the_path_on_the_edge():
    assert measures.expected_shortfall(np.arange(1.0, 11), 0.75) == pytest.approx(
        (10 + 9 + 8 / 2) / 2.5
    )


def test_monte_carlo_errors_match_the_spread_of_repeated_samples():
    samples = np.random.default_rng(2).standard_normal((1600, 5000))
    for measure, error in [
        (measures.value_at_risk, measures.value_at_risk_error),
        (measures.expected_shortfall, measures.expected_shortfall_error),
    ]:
        spread = np.std([measure(sample, 0.99) for sample in samples])
        # A deviation from 1,600 samples is itself uncertain by 1.8%.
        assert np.mean([error(sample, 0.99) for sample in samples]) == pytest.approx(
            spread, rel=0.06
        )
    shortfall = stats.norm.pdf(stats.norm.ppf(0.99)) / 0.01
    assert measures.expected_shortfall(samples.ravel(), 0.99) == pytest.approx(shortfall, abs=0.01)


def test_a_shortfall_that_one_path_makes_is_recognised():
    losses = np.random.default_rng(3).standard_normal(10_000)
    assert not measures.rests_on_one_path(losses, 0.99)
    losses[0] = 1000
    assert measures.rests_on_one_path(losses, 0.99)
    assert not measures.rests_on_one_path(losses[:100], 0.99)
