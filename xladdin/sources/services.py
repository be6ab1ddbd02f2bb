"""The public data services: where each keeps its data, and how to ask for them."""

import datetime as dt
import json
import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from urllib.parse import urlencode

from xladdin.errors import InputError

_ECB_TENORS = (1, 2, 3, 5, 7, 10, 15, 20, 25, 30)


@dataclass(frozen=True)
class Query:
    base: str
    path: str
    parameters: dict[str, object]
    to_csv: Callable[[bytes], bytes] = bytes

    def url(self, base: str | None = None) -> str:
        given = {key: value for key, value in self.parameters.items() if value is not None}
        return f"{(base or self.base).rstrip('/')}/{self.path}?{urlencode(given, safe='(),')}"


@dataclass(frozen=True)
class Service:
    title: str
    holds: str
    query: Callable[[str, dt.date | None], Query]
    """From the series, which is empty unless the service takes one, and the first date wanted."""
    takes_series: bool = False


def _ecb(series: str, start: dt.date | None) -> Query:
    rates = "+".join(f"SR_{tenor}Y" for tenor in _ECB_TENORS)
    return Query(
        "https://data-api.ecb.europa.eu",
        f"service/data/YC/B.U2.EUR.4F.G_N_A.SV_C_YM.{rates}",
        {"format": "csvdata", "detail": "dataonly", "startPeriod": start},
    )


def _bundesbank(series: str, start: dt.date | None) -> Query:
    return Query(
        "https://api.statistiken.bundesbank.de",
        "rest/data/BBSIS/D.I.ZST.B0+B1+B2+B3+T1+T2.EUR.S1311.B.A604._Z.R.A.A._Z._Z.A",
        {"format": "csv", "lang": "en", "startPeriod": start},
    )


def _snb(series: str, start: dt.date | None) -> Query:
    # The older cube, rendoblim, still answers, but its data end in July 2025.
    first = f"{start:%Y-%m}" if start else "1988-01"
    path = "api/cube/rendeiduebm/data/csv/en"
    return Query("https://data.snb.ch", path, {"dimSel": "D0(CHF)", "fromDate": first})


def _fred(series: str, start: dt.date | None) -> Query:
    """The documented API needs a personal key. Without one, the site's own download link serves."""
    if not re.fullmatch(r"\w{1,40}", series, re.ASCII):
        raise InputError("FRED needs the id of one series, such as CPIAUCNS or FEDFUNDS. Add it.")
    series = series.upper()
    if not (key := os.environ.get("FRED_API_KEY")):
        return Query(
            "https://fred.stlouisfed.org", "graph/fredgraph.csv", {"id": series, "cosd": start}
        )

    def to_csv(answer: bytes) -> bytes:
        try:
            rows = [f"{x['date']},{x['value']}" for x in json.loads(answer)["observations"]]
        except (ValueError, KeyError, TypeError):
            raise InputError("it is not FRED's list of observations.") from None
        return "\n".join([f"observation_date,{series}", *rows, ""]).encode()

    asked = {"series_id": series, "api_key": key, "file_type": "json", "observation_start": start}
    return Query("https://api.stlouisfed.org", "fred/series/observations", dict(asked), to_csv)


SERVICES = {
    "ecb": Service("the ECB", "Daily zero rates of euro-area AAA government bonds", _ecb),
    "bundesbank": Service(
        "the Bundesbank", "Daily Svensson parameters of Federal securities", _bundesbank
    ),
    "snb": Service("the SNB", "Monthly zero rates of Swiss Confederation bonds", _snb),
    "fred": Service("FRED", "One series by its id, such as CPIAUCNS", _fred, takes_series=True),
}
