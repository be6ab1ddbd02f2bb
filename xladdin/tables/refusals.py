"""Refusals that many readers share."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from xladdin.errors import InputError
from xladdin.tables.numbers import Unit
from xladdin.tables.table import Table
from xladdin.tables.units import unit_named


def refuse_first(table: Table, columns: int | Sequence[int], bad: ArrayLike, wanted: str) -> None:
    """Names the first cell that `bad` marks: by row for one column, else as (rows, columns)."""
    used = np.atleast_1d(columns)
    if (marked := np.flatnonzero(bad)).size:
        row, at = divmod(int(marked[0]), len(used))
        raise table.unreadable(row, int(used[at]), wanted)


def stated_unit(option: Unit | None, *texts: str) -> Unit | None:
    """The unit of the first text that names one, or of the option. They may not disagree."""
    named = next(filter(None, map(unit_named, texts)), None)
    if named and option and named is not option:
        raise InputError(
            f"the header says {named}, but the option unit says {option}. "
            "Remove the option or correct the header."
        )
    return named or option
