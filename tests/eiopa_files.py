"""EIOPA's files, read without the product's own reader."""

import functools
import json

import numpy as np
from python_calamine import CalamineWorkbook

RELEASES = ("20161231", "20201231", "20230630", "20251231")


def workbook(data, release, kind="Term_Structures"):
    return data / "eiopa" / f"EIOPA_RFR_{release}_{kind}.xlsx"


@functools.cache
def sheet(path, name):
    with CalamineWorkbook.from_path(path) as book:
        return book.get_sheet_by_name(name).to_python(skip_empty_area=False)


def curves(path, name):
    """Each country's 150 rates."""
    rows = sheet(path, name)
    countries = sheet(path, "RFR_spot_no_VA")[1]
    return {
        country: np.array([row[at] for row in rows[10:160]])
        for at, country in enumerate(countries)
        if at > 1 and country
    }


def calibration(data, release, position, name="SW_Qb_no_VA"):
    """Times and Qb of the curve at that position among the countries; the euro is at 0."""
    rows = sheet(workbook(data, release, "Qb_SW"), name)[10:]
    pairs = [row[2 + 3 * position : 4 + 3 * position] for row in rows]
    return np.array([pair for pair in pairs if isinstance(pair[0], float)]).T


def example_2027(data):
    """The worked example for 2027, with its tenors and par swaps paired as `quotes`."""
    example = json.loads((data / "eiopa" / "demo_2027.json").read_text())
    return {**example, "quotes": list(zip(example["tenors"], example["par_swaps"], strict=True))}
