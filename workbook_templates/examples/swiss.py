"""Examples for the Swiss Solvency Test, on the one-year rate of the paper's table 1."""

from math import exp, expm1

from workbook_templates.examples.example import Call, Data, Example

_RATE, _VOLATILITY = 0.00155, 0.00603
# phi(2.326348) / 0.01, the expected shortfall of a standard normal at 99%.
_SHORTFALL = 2.665214220345808

CURVES = Data(
    "sst_curve_2011",
    "One flat curve, at the one-year rate of the end of 2011",
    lambda: [["Date", "1Y", "10Y"], ["2011-12-31", _RATE, _RATE]],
)
VOLATILITIES = Data(
    "sst_volatilities",
    "Yearly volatilities of two buckets",
    lambda: [["Bucket", "Volatility"], ["1Y", _VOLATILITY], ["2-50Y", 0.0055]],
)
CORRELATIONS = Data("sst_correlations", "Their correlations", lambda: [[1, 0.5], [0.5, 1]])
SENSITIVITIES = Data(
    "sst_sensitivities",
    "The change in capital when the one-year rate moves by 100 bp",
    lambda: [["Bucket", "Up", "Down"], ["1Y", 90, -110]],
)
RUN = Call(
    "ACT_SIMULATE", CURVES, "sst-gaussian", "buckets=1 2-50", None, VOLATILITIES, CORRELATIONS
)

EXAMPLES = (
    Example(
        Call("ACT_SST_CAPITAL", SENSITIVITIES, RUN, None, "valuation=delta"),
        exp(-_RATE) * _SHORTFALL * 60.3,
        "One unit a basis point: 2.6652 × 60.3, discounted for a year",
    ),
    Example(
        Call("ACT_SST_SCENARIOS", RUN),
        expm1(_RATE + 0.01),
        "The first bucket 100 bp up, as an annual rate",
        at=(1, 2),
    ),
    Example(
        Call("ACT_SST_REESTIMATE", SENSITIVITIES, RUN, expm1(_RATE - 0.01), None, "rbc=1000"),
        890,
        "A fall of 100 bp costs the 110 of the column Down",
    ),
    Example(
        Call("ACT_SST_DENSITY", RUN, 1, "show=shortfall at 1%"),
        -0.01452,
        "Eder, Keiler and Pichl, table 1: -145.2 bp, within three Monte Carlo errors of 0.9 bp",
        tolerance=2.7e-4,
    ),
)
