"""A workbook: its sheets, then a page on how to use it and an audit sheet, which all share."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from udfs.core.result import AnyRows
from workbook_templates.kit import look
from workbook_templates.kit.expressions import Expr, act
from workbook_templates.kit.sheet import Sheet
from workbook_templates.kit.xlsx import write_xlsx

_SHARED_STEPS = (
    "Cream cells with blue text are inputs; everything else is a formula. Clear an input table, "
    "header included, and paste yours over it: its named range has room below.",
    "While a simulation runs in the background, the cells that rest on it show #N/A. For any other "
    "error, select the cell and press Explain error on the xladdin tab, or use =ACT_WHY(cell).",
    "If formulas show #NAME?, press Repair formulas. For a colleague without the add-in, press "
    "Freeze to values.",
)


@dataclass
class Book:
    title: str
    how_to_use: Sequence[str]
    """A few short paragraphs: what to paste where, how to read the result, and what it misses."""
    sheets: list[Sheet] = field(default_factory=list)
    audited: list[tuple[str, Expr | AnyRows]] = field(default_factory=list)

    def sheet(self, name: str, title: str, subtitle: str | Expr = "") -> Sheet:
        """Sheets stand in the order in which they are made, and may be filled in any order."""
        self.sheets.append(Sheet(name, title, subtitle))
        return self.sheets[-1]

    def audit(self, heading: str, details: Expr | AnyRows) -> None:
        """Put a formula's show=details table, with its settings and seeds, on the audit sheet."""
        self.audited.append((heading, details))

    def to_bytes(self) -> bytes:
        return write_xlsx(self.title, [*self.sheets, self._guide(), self._audit()])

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
        return sheet
