"""Examples of option-implied capital, built so that the answer is known beforehand."""

from math import exp, log, sqrt
from statistics import NormalDist

import numpy as np

from workbook_templates.examples.basics import FLOWS
from workbook_templates.examples.example import Call, Data, Example

_NORMAL = NormalDist()
_Z = _NORMAL.inv_cdf(0.995)
_GAMMA, _DAILY_MOVE = 2.0, 0.0125
_QUOTE_DATE = "2025-09-30"


def _planted_chain() -> list[list[object]]:
    """Black prices under a mixture that gamma takes to the daily series' own variance.

    The real-world states have the variance 252 × 0.0125² together. Undoing the kernel lowers each
    mean by gamma σ², and scales each weight by exp(-gamma m + gamma² σ² / 2).
    """
    variance = 252 * _DAILY_MOVE**2
    calm = (variance - 0.2 * 0.3**2 - 0.8 * 0.2 * 0.25**2) / 0.8
    real = [(0.8, 0.1, calm), (0.2, -0.15, 0.3**2)]
    odds = [weight * exp(-_GAMMA * m + _GAMMA**2 * v / 2) for weight, m, v in real]
    states = [(o / sum(odds), m - _GAMMA * v, v) for o, (_, m, v) in zip(odds, real, strict=True)]
    forward = sum(weight * 100 * exp(m + v / 2) for weight, m, v in states)
    rows: list[list[object]] = [["Date", "Expiry", "Strike", "Call", "Put"]]
    for strike in range(50, 150, 10):
        call = 0.0
        for weight, m, v in states:
            d = (m - log(strike / 100)) / sqrt(v)
            grown = 100 * exp(m + v / 2) * _NORMAL.cdf(d + sqrt(v))
            call += weight * (grown - strike * _NORMAL.cdf(d))
        rows.append([_QUOTE_DATE, 1, strike, call, call + strike - forward])
    return rows


def _seesaw() -> list[list[object]]:
    dates = np.busday_offset(_QUOTE_DATE, np.arange(-252, 1), "backward").astype(str).tolist()
    rows = [[date, 100 * exp(_DAILY_MOVE * (day % 2))] for day, date in enumerate(dates)]
    return [["Date", "Index"], *rows]


SMILE = Data(
    "flat_smile",
    "A normal volatility of 80 bp at every strike, for a swap of ten years",
    lambda: [["Offset (bp)", "10Y (bp)"], *([offset, 80] for offset in range(-200, 201, 50))],
)
MIXTURE = Data(
    "one_normal",
    "A single normal distribution of a log return",
    lambda: [["Weight", "Mean (log return)", "Volatility"], [1, 0.01, 0.2]],
)
SHOCKS = Data(
    "own_shocks",
    "One point down and one up, at one and at ten years",
    lambda: [["Tenor", "Down", "Up"], [1, -0.01, 0.01], [10, -0.01, 0.01]],
)
FLAT_CHAIN = Data(
    "flat_chain",
    "One-year options on an index at 100, all at a volatility of 20%",
    lambda: [
        ["Expiry", "Strike", "Volatility", "Forward", "Spot"],
        *([1, strike, 0.2, 100, 100] for strike in range(55, 150, 10)),
    ],
)
PLANTED_CHAIN = Data(
    "planted_chain", "Prices of one-year options, made with a gamma of 2", _planted_chain
)
SEESAW = Data("seesaw", "An index whose log moves by 1.25% each day, up and down in turn", _seesaw)

EXAMPLES = (
    Example(
        Call("ACT_FIT_SWAPTIONS", SMILE, 0.03, 10, "pricing=approximate; show=up"),
        _Z * 0.008,
        "A flat smile is a normal distribution: 2.576 × 80 bp",
        tolerance=1e-6,
    ),
    Example(
        Call("ACT_IMPLIED_SHOCKS", SMILE, 0.03, "pricing=approximate; gamma=25"),
        (25 * 0.008 - _Z) * 0.008,
        "Gamma moves a normal mean by gamma σ²: 25 × 0.008² - 2.576 × 0.008",
        at=(1, 1),
        tolerance=1e-6,
    ),
    Example(Call("ACT_REAL_WORLD", MIXTURE, 2), 0.09, "0.01 + 2 × 0.2²", at=(1, 1)),
    Example(Call("ACT_MIXTURE_QUANTILE", MIXTURE, 0.005), 0.01 - _Z * 0.2, "0.01 - 2.576 × 0.2"),
    Example(
        Call("ACT_IMPLIED_SCR", FLOWS, 0.02, SHOCKS),
        100 * (1.02**-1 - 1.02**-10) - 100 * (1.01**-1 - 1.01**-10),
        "The value at 2% less that at 1%",
    ),
    Example(
        Call("ACT_FIT_OPTIONS", FLAT_CHAIN, 1, "show=standard deviation"),
        0.2,
        "A flat smile is Black and Scholes's normal distribution",
        tolerance=1e-5,
    ),
    Example(
        Call("ACT_IMPLIED_EQUITY", FLAT_CHAIN, 2),
        1 - exp(1.5 * 0.2**2 - _Z * 0.2),
        "1 - exp((2 - 1/2) × 0.2² - 2.576 × 0.2)",
        tolerance=1e-5,
    ),
    Example(
        Call("ACT_BENCHMARK_SHOCKS", SEESAW, "normal-daily"),
        exp(-_Z * sqrt(252) * _DAILY_MOVE) - 1,
        "exp(-2.576 × √252 × 0.0125) - 1",
        at=(1, 0),
    ),
    Example(
        Call(
            "ACT_RUN",
            Call("ACT_FIT_KERNEL", PLANTED_CHAIN, SEESAW, "benchmark=normal-daily; states=2"),
            "show=gamma",
        ),
        _GAMMA,
        "The gamma that the prices were made with",
        tolerance=1e-3,
    ),
    Example(
        Call("ACT_FIT_KERNEL", PLANTED_CHAIN, SEESAW, "benchmark=normal-daily; states=2"),
        "kernel-",
        "An id starts with its kind of run",
    ),
)
