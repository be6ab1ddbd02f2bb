"""Saying which inputs are still samples."""

from collections.abc import Mapping

from workbook_templates.kit.expressions import Expr, act, if_equal, joined
from workbook_templates.kit.sheet import Sheet


def sample_mark(tables: Mapping[str, Expr]) -> Expr:
    """Names the tables that are synthetic, and is empty once none is."""
    sources = {
        name: act("ACT_CHECK", rows, "cells", "show=source") for name, rows in tables.items()
    }
    return joined(
        *(if_equal(x, "synthetic", f"Synthetic {name}. ", "") for name, x in sources.items())
    )


def show_once(sheet: Sheet, mark: Expr) -> Expr:
    """Puts the mark on a sheet and gives that cell, so that other sheets read no table again."""
    cell = Expr(sheet.address(sheet.row, sheet.column), mark.value)
    sheet.note(mark, "alert")
    sheet.gap()
    return cell
