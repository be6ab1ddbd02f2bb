"""Backtests small enough to follow on paper."""

from math import exp

from workbook_templates.examples.basics import FLOWS
from workbook_templates.examples.example import Call, Data, Example

HISTORY = Data(
    "falling_year_ends",
    "Six year-ends, on which a flat curve moves by -1, +1, -0.5, -2 and +1 points",
    lambda: [
        ["Date", "1Y", "10Y"],
        *(
            [f"{year}-12-31", rate, rate]
            for year, rate in enumerate((0.04, 0.03, 0.04, 0.035, 0.015, 0.025), 2019)
        ),
    ],
)
WALK = Call("ACT_BACKTEST", HISTORY, "historical", "refit=1; levels=0.995", FLOWS)
REVIEW = Call("ACT_BACKTEST", HISTORY, "review", "methods=2016 historical", FLOWS)

EXAMPLES = (
    Example(WALK, "backtest-", "An id starts with the kind of its run"),
    Example(
        Call("ACT_RUN", WALK, "show=hit rate"),
        1 / 3,
        "Of 2022, 2023 and 2024, only 2023 brought a larger fall than any year before it",
    ),
    Example(
        Call("ACT_RUN", REVIEW, "show=capital by year"),
        100 * (exp(-0.035) - exp(-0.35)) - 100 * (exp(-0.025) - exp(-0.25)),
        "The historical capital for 2023: the loss if 3.5% falls by the worst point so far",
        at=(2, 3),
    ),
)
