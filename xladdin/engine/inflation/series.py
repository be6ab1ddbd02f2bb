"""From a price index to the year-on-year inflation rate, on an unbroken run of periods."""

import datetime as dt
from dataclasses import replace

import numpy as np

from xladdin.engine.arrays import Dates, Floats, Ints, floats
from xladdin.engine.history import Frequency, Series, frequency_of, steps_per_year
from xladdin.errors import InputError
from xladdin.limits import Limit

OBSERVATIONS = Limit(5_000, "observations", "Use the options start and end.")
FEWEST_OBSERVATIONS = 40


def is_periodic(dates: Dates) -> bool:
    """Whether the dates are months, quarters or years."""
    return len(dates) > 1 and frequency_of(dates) not in (Frequency.DAILY, Frequency.WEEKLY)


def _months(dates: Dates) -> Ints:
    return dates.astype("datetime64[M]").astype(np.int64)


def period_after(dates: Dates, steps: int) -> dt.date:
    """The first day of the month that lies so many periods after the last date."""
    year, month = divmod(int(_months(dates)[-1]) + steps * 12 // steps_per_year(dates), 12)
    return dt.date(min(1970 + year, dt.MAXYEAR), month + 1, 1)


def looks_like_index(series: Series) -> bool:
    """An index is positive, and rises in nearly every year or else creeps along at a high level."""
    year = steps_per_year(series.dates)
    if series.values.min() <= 0 or series.values.max() < 1 or len(series.values) < year + 3:
        return False
    logs = np.log(series.values)
    growth = logs[year:] - logs[:-year]
    creeps = np.median(series.values) > 25 and np.median(abs(growth)) < 0.1
    return bool(np.mean(growth > 0) >= 0.85 or (creeps and np.diff(logs).std() < logs.std() / 2))


def rises_steadily(index: Series) -> bool:
    """Whether it moves by under 2% in most months. A rate that climbs for years is rougher."""
    steps = np.diff(np.log(index.values))
    return bool(np.median(abs(steps)) * steps_per_year(index.dates) < 0.24)


def unbroken(series: Series, interpolate: bool) -> Series:
    """The series with one value in every period; missing ones lie on a straight line if asked."""
    if not is_periodic(series.dates):
        raise InputError(
            "monthly, quarterly or yearly values are needed. Give one for each period."
        )
    months, step = _months(series.dates), max(1, 12 // steps_per_year(series.dates))
    strides = np.diff(months)
    if (odd := np.flatnonzero((strides == 0) | (strides % step > 0))).size:
        raise InputError(
            f"{series.dates[odd[0]]} and {series.dates[odd[0] + 1]} are not a whole number of "
            f"{frequency_of(series.dates)} steps apart. Give one value for each period."
        )
    if not (gaps := np.flatnonzero(strides > step)).size:
        return series
    widest = gaps[strides[gaps].argmax()]
    short = strides[widest] <= 4 * step
    if not (interpolate and short):
        raise InputError(
            f"there is no value between {series.dates[widest]} and {series.dates[widest + 1]}. "
            "Fill the gap, or leave it out with start or end"
            + (", or add the option gaps=interpolate." if short else ".")
        )
    every = np.arange(months[0], months[-1] + 1, step)
    dates = every.astype("datetime64[M]").astype("datetime64[D]")
    dates[(months - months[0]) // step] = series.dates
    return replace(series, dates=dates, values=floats(np.interp(every, months, series.values)))


def with_year_before(index: Series, start: dt.date | None) -> Series:
    """The part of an index that gives the inflation rates from `start` on."""
    if start is None or not (used := index.dates >= np.datetime64(start)).any():
        return index
    return index.rows(_months(index.dates) >= _months(index.dates[used])[0] - 12)


def year_on_year(index: Series, logarithmic: bool = True) -> Series:
    year = steps_per_year(index.dates)
    if (bad := np.flatnonzero(index.values <= 0)).size:
        raise InputError(
            f"the value of {index.dates[bad[0]]} is {index.values[bad[0]]:g}, but a price index "
            "is above zero. Correct it, or use kind=rate."
        )
    check_length(len(index.values) - year)
    logs = np.log(index.values)
    steps = np.diff(logs)
    worst = int(abs(steps).argmax())
    if abs(steps[worst]) > max(0.25, 8 * np.quantile(abs(steps), 0.95)):
        raise InputError(
            f"the index jumps from {index.values[worst]:g} to {index.values[worst + 1]:g} on "
            f"{index.dates[worst + 1]}. Correct the value, or link the series if its base changed."
        )
    rates = logs[year:] - logs[:-year]
    return replace(
        index, dates=index.dates[year:], values=rates if logarithmic else np.expm1(rates)
    )


def check_length(count: int) -> None:
    OBSERVATIONS.check(count)
    if count < FEWEST_OBSERVATIONS:
        raise InputError(
            f"{max(count, 0)} observations are too few: {FEWEST_OBSERVATIONS} are needed, after "
            "the first year of an index. Give a longer series, or widen start and end."
        )


def check_modellable(values: Floats) -> None:
    check_length(len(values))
    size = float(abs(values).max())
    if size and not 1e-30 < size < 1e30:
        raise InputError(f"the values reach {size:.3g}, which is out of range. Check their unit.")
    if np.diff(values).std() <= 1e-9 * max(size, 1e-3 * (size < 1e-12)):
        raise InputError(
            "the series is constant or a straight line, so there is nothing to model. "
            "Check that the right column is selected."
        )
