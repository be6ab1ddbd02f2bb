"""A working copy of a workbook, its formulas spelt so that Calc calculates as Excel does."""

from collections.abc import Collection

from xladdin.app.excel.cells import Place
from xladdin.app.excel.formula_text import opens_call, tokens, with_fixed_spills, without_addin_path
from xladdin.app.excel.workbook_file import WorkbookFile
from xladdin.app.libreoffice.basic import LOCATING_PREFIX


def working_copy(original: WorkbookFile, blocked: Collection[Place] = ()) -> bytes:
    """Without the workbook's own macros, which are never run. `blocked` tables give an error."""
    book = WorkbookFile(original.to_bytes(), original.name)
    book.drop_parts(r"vbaProject")

    def ported(text: str, sheet: str) -> str:
        fixed = with_fixed_spills(text, lambda at, anchor: book.spill_address(at or sheet, anchor))
        return located(without_addin_path(fixed))

    for formula in book.formulas:
        if formula.text:
            first = formula.area.first
            formula.element.text = (
                "#VALUE!" if first in blocked else ported(formula.text, first.sheet)
            )
    for defined in book.defined_names():
        defined.text = ported(defined.text or "", "")
    return book.to_bytes()


def located(formula: str) -> str:
    """Each call says which cell makes it, and passes "" where an argument is left out.

    Calc would pass a zero, which is a valid curve.
    """
    pieces: list[str] = []
    in_call: list[bool] = []
    previous = ""
    for token in tokens(formula):
        spelt = token
        if (
            token in (",", ")")
            and in_call[-1:] == [True]
            and (previous == "," or opens_call(previous))
        ):
            spelt = f'""{token}'
        if opens_call(token):
            spelt = f'{LOCATING_PREFIX}{token.upper()}CELL("coord"),'
        if token[-1] in "({[":
            in_call.append(opens_call(token))
        elif token in (")", "}", "]"):
            in_call = in_call[:-1]
        pieces.append(spelt)
        previous = previous if token.isspace() else token
    return "".join(pieces)
