"""Inputs with answers that are known on paper, for the tests of every host."""

from math import exp

import pytest

FLOWS = [["Time", "Net"], [1, 100], [2, 100]]
VALUE = pytest.approx(100 / 1.02 + 100 / 1.02**2, rel=1e-14)
VAR = pytest.approx(100 * (exp(-0.02) - exp(-0.03)), rel=1e-12)
"""Of 100 in one year under `history`: the rate rises from 2% to 3%."""
YES, NO = 6, 7
"""VBA's vbYes and vbNo."""


def history(slope=0.01):
    """Parallel moves of +1, -2 and +1 points."""
    rates = enumerate([0.02, 0.03, 0.01, 0.02], 2021)
    return [["Date", "1Y", "10Y"], *([f"{year}-12-31", r, r + slope] for year, r in rates)]
