"""Saying which inputs are still samples."""

from collections.abc import Mapping

from workbook_templates.kit.expressions import Expr, act, if_equal, joined


def sample_mark(tables: Mapping[str, Expr]) -> Expr:
    """Names the tables that are synthetic, and is empty once none is."""
    sources = {
        name: act("ACT_CHECK", rows, "cells", "show=source") for name, rows in tables.items()
    }
    return joined(
        *(if_equal(x, "synthetic", f"Synthetic {name}. ", "") for name, x in sources.items())
    )
