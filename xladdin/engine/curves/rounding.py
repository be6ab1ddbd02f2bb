"""Rounding as a spreadsheet does it, which is how EIOPA's published rates come about."""

import numpy as np

from xladdin.engine.arrays import Floats, floats

PUBLISHED_DECIMALS = 5


def rounded(rates: Floats, decimals: int | None) -> Floats:
    """Half away from zero. Half of a five-decimal rate is a tie, whatever its binary noise."""
    if decimals is None:
        return rates
    scale = 10.0**decimals
    return floats(np.copysign(np.floor((np.abs(rates) + 1e-14) * scale + 0.5), rates) / scale)
