"""Histories of curves and single series, in and out."""

import datetime as dt
import re
from dataclasses import dataclass
from typing import Annotated, TypeVar

import numpy as np

from xladdin import limits
from xladdin.engine.arrays import Dates, Floats, floats
from xladdin.engine.curves.curve import Compounding
from xladdin.engine.curves.svensson import svensson_rates
from xladdin.engine.history import History, Series, SvenssonHistory, frequency_of
from xladdin.errors import InputError
from xladdin.tables.cells import Cell, Rows, shown
from xladdin.tables.curves import RateOptions
from xladdin.tables.grid import Grid
from xladdin.tables.layout import is_date, keyed_table
from xladdin.tables.numbers import Unit, tenor_label, years
from xladdin.tables.scalars import Tenor
from xladdin.tables.spelling import SpellingOptions
from xladdin.tables.table import Table, is_missing
from xladdin.tables.units import compounding_of, read_rates
from xladdin.tables.writing import columns, corner

Dated = TypeVar("Dated", History, Series)

_SVENSSON_TENORS = (1.0, 2.0, 3.0, 5.0, 7.0, 10.0, 15.0, 20.0, 25.0, 30.0)
_SVENSSON_HEADERS = (
    *(rf"^b(eta)? ?{n}" for n in range(4)),
    *(rf"^(t|tau|lambda) ?{n}" for n in (1, 2)),
)


@dataclass(frozen=True)
class SeriesOptions(SpellingOptions):
    start: Annotated[dt.date | None, "First date to use"] = None
    end: Annotated[dt.date | None, "Last date to use"] = None


@dataclass(frozen=True)
class RateSeriesOptions(SeriesOptions, RateOptions):
    pass


@dataclass(frozen=True)
class HistoryOptions(RateSeriesOptions):
    tenors: Annotated[tuple[Tenor, ...] | None, "The tenors to use, such as 1Y 5Y 10Y"] = None
    compounding: Annotated[
        Compounding | None, "How the rates compound; continuous unless the publisher is known"
    ] = None


def read_history(grid: Grid, options: HistoryOptions) -> History:
    table = keyed_table(grid, is_date, numbers_in_header=True)
    compounding = compounding_of(table, 0, options.compounding, Compounding.CONTINUOUS)
    parameters = [column for words in _SVENSSON_HEADERS if (column := table.find(words))]
    if len(parameters) == len(_SVENSSON_HEADERS):
        history = _from_parameters(table, parameters, compounding, options)
    else:
        history = _from_rates(table, compounding, options)
    grid.notes["Tenors"] = " ".join(map(tenor_label, history.tenors))
    return _window(grid, history, options)


def read_series(grid: Grid, options: SeriesOptions) -> Series:
    """Levels of an index."""
    table, column = _one_column(grid)
    table, dates = _observed(table, [column], options)
    return _window(
        grid,
        Series(dates, table.numbers([column], options.decimal)[:, 0], table.grid.synthetic),
        options,
    )


def read_rate_series(grid: Grid, options: RateSeriesOptions) -> Series:
    """One rate, as decimals."""
    table, column = _one_column(grid)
    table, dates = _observed(table, [column], options)
    return _window(
        grid,
        Series(dates, read_rates(table, [column], options.unit)[:, 0], table.grid.synthetic),
        options,
    )


def history_rows(history: History) -> Rows:
    first = corner("Date", history.rates, "synthetic" if history.synthetic else "")
    rates = {tenor_label(t): history.rates[:, at] for at, t in enumerate(history.tenors)}
    return columns({first: history.dates, **rates})


def _one_column(grid: Grid) -> tuple[Table, int]:
    table = keyed_table(grid, is_date)
    column = 1 if table.width == 2 else table.find(r"^close$") or table.find(r"^(value|rate)$")
    if not column:
        raise InputError("one series is needed. Select only the dates and their values.")
    return table, column


def _tenor(header: Cell) -> float | None:
    if isinstance(header, str):
        header = re.sub(r"^SVENY| ?[(\[].*[)\]]$| ?(in )?(%|bp)$", "", header)
    tenor = years(header)
    return tenor if tenor and 0 < tenor <= 1000 else None


def _from_rates(table: Table, compounding: Compounding, options: HistoryOptions) -> History:
    by_tenor: dict[float, int] = {}
    for column, header in enumerate(table.header[1:], 1):
        if (tenor := _tenor(header)) is None or tenor in by_tenor:
            raise InputError(
                f"the header of column {column + 1} is {shown(header)}, but each column needs a "
                "tenor of its own, such as 6M or 10Y. Correct the header."
            )
        by_tenor[tenor] = column
    if not by_tenor:
        raise InputError("there are dates but no rates. Select the whole table.")
    tenors = floats(sorted(by_tenor))
    if options.tenors:
        tenors = (
            History(np.zeros(1, "datetime64[D]"), tenors, tenors[None])
            .at_tenors(floats(options.tenors))
            .tenors
        )
    limits.TENORS.check(len(tenors))
    used = [by_tenor[tenor] for tenor in tenors]
    table, dates = _observed(table, used, options)
    if compounding is Compounding.DISCOUNT:
        quotes = table.numbers(used, options.decimal)
    else:
        quotes = read_rates(table, used, options.unit)
    return History(
        dates, tenors, compounding.to_continuous(quotes, tenors), synthetic=table.grid.synthetic
    )


def _from_parameters(
    table: Table, used: list[int], compounding: Compounding, options: HistoryOptions
) -> History:
    table, dates = _observed(table, used, options)
    parameters = floats([[number.small() for number in table.spellings(c)] for c in used]).T
    if (bad := np.argwhere(parameters[:, 4:] <= 0)).size:
        raise table.unreadable(int(bad[0, 0]), used[4 + bad[0, 1]], "a lambda above zero")
    unit = options.unit or (
        Unit.PERCENT if np.median(abs(parameters[:, 0])) > 0.25 else Unit.DECIMAL
    )
    table.grid.notes["Unit"] = f"Svensson parameters, betas in {unit}"
    parameters[:, :4] /= unit.per_one
    tenors: Floats = np.unique(options.tenors or _SVENSSON_TENORS)
    rates = compounding.to_continuous(svensson_rates(tenors, parameters), tenors)
    return History(
        dates, tenors, rates, SvenssonHistory(parameters, compounding), table.grid.synthetic
    )


def _observed(table: Table, used: list[int], options: SeriesOptions) -> tuple[Table, Dates]:
    """The rows that have values, oldest first, each date once."""
    values = list(zip(*(table.cells(column) for column in used), strict=True))
    dates = table.dates(0, options.date_order)
    kept: list[int] = []
    for row in map(int, np.argsort(dates, kind="stable")):
        if all(map(is_missing, values[row])):
            continue
        if not kept or dates[row] != dates[kept[-1]]:
            kept.append(row)
        elif values[row] != values[kept[-1]]:
            raise table.error(row, 0, f"repeats the date {dates[row]} with other values. Keep one.")
    if not kept:
        raise InputError("no date has a value. Check the table.")
    if len(kept) < len(table):
        table.grid.notes["Empty or repeated dates left out"] = len(table) - len(kept)
    return table.keep(kept), dates[kept]


def _window(grid: Grid, dated: Dated, options: SeriesOptions) -> Dated:
    first, last = dated.dates[0], dated.dates[-1]
    start, end = np.datetime64(options.start or first), np.datetime64(options.end or last)
    inside = (dated.dates >= start) & (dated.dates <= end)
    if not inside.any():
        raise InputError(
            f"the dates run from {first} to {last}, and none lies between start and end. "
            "Change those options."
        )
    chosen = dated.rows(inside)
    grid.notes["Rows used"] = len(chosen.dates)
    grid.notes["Dates"] = f"{chosen.dates[0]} to {chosen.dates[-1]}"
    if len(chosen.dates) > 1:
        grid.notes["Frequency"] = frequency_of(chosen.dates).value
    return chosen
