"""Completing curves that are known at a few tenors, out to the last maturity."""

import math
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from xladdin.engine.arrays import Floats, floats, interpolation_weights
from xladdin.engine.curves.curve import WHOLE_YEARS, Curve
from xladdin.engine.curves.wilson import discount_factors_through
from xladdin.errors import InputError


class LongEnd(StrEnum):
    FLAT = "flat"
    LINEAR = "linear"
    SMITH_WILSON = "smith-wilson"


def maturity_grid(tenors: Floats) -> Floats:
    """The tenors and every whole year to the last maturity."""
    return floats(np.union1d(tenors, WHOLE_YEARS))


@dataclass(frozen=True)
class Completion:
    """How zero rates run between and beyond their tenors (Herold and Wirth, section 4).

    flat: linear between tenors, and held beyond the last.
    linear: linear between tenors and on to the UFR at `ufr_maturity`, then held.
    smith-wilson: Smith-Wilson through the tenors, with a fixed alpha.
    """

    long_end: LongEnd = LongEnd.FLAT
    ufr: float | None = None
    alpha: float = 0.1
    ufr_maturity: float = 61.0

    def __post_init__(self) -> None:
        if self.long_end is not LongEnd.FLAT and self.ufr is None:
            raise InputError(
                f"long_end={self.long_end} needs an ultimate forward rate. "
                "Add the option ufr, such as ufr=3.3%."
            )

    def rates(self, tenors: Floats, continuous_rates: Floats, maturities: Floats) -> Floats:
        """Continuous rates at `maturities` for each row of rates at `tenors`."""
        if self.long_end is LongEnd.FLAT or self.ufr is None:
            return continuous_rates @ interpolation_weights(tenors, maturities)
        if self.long_end is LongEnd.LINEAR:
            if self.ufr_maturity <= tenors[-1]:
                raise InputError(
                    f"ufr_maturity ({self.ufr_maturity:g}) must lie beyond the last tenor "
                    f"({tenors[-1]:g} years). Raise it."
                )
            weights = interpolation_weights(np.append(tenors, self.ufr_maturity), maturities)
            return floats(continuous_rates @ weights[:-1] + math.log1p(self.ufr) * weights[-1])
        factors = discount_factors_through(
            tenors, continuous_rates, maturities, self.ufr, self.alpha
        )
        if factors.min() <= 0:
            broken = np.atleast_2d(factors <= 0)
            raise InputError(
                f"Smith-Wilson with alpha {self.alpha:g} gives a negative discount factor for "
                f"{broken.any(axis=1).sum():,} of {len(broken):,} curves, first at "
                f"{maturities[broken.any(axis=0)][0]:g} years: their last forward rate is too far "
                "above the UFR. Raise the option alpha, or use long_end=flat or linear."
            )
        np.log(factors, out=factors)
        factors /= -maturities
        return factors

    def curve(self, tenors: Floats, continuous_rates: Floats) -> Curve:
        grid = maturity_grid(tenors)
        return Curve(grid, self.rates(tenors, continuous_rates, grid))
