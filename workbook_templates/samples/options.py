"""Synthetic option quotes."""

import numpy as np

from xladdin.tables.cells import Rows
from xladdin.tables.writing import columns

_OFFSETS = np.array([-200, -150, -100, -50, -25, 0, 25, 50, 100, 150, 200])
# By tenor: the volatility at the money in bp, its correlation with the rate, and its own volatility.
_SABR = {"5Y": (72, 0.16, 0.66), "10Y": (70, 0.22, 0.64), "20Y": (67, 0.16, 0.66)}


def smiles() -> Rows:
    """Normal volatilities of one-year swaptions, in the shape that the normal SABR model gives."""
    by_tenor = {}
    for tenor, (level, rho, nu) in _SABR.items():
        z = -nu * np.where(_OFFSETS == 0, 1e-4, _OFFSETS) / level
        x = np.log((np.sqrt(1 - 2 * rho * z + z**2) + z - rho) / (1 - rho))
        by_tenor[f"{tenor} (bp)"] = (level * z / x).round(1)
    return columns({"Strike offset (bp, synthetic)": _OFFSETS, **by_tenor})
