"""Examples of the regulator's curves and the standard formula."""

from math import exp, expm1, log, sqrt

from workbook_templates.examples.basics import CURVE, FLOWS
from workbook_templates.examples.example import Call, Data, Example

# EIOPA's example of May 2026 starts from these, which are the euro's swap rates at the end of 2025.
_TENORS = (*range(1, 14), 15, 20)
_PAR_RATES = (
    *(0.02176, 0.022621, 0.023795, 0.0248, 0.02569, 0.02651, 0.02732, 0.028),
    *(0.028631, 0.02927, 0.02979, 0.03027, 0.030779, 0.03143, 0.03233),
)
SWAPS = Data(
    "euro_swaps",
    "The euro's par swap rates at the end of 2025",
    lambda: [["Maturity", "Par rate"], *map(list, zip(_TENORS, _PAR_RATES, strict=True))],
)
SPOT_SHEET = Data(
    "eiopa_sheet",
    "A synthetic corner of EIOPA's sheet RFR_spot_no_VA; the path of the file serves as well",
    lambda: [
        ["Synthetic", "Euro", "Switzerland"],
        ["Identifier", "EUR_31_12_2025", "CH_31_12_2025"],
        *(["Coupon_freq", 1, 1], ["LLP", 20, 10], ["Convergence", 40, 50], ["UFR", 3.3, 2.3]),
        *(["alpha", 0.1, 0.1], ["CRA", 10, 0], ["VA", None, None]),
        *([1, 0.02, 0.001], [2, 0.021, 0.002]),
    ],
)
PARAMETERS = Data(
    "svensson_parameters",
    "A level of 3%, and a slope of -2% that fades with a lambda of 2 years",
    lambda: [
        ["Parameter", "Value"],
        *(["Beta0", 0.03], ["Beta1", -0.02], ["Beta2", 0], ["Lambda1", 2]),
    ],
)
INDEX = Data(
    "equity_index",
    "An index that stands at 100 for 35 month-ends, and then at 136",
    lambda: [
        ["Date", "Level"],
        *([f"{2022 + m // 12}-{m % 12 + 1:02}-28", 136 if m == 47 else 100] for m in range(11, 48)),
    ],
)
HOLDINGS = Data(
    "equity_holdings",
    "Listed equity, and a strategic holding that is not listed",
    lambda: [["Class", "Value"], ["Type 1", 100], ["Strategic type 2", 50]],
)
CHARGES = Data(
    "market_charges",
    "Two of the six market charges",
    lambda: [["Risk", "Charge"], ["Interest", 100], ["Spread", 50]],
)
PROJECTION = Data(
    "projected_scr",
    "An SCR that runs off in two years",
    lambda: [["Year", "SCR"], [0, 100], [1, 50]],
)

_FORWARD_GAP = (log(1.03) - log(1.033)) * (1 - exp(-0.11 * 40)) / 0.11
_DOWN = 100 * (1 / 1.02 - 1.03**-10) - 100 * (1 / 1.005 - 1.0207**-10)

EXAMPLES = (
    Example(Call("ACT_EIOPA_CURVE", SPOT_SHEET, "CHF"), 0.002, "The Swiss column", at=(2, 1)),
    Example(
        Call("ACT_SMITH_WILSON", SWAPS, 0.033, None, "instrument=swap; cra=10bp; show=alpha"),
        0.073632,
        "EIOPA's alpha for the euro on 31 December 2025",
    ),
    Example(
        Call("ACT_FSP_CURVE", 0.03, 0.033),
        expm1((20 * log(1.03) + 40 * log(1.033) + _FORWARD_GAP) / 60),
        "At 60 years: 20 years at 3%, then forwards that close on 3.3% at a speed of 11%",
        at=(60, 1),
    ),
    Example(
        Call("ACT_SVENSSON", PARAMETERS, 2),
        expm1(0.03 - 0.02 * (1 - exp(-1))),
        "exp(3% - 2% (1 - exp(-1))) - 1",
        at=(1, 1),
    ),
    Example(
        Call("ACT_FIT_CURVE", Call("ACT_SVENSSON", PARAMETERS, "1 2 5 10 30"), "nelson-siegel"),
        0.03,
        "The level from which the rates were made",
        at=(1, 1),
        tolerance=1e-6,  # The fit is flat in lambda where the hump's beta is zero.
    ),
    Example(Call("ACT_STRESS", CURVE, "down", 2016), 0.0207, "3% less 31% of it", at=(10, 1)),
    Example(
        Call("ACT_STRESS", 0.03, "up", 2027, "ufr=3.3%"),
        0.0495,
        "3% and 30% of it, plus 1.05 points",
        at=(10, 1),
    ),
    Example(
        Call("ACT_SCR_INTEREST", FLOWS, CURVE, 2016),
        _DOWN,
        "The loss when 2% and 3% fall to 0.5% and 2.07%",
    ),
    Example(
        Call("ACT_SYMMETRIC_ADJUSTMENT", INDEX, 2027),
        0.13,
        "0.5 (136 / 101 - 1 - 8%) is 13.3%, and the corridor ends at 13%",
    ),
    Example(
        Call("ACT_SCR_EQUITY", HOLDINGS, 0.05, 2016),
        sqrt(44**2 + 1.5 * 44 * 11 + 11**2),
        "Losses of 44 and 11, with a correlation of 0.75",
    ),
    Example(
        Call("ACT_SCR_MARKET", CHARGES, "down", 2027),
        sqrt(100**2 + 0.5 * 100 * 50 + 50**2),
        "100 and 50, with a correlation of 0.25",
    ),
    Example(
        Call("ACT_RISK_MARGIN", PROJECTION, 0.03, 2027),
        0.0475 * (100 / 1.03 + 0.96 * 50 / 1.03**2),
        "4.75% (100 / 1.03 + 0.96 x 50 / 1.03^2)",
    ),
)
