"""Examples of inflation models, model risk, the pension function and the policy rate."""

from math import log, sqrt
from statistics import NormalDist

from workbook_templates.examples.example import Call, Data, Example

_NORMAL = NormalDist()


def _uniforms(count: int) -> list[float]:
    """The generator of Park and Miller, which gives the same numbers everywhere."""
    return [pow(48_271, n, 2**31 - 1) / (2**31 - 1) for n in range(2, count + 2)]


_RATES = [round(0.03 + sum(u - 0.5 for u in _uniforms(n + 1)) / 200, 5) for n in range(60)]
INFLATION = Data(
    "inflation_rates",
    "Sixty months of a synthetic inflation rate that follows a random walk",
    lambda: [
        ["Date (synthetic)", "Inflation"],
        *([f"{2020 + n // 12}-{n % 12 + 1:02}-01", rate] for n, rate in enumerate(_RATES)),
    ],
)
VALUATIONS = Data(
    "pension_valuations",
    "Nine values of 100 (1 + I)^10 / (1 + Y)^17",
    lambda: [
        ["Inflation", "Rate", "Liability"],
        *(
            [i, y, 100 * (1 + i) ** 10 / (1 + y) ** 17]
            for i in (0.0, 0.03, 0.06)
            for y in (0.01, 0.03, 0.05)
        ),
    ],
)
SAMPLE = Data(
    "own_sample",
    "Two hundred evenly spaced quantiles of normal inflation: mean 2%, standard deviation 1%",
    lambda: [
        ["Own model"],
        *([0.02 + 0.01 * _NORMAL.inv_cdf((n + 0.5) / 200)] for n in range(200)),
    ],
)
RULE = Data(
    "policy_rule",
    "A rate of 8% that halves its distance to a rising inflation rate in every step",
    lambda: [
        ["Parameter", "Value"],
        *(["rho", 0.5], ["phi0", 0.0], ["phi1", 1.0], ["sigma", 0.01]),
        *(["alpha0", 0.01], ["alpha1", 1.0], ["rate", 0.08], ["inflation", 0.01]),
    ],
)

_QUANTILE = 0.02 + 0.01 * _NORMAL.inv_cdf(189.5 / 200)
_ERROR = sqrt(0.95 * 0.05 / 100) * 0.01 / _NORMAL.pdf(_NORMAL.inv_cdf(0.95))

EXAMPLES = (
    Example(
        Call("ACT_INFLATION_MODELS", INFLATION, "models=M3; paths=200"),
        "inflation-",
        "An id names its kind of run",
    ),
    Example(
        Call("ACT_SPECIFY", INFLATION, "show=differences"),
        1,
        "A random walk has a unit root, so its changes are modelled",
    ),
    Example(
        Call("ACT_PENSION_FIT", VALUATIONS),
        17,
        "The exponent of the rate, with which the valuations were made",
        at=(5, 1),
        tolerance=1e-5,
    ),
    Example(
        Call("ACT_MODEL_RISK", SAMPLE, None, None, "level=0.95; observations=100"),
        1 + _NORMAL.inv_cdf(0.975) * _ERROR / _QUANTILE,
        "Estimation risk: 1 + 1.96 sqrt(0.95 * 0.05 / 100) / (f(q) q), with the normal density f",
        at=(1, 3),
    ),
    Example(
        Call("ACT_POLICY_RATE", RULE, 2),
        log(2 + 6 * (2 - 1)) / log(2),
        "The turning horizon log(a + b (a - 1)) / log(a), with a = 2 and b = 6",
        at=(1, 3),
    ),
)
