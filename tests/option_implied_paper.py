"""Prints the comparisons of docs/methods/option-implied-kernel.md.

python -m tests.option_implied_paper [table2] [garch] [sofr] [chains]
"""

import csv
import sys

import numpy as np

import udfs
from tests.surroundings import DATA
from xladdin.engine.history import DAY, MONTH, Frequency, Series
from xladdin.engine.implied import benchmarks
from xladdin.engine.implied.benchmarks import Method
from xladdin.engine.implied.mixture import Factor
from xladdin.engine.solvency.equity import symmetric_adjustment
from xladdin.engine.solvency.regimes import REGIME_2016
from xladdin.engine.work import Inline

INDEX_FILES = {
    "Euro Stoxx 50": ("sx5e_1986_2019.csv", "sx5e_2007_2026.csv"),
    "S&P 500": ("sp500_1950_2015.csv", "sp500_2010_2020.csv"),
}


def index_rows(data, name):
    """The older file, up to the day on which the newer one starts."""
    closes = []
    for file in INDEX_FILES[name]:
        with (data / "indices" / file).open() as lines:
            rows = [{k.lower(): v for k, v in row.items()} for row in csv.DictReader(lines)]
        newer = [[row["date"], float(row["close"])] for row in rows if row["close"] != "null"]
        closes = [row for row in closes if row[0] < newer[0][0]] + newer
    return [["Date", "Index"], *closes]


def month_ends(data, name):
    """The index as known at each of the paper's 168 month-ends."""
    dates, levels = zip(*index_rows(data, name)[1:], strict=True)
    series = Series(np.array(dates, dtype="datetime64[D]"), np.array(levels))
    ends = series.sampled(Frequency.MONTHLY).dates
    ends = ends[(ends >= np.datetime64("2006-01-01")) & (ends < np.datetime64("2020-01-01"))]
    return [series.rows(series.dates <= end) for end in ends]


def fall(series, method):
    sample = benchmarks.sample_for(benchmarks.changes_of(series, Factor.LOG_RETURN, method), method)
    if not method.simulated:
        return -np.expm1(benchmarks.normal_tails(sample, method, 0.995).down)
    request = benchmarks.BenchmarkRequest((sample,), method, 0.995, 10_000, 1)
    return -np.expm1(benchmarks.simulate_benchmark(request, Inline()).tails[0].down)


def falls_on_the_30th(data):
    """The S&P 500's monthly normal falls, from the last close by each 30th and a divisor of 119."""
    dates, levels = zip(*index_rows(data, "S&P 500")[1:], strict=True)
    months = np.arange("1996-01", "2020-01", dtype="datetime64[M]")
    days = np.minimum(
        months.astype("datetime64[D]") + 29 * DAY, (months + MONTH).astype("datetime64[D]") - DAY
    )
    closes = np.array(levels)[np.searchsorted(np.array(dates, days.dtype), days, "right") - 1]
    monthly = Series(days, closes)
    falls = [fall(monthly.rows(days <= day), Method.NORMAL_MONTHLY) for day in days[120:]]
    return 1 - (1 - np.array(falls)) ** np.sqrt(120 / 119)


def standard_shock(series):
    return 0.39 + symmetric_adjustment(series, REGIME_2016.equity).adjustment


def statistics(values):
    """In percent, as in table 2: mean, deviation, least, quartiles, most."""
    percent = 100 * np.array(values)
    return [percent.mean(), percent.std(ddof=1), *np.quantile(percent, [0, 0.25, 0.5, 0.75, 1])]


def _print(*cells):
    print("|", " | ".join(f"{x:.2f}" if isinstance(x, float) else str(x) for x in cells), "|")


def table2():
    for name in INDEX_FILES:
        known = month_ends(DATA, name)
        _print(name, "normal", *statistics([fall(x, Method.NORMAL_MONTHLY) for x in known]))
        _print(name, "39% and adjustment", *statistics([standard_shock(x) for x in known]))
    _print("S&P 500", "normal, on the 30th", *statistics(falls_on_the_30th(DATA)))


def garch():
    for name in INDEX_FILES:
        known = [x.rows(x.dates >= np.datetime64("1987-01-01")) for x in month_ends(DATA, name)]
        for method in (Method.EGARCH, Method.FILTERED):
            _print(name, method, *statistics([fall(x, method) for x in known]))


def _kernel(quotes, history, options):
    run = udfs.call("ACT_FIT_KERNEL", quotes, history, options)
    details = dict(udfs.call("ACT_RUN", run))
    labels = ("Dates used", "Gamma", "Delta", "Variance error without kernel", "Variance error")
    header, *rows = udfs.call("ACT_RUN", run, "show=dates")
    tails = [at for at, label in enumerate(header) if label.startswith(("Down", "Up"))]
    shocks = 100 * np.mean([[row[at] for at in tails] for row in rows], axis=0)
    _print(options, *(f"{details[label]:.4g}" for label in labels), *shocks, details["Warnings"])


def sofr():
    files = (DATA / "swaptions/sofr_1y_smiles_daily.csv", DATA / "us/treasury_zero_daily.csv")
    variations = ("kernel=linear", "window=127", "objective=volatility", "objective=absolute")
    others = ("garch", "normal-daily", "normal-monthly")
    for tenor in (5, 10, 20):
        _kernel(*files, f"tenor={tenor}")
    for variation in (*variations, *(f"benchmark={name}" for name in others)):
        _kernel(*files, f"tenor=10; {variation}")


def chains():
    files = [str(path) for path in sorted((DATA / "equity_options").glob("spx_*"))]
    others = ("garch", "filtered", "normal-daily", "normal-monthly")
    variations = ("objective=volatility", "objective=absolute", "kernel=quadratic")
    for variation in ("", *variations, *(f"benchmark={name}" for name in others)):
        _kernel(files, index_rows(DATA, "S&P 500"), f"start=1987-01-01; {variation}")


if __name__ == "__main__":
    for part in (table2, garch, sofr, chains):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
