"""A backtest of value at risk in disjoint windows (Schlütter, 4.1), in sample or walk-forward."""

import datetime as dt
from dataclasses import dataclass

from xladdin.engine.arrays import Dates, Floats, Ints
from xladdin.engine.backtest import windows
from xladdin.engine.backtest.coverage import Tally
from xladdin.engine.backtest.method import Method
from xladdin.engine.cashflows import CashFlows
from xladdin.engine.history import History
from xladdin.engine.risk.portfolios import LONGEST_FLOW, Portfolios, random_portfolios
from xladdin.engine.work import Work
from xladdin.limits import Limit

VERDICTS = Limit(
    100_000_000,
    "comparisons of a loss with a VaR",
    "Use fewer portfolios, levels or horizons, or a later test_from.",
)
FITS = Limit(1_000, "fits", "Fit less often, such as with refit=monthly.")
PATHS_AT_ONCE = Limit(1_000_000, "paths over all horizons", "Use fewer paths or fewer horizons.")
REVALUATIONS = Limit(
    10**12,
    "discounted cash flows",
    "Add the cash flows up by year, or use fewer paths, longer horizons or a later test_from.",
)


@dataclass(frozen=True, eq=False)
class Holdings:
    """What is tested: the user's cash flows, or else seeded random portfolios."""

    cashflows: CashFlows | None = None
    count: int = 1000
    seed: int = 1
    longest: int = LONGEST_FLOW

    @property
    def size(self) -> int:
        return 1 if self.cashflows else self.count

    def portfolios(self) -> Portfolios:
        if self.cashflows:
            return Portfolios.of_cash_flows(self.cashflows)
        return random_portfolios(self.count, self.seed, self.longest)


@dataclass(frozen=True, eq=False)
class Design:
    method: Method
    holdings: Holdings
    horizons: tuple[int, ...]
    levels: tuple[float, ...]
    paths: int = 5000
    seed: int = 1
    components: int | None = None
    """Test the VaR from the scenarios of so many principal components, not the exact one."""
    refit: windows.Refit | None = None
    """None is in sample: one fit, to the whole history."""
    lookback: int | None = None
    """The steps that a fit looks back; all if None."""
    test_from: dt.date | None = None

    def first_row(self, dates: Dates) -> int:
        if self.test_from:
            return windows.first_row(dates, self.test_from)
        return windows.row_after_months(dates, self.method.training_months) if self.refit else 0


@dataclass(frozen=True, eq=False)
class BacktestRequest:
    history: History
    """In the model's own steps."""
    design: Design

    def __post_init__(self) -> None:
        design, dates = self.design, self.history.dates
        first = design.first_row(dates)
        count = sum(len(windows.window_starts(dates, first, h)) for h in design.horizons)
        VERDICTS.check(count * len(design.levels) * design.holdings.size)
        flows = design.holdings.cashflows
        past = min(design.lookback or len(dates), len(dates))
        scenarios = past if design.method.historical else design.paths
        REVALUATIONS.check(
            count * scenarios * (len(flows.times) if flows else design.holdings.longest)
        )
        if design.method.historical:
            return
        PATHS_AT_ONCE.check(design.paths * len(design.horizons))
        if design.refit:
            FITS.check(len(design.refit.rows(dates, first, len(dates) - 2)))


@dataclass(frozen=True, eq=False)
class Tested:
    """The windows of one horizon."""

    horizon: int
    starts: Dates
    ends: Dates
    tallies: tuple[Tally, ...]
    """For each level, over the portfolios."""
    breached: Ints
    """How many portfolios were breached, shaped (windows, levels)."""
    losses: Floats
    values_at_risk: Floats
    """Of the first portfolio, as the losses are; shaped (windows, levels)."""


@dataclass(frozen=True, eq=False)
class Backtest:
    design: Design
    dates: Dates
    tenors: Floats
    tested: tuple[Tested, ...]
    fitted_from: Dates
    fitted_to: Dates
    values: Floats
    absolute_durations: Floats
    """The portfolios' present values, and those weighted by time, on the last curve."""
    fewest_paths: int
    synthetic: bool
    of_parameters: bool = False
    """Whether the history was one of published Svensson parameters."""


def backtest(request: BacktestRequest, work: Work) -> Backtest:
    from xladdin.engine.backtest.parts import carry_out

    return carry_out(request, work)
