"""Many small portfolios, on which a risk measure can be tried."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xladdin.engine.arrays import Floats, Ints, floats
from xladdin.engine.cashflows import CashFlows

LONGEST_FLOW = 40
_FLOWS = 5


@dataclass(frozen=True, eq=False)
class Portfolios:
    """Portfolio i pays `amounts[i, k]` at `times[slots[i, k]]`."""

    times: Floats
    slots: Ints
    amounts: Floats

    @classmethod
    def of_cash_flows(cls, cashflows: CashFlows) -> "Portfolios":
        slots = np.arange(len(cashflows.times), dtype=np.int64)
        return cls(cashflows.times, slots[None], cashflows.net[None])

    def __len__(self) -> int:
        return len(self.amounts)

    def rows(self, chosen: slice) -> "Portfolios":
        return Portfolios(self.times, self.slots[chosen], self.amounts[chosen])

    @cached_property
    def net(self) -> Floats:
        """Shaped (portfolios, times)."""
        cells = self.slots + len(self.times) * np.arange(len(self))[:, None]
        summed = np.bincount(cells.ravel(), self.amounts.ravel(), len(self) * len(self.times))
        return floats(summed).reshape(len(self), -1)

    def values(self, factors: Floats) -> Floats:
        """For discount factors shaped (..., times): values shaped (..., portfolios)."""
        return floats((factors[..., self.slots] * self.amounts).sum(axis=-1))


def random_portfolios(
    count: int, seed: int | tuple[int, ...], longest: int = LONGEST_FLOW
) -> Portfolios:
    """Five flows, uniform on -1 to 1, at whole years uniform on 1 to `longest` (Schlütter, 4.1).

    A larger count adds portfolios, and keeps the first ones.
    """
    uniform = np.random.Generator(np.random.PCG64(seed)).random((count, 2, _FLOWS))
    slots = (uniform[:, 0] * longest).astype(np.int64)
    return Portfolios(np.arange(1.0, longest + 1), slots, 2 * uniform[:, 1] - 1)
