"""How many steps of a history make a year."""

import numpy as np

from xladdin.engine.arrays import Dates
from xladdin.engine.history import Frequency, day_numbers, frequency_of, steps_per_year

# Holidays and an unfinished last period move the count by less; four-weekly dates move it by 9%.
_NEAR = 0.05


def steps_in_a_year(dates: Dates) -> int:
    """Counted where the dates keep no usual frequency: fortnightly ones are not twelve a year."""
    usual = steps_per_year(dates)
    if frequency_of(dates) is Frequency.DAILY:
        return usual
    days = np.diff(day_numbers(dates))
    counted = 365.25 / float(days[days <= 1.5 * np.median(days)].mean())
    return usual if abs(counted / usual - 1) < _NEAR else max(1, round(counted))
