"""Cash flows: `Time | Net`, or `Time | Assets | Liabilities` with any number of each."""

import datetime as dt
import re
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from xladdin.engine.arrays import Floats, floats
from xladdin.engine.cashflows import CashFlows
from xladdin.errors import InputError
from xladdin.tables import writing
from xladdin.tables.cells import Rows
from xladdin.tables.dates import spelling
from xladdin.tables.grid import Grid
from xladdin.tables.layout import keyed_table
from xladdin.tables.spelling import SpellingOptions
from xladdin.tables.table import Table
from xladdin.tables.totals import TOTAL

_SIDES = {
    "liabilities": r"liab|passi[vf]|verbindlich|verpflicht|leistung|engagement|prestation"
    r"|outflow|claim|benefit|expense",
    "assets": r"asset|aktiv|actif|vermögen|anlage|placement|inflow|bond",
}
_NET = r"(?<![a-z])(net|netto|nets|surplus|saldo|solde|gap)(?![a-z])"
_NO_FLOW = r"cumul|kumul|\bn?pv\b|present value|(?<!un)discount|barwert|actualis|\brate\b"
_LAST_TIME = 1000
_CALENDAR_YEARS = (1900, 2999)


@dataclass(frozen=True)
class CashFlowOptions(SpellingOptions):
    valuation_date: Annotated[dt.date | None, "Needed if times are dates or calendar years"] = None
    liability_sign: Annotated[
        Literal["positive", "negative"] | None, "The sign with which outflows are typed"
    ] = None


def read_cash_flows(grid: Grid, options: CashFlowOptions) -> CashFlows:
    return cash_flows_of(keyed_table(grid, bare_width=3), options)


def cash_flows_of(table: Table, options: CashFlowOptions) -> CashFlows:
    if table.width < 2:
        raise InputError("times and amounts are both needed. Select both columns.")
    times = _times(table, options)
    amounts = table.numbers(range(1, table.width), options.decimal)
    sides = _sides(table, amounts)
    notes = table.grid.notes
    notes["Times"] = f"{times.min():g} to {times.max():g} years"
    for side, columns in sides.items():
        if columns:
            notes[side.capitalize()] = ", ".join(
                table.labels[c] or f"column {c + 1}" for c in columns
            )
    total = {side: amounts[:, [c - 1 for c in cs]].sum(axis=1) for side, cs in sides.items()}
    if sides["net"]:
        return CashFlows.of_net(times, total["net"])
    outflows = amounts[:, [column - 1 for column in sides["liabilities"]]]
    if not options.liability_sign and outflows.size and total["liabilities"].sum() < 0:
        raise InputError(
            "the liabilities are negative, but outflows are expected as positive amounts. Add the "
            "option liability_sign=negative if they are outflows, or positive if they are inflows."
        )
    sign = -1 if options.liability_sign == "negative" else 1
    return CashFlows.of_sides(times, total["assets"], sign * total["liabilities"])


def cash_flow_rows(flows: CashFlows) -> Rows:
    sides = {"Assets": flows.assets, "Liabilities": flows.liabilities}
    # Liabilities that are inflows on the whole would need liability_sign to be read back.
    by_side = flows.by_side and flows.liabilities.sum() >= 0
    return writing.columns({"Time": flows.times, **(sides if by_side else {"Net": flows.net})})


def _times(table: Table, options: CashFlowOptions) -> Floats:
    if spelling(table.cells(0)[0]):
        dates = table.dates(0, options.date_order)
    else:
        times = table.years(0)
        if not np.all(
            (times >= _CALENDAR_YEARS[0]) & (times <= _CALENDAR_YEARS[1]) & (times % 1 == 0)
        ):
            if re.search(r"\b(months?|monate?|mois)\b", table.labels[0], re.I):
                table.grid.notes["Time unit"] = "months, as the header says"
                times = times / 12
            return _checked(table, times, "is negative")
        dates = np.array([f"{year:.0f}-12-31" for year in times], dtype="datetime64[D]")
    if options.valuation_date is None:
        raise InputError(
            "the times are dates or calendar years. Add the option valuation_date, "
            "such as valuation_date=2025-12-31."
        )
    days = floats((dates - np.datetime64(options.valuation_date)).astype(np.int64))
    return _checked(table, days / 365, f"lies before the valuation date {options.valuation_date}")


def _checked(table: Table, times: Floats, too_early: str) -> Floats:
    if times.min() < 0:
        raise table.error(int(times.argmin()), 0, f"{too_early}. Remove flows that are past.")
    if times.max() > _LAST_TIME:
        raise table.error(
            int(times.argmax()),
            0,
            f"lies {times.max():,.0f} years ahead. Use either years or dates throughout.",
        )
    return times


def _sides(table: Table, amounts: Floats) -> dict[str, list[int]]:
    """The columns that count, by side. A total or net column beside its parts is left out."""
    columns = range(1, table.width)
    if not any(table.header[1:]):
        if table.width > 3:
            raise InputError("the columns need a header: Time, then Assets and Liabilities.")
        if table.width == 2:
            return {"assets": [], "liabilities": [], "net": [1]}
        return {"assets": [1], "liabilities": [2], "net": []}
    sides: dict[str, list[int]] = {"assets": [], "liabilities": [], "net": []}
    for column in columns:
        label = table.labels[column]
        if re.search(_NO_FLOW, label, re.I):
            raise InputError(
                f"the column '{label}' holds values made from cash flows, not the flows "
                "themselves. Leave it out of the range."
            )
        named = [side for side, words in _SIDES.items() if re.search(words, label, re.I)]
        if len(named) == 1:
            sides[named[0]].append(column)
        elif table.width == 2 or re.search(_NET, label, re.I) or TOTAL.search(label):
            sides["net"].append(column)
        else:
            raise InputError(
                f"the column '{label}' could be assets or liabilities. Put Assets or Liabilities "
                "in its header, or leave it out of the range."
            )
    sides = {side: _without_totals(table, amounts, each) for side, each in sides.items()}
    if sides["net"] and (sides["assets"] or sides["liabilities"]):
        assets, liabilities = (
            amounts[:, [c - 1 for c in sides[s]]].sum(1) for s in ("assets", "liabilities")
        )
        for column in sides.pop("net"):
            signed = (assets - liabilities, liabilities - assets, assets + liabilities)
            _leave_out(table, column, any(_same(amounts[:, column - 1], each) for each in signed))
    return {"net": [], **sides}


def _without_totals(table: Table, amounts: Floats, columns: list[int]) -> list[int]:
    if len(columns) < 2:
        return columns
    whole = amounts[:, [column - 1 for column in columns]].sum(axis=1)
    for column in columns:
        adds_up = _same(amounts[:, column - 1], whole - amounts[:, column - 1])
        if TOTAL.search(table.labels[column]):
            _leave_out(table, column, adds_up)
            return [other for other in columns if other != column]
        if adds_up and np.count_nonzero(amounts[:, [c - 1 for c in columns]].any(axis=0)) > 2:
            raise InputError(
                f"the column '{table.labels[column]}' equals the sum of the others on its side. "
                "If it is their total, put Total in its header; if not, add it to one of them."
            )
    return columns


def _leave_out(table: Table, column: int, adds_up: bool) -> None:
    label = table.labels[column]
    if not adds_up:
        raise InputError(
            f"the column '{label}' looks like a total, but the other columns do not add up to it. "
            "Correct it, or leave it out of the range."
        )
    table.grid.warnings.append(f"The column '{label}' is a total of the others and was left out.")


def _same(total: Floats, parts: Floats) -> bool:
    """Equal but for the rounding of shown figures."""
    return bool(np.abs(total - parts).max() <= 1e-3 * np.abs(total).max())
