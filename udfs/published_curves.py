"""The curves that EIOPA publishes each month."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from udfs.core.arguments import path_in
from udfs.core.declaration import formula
from udfs.core.result import Result
from xladdin.errors import InputError, blame
from xladdin.sources.eiopa import read_release
from xladdin.tables.curves import rate_rows
from xladdin.tables.grid import Grid


@dataclass(frozen=True)
class PublishedOptions:
    va: Annotated[bool, "Whether to give the curve with volatility adjustment"] = False


@formula("Curves")
def ACT_EIOPA_CURVE(
    file: Annotated[str, "Path of EIOPA's monthly zip, or of the Term_Structures workbook in it"],
    country: Annotated[str, "Name or code of the country or currency: Euro, DE, CHF"],
    options: PublishedOptions,
) -> Result:
    """A risk-free curve as EIOPA publishes it, with or without volatility adjustment.

    show=ufr, alpha, llp, convergence, cra, va or date gives that parameter, with rates as decimals.
    show=countries lists the release's curves.
    """
    with blame("file"):
        if (path := path_in(Grid.of([[file]]))) is None:
            raise InputError(f"there is no file '{file}'. Give its full path.")
        release = read_release(Path(path))
    with blame("country"):
        adjusted = release.with_va.curve(country)
        curve = adjusted if options.va else release.basic.curve(country)
    parameters = {
        "Date": curve.date,
        "UFR": curve.ufr,
        "Alpha": curve.alpha,
        "LLP": curve.llp,
        "Convergence": curve.convergence,
        "CRA": curve.cra,
        "Frequency": curve.frequency,
    }
    details = {
        "Country": curve.country,
        "Identifier": curve.identifier,
        "With VA": options.va,
        "VA": adjusted.va or 0.0,
        **{label: value for label, value in parameters.items() if value is not None},
    }
    none = [f"EIOPA gives no volatility adjustment for {curve.country}."] * (adjusted.va is None)
    countries = [("Country", "Code"), *(each[:2] for each in release.basic.countries)]
    return Result(rate_rows(curve.maturities, curve.rates), details, {"countries": countries}, none)
