"""A workbook: Summary, the inputs, the results, Workings, Chart data, How to use, and Audit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from udfs.core.result import AnyRows
from workbook_templates.kit import look
from workbook_templates.kit.expressions import Expr, act, if_equal, joined
from workbook_templates.kit.sheet import Block, Sheet
from workbook_templates.kit.xlsx import write_xlsx

_SHARED_STEPS = (
    "Cream cells with blue text are inputs; everything else is a formula. Clear an input table, "
    "header included, and paste yours over it: its named range ends where the cream does.",
    "While a simulation runs in the background, the cells that rest on it show #N/A. For any other "
    "error, select the cell and press Explain error on the xladdin tab, or use =ACT_WHY(cell).",
    "If formulas show #NAME?, press Repair formulas. For a colleague without the add-in, press "
    "Freeze to values.",
)
HISTORY_ROOM = 12_000
"""Rows for a longer history, and for a result that has one for each of its dates."""
_HISTORY_COLUMNS = 31


@dataclass
class Book:
    title: str
    how_to_use: Sequence[str]
    """A few short paragraphs: what to paste where, how to read the result, and what it misses."""
    sheets: list[Sheet] = field(default_factory=list)
    audited: list[tuple[str, Expr | AnyRows]] = field(default_factory=list)
    _mark: Expr | None = None

    def sheet(self, name: str, title: str, subtitle: str | Expr = "") -> Sheet:
        """Sheets stand in the order in which they are made, and may be filled in any order."""
        self.sheets.append(Sheet(name, title, subtitle))
        return self.sheets[-1]

    def history(self, rows: Sequence[Sequence[object]]) -> Block:
        """Adds the sheet History, and gives its table."""
        sheet = self.sheet(
            "History", "Rate history", "Continuous zero rates, with dates down and tenors across"
        )
        forms, across = [look.DATE, look.FINE_PERCENT], max(0, _HISTORY_COLUMNS - len(rows[0]))
        return sheet.input_table("history", "Zero rates", rows, forms, HISTORY_ROOM, across)

    def chart_data(self) -> Sheet:
        return self.sheet("Chart data", "Chart data", "What the charts are drawn from")

    def mark_samples(self, tables: Mapping[str, Expr], *more: Expr) -> None:
        """Every sheet of results names the tables that are still synthetic, followed by `more`.

        Before them stands any input table that has outgrown its room, so call this after the last.
        """
        overflows = (warning for sheet in self.sheets for warning in sheet.overflows)
        marks = (
            if_equal(
                act("ACT_CHECK", rows, "cells", "show=source"),
                "synthetic",
                f"Synthetic {name}. ",
                "",
            )
            for name, rows in tables.items()
        )
        # The other sheets point to the first one's cell, so that each table is read once.
        self._mark = self.sheets[0].mark(joined(*overflows, *marks, *more))

    def audit(self, heading: str, details: Expr | AnyRows) -> None:
        """Put a formula's show=details table, with its settings and seeds, on the audit sheet."""
        self.audited.append((heading, details))

    def to_bytes(self) -> bytes:
        audit = self._audit()
        for sheet in (*self.sheets[1:], audit):
            if self._mark and not sheet.names:
                sheet.mark(self._mark)
        return write_xlsx(self.title, [*self.sheets, self._guide(), audit])

    def _guide(self) -> Sheet:
        sheet = Sheet("How to use", "How to use", self.title)
        for heading, steps in (
            ("This workbook", self.how_to_use),
            ("Every workbook", _SHARED_STEPS),
        ):
            sheet.heading(heading)
            for step in steps:
                sheet.note(step)
            sheet.gap()
        return sheet

    def _audit(self) -> Sheet:
        sheet = Sheet("Audit", "Audit", "What these figures rest on")
        sheet.heading("Version")
        sheet.value("xladdin", act("ACT_VERSION"))
        sheet.gap()
        sheet.heading("Inputs; tables by their SHA-256 hash")
        for source in self.sheets:
            for name, cell in source.names.items():
                named = Expr(name, cell.value)
                if isinstance(cell.value, list):
                    sheet.value(name, act("ACT_CHECK", named, "cells", "show=hash"))
                else:
                    blank = Expr(f'IF({name}="","not set",{name})', "not set")
                    sheet.value(name, blank if cell.value is None else named, look.AUTO)
        sheet.gap()
        for heading, details in self.audited:
            sheet.table(heading, details, [look.AUTO], room=6)
        # Its one column of values holds paragraphs among the numbers.
        sheet.entries = {at: replace(entry, left=True) for at, entry in sheet.entries.items()}
        return sheet
