"""Prints tables 7 and 8 of docs/methods/scenarios.md at full size.

python -m tests.dynamic_paper
"""

import numpy as np

from tests.surroundings import DATA
from udfs import call

TENORS = "tenors=1Y 5Y 10Y 20Y 30Y"


def simulate(data, year, paths, options=""):
    options = f"end={year}-12-31; horizon=270; paths={paths}; {options}"
    return call("ACT_SIMULATE", data / "ecb/aaa_spot_daily.csv", "exp-ar", options)


def as_in_the_paper(data, year):
    rows = (data / "ecb/svensson_parameters_daily.csv").read_text().splitlines()
    lambdas = " ".join([row for row in rows if row.startswith(str(year))][-1].split(",")[-2:])
    return f"{TENORS}; lambdas={lambdas}; svensson_fit=least-squares; svensson_end=40"


def shown(run, options):
    return call("ACT_PCA_SCENARIOS", run, None, options)[1:]


if __name__ == "__main__":
    print(np.round(100 * np.array(shown(simulate(DATA, 2016, 30_000), "show=shocks"))[:, 1:].T, 2))
    for year in range(2016, 2011, -1):
        paper = as_in_the_paper(DATA, year)
        for label, paths, options, asked in (
            ("the paper's completion", 30_000, paper, "method=tuned; portfolios=100000"),
            ("the paper's completion", 300_000, paper, "portfolios=10000"),
            ("the default completion", 30_000, "", "method=tuned; portfolios=10000"),
        ):
            rows = shown(simulate(DATA, year, paths, options), f"{asked}; show=errors")
            errors = ", ".join(f"{row[0]} {row[1]}: {row[2]:.4f}" for row in rows)
            print(f"{year}, {label}, {paths:,} paths: {errors}", flush=True)
