import io

import pytest
import xlsxwriter

from xladdin.app.excel.workbook_file import WorkbookFile
from xladdin.app.libreoffice.basic import basic_modules, replaced
from xladdin.app.libreoffice.recalculation import recalculate
from xladdin.app.libreoffice.session import find_libreoffice, libreoffice

# Nobody sits at a headless LibreOffice, so the test answers the dialogs and plays the clock.
_DIALOGS = """
Public Function ShowMessage(ByVal message As String, ByVal style As Long) As Long
    ShowMessage = Prompted("message", message, style)
End Function
Public Function ChosenText(ByVal prompt As String, ByVal suggestion As String) As String
    ChosenText = Prompted("text", prompt, suggestion)
End Function
Public Function ChosenRange(ByVal prompt As String) As Variant
    ChosenRange = Prompted("range", prompt, "")
    If VarType(ChosenRange) = 8 Then ChosenRange = PackedRange(Application.Range(ChosenRange))
End Function
Public Function ChosenFile(ByVal heading As String, ByVal kinds As String) As Variant
    ChosenFile = Prompted("file", heading, kinds)
End Function
Public Function ChosenNewFile(ByVal heading As String, ByVal k As String, ByVal s As String)
    ChosenNewFile = Prompted("new file", heading, s)
End Function
Public Sub StartTimer()
End Sub
"""
_USER = """Option VBASupport 1
Type RibbonControl
    Tag As String
End Type
Public Function Prompted(ByVal kind As String, ByVal text As String, ByVal more As Variant)
    Dim reply As Variant
    AskPython "prompt", Array(kind, text, more), reply
    Prompted = reply(0)
End Function
Public Sub Press(ByVal tag As String)
    Dim control As New RibbonControl
    control.Tag = tag
    OnXladdinButton control
End Sub
Public Function Tick() As Boolean
    If TimerWanted Then OnTimer
    Tick = TimerWanted
End Function
Public Sub Pick(ByVal address As String)
    Application.Range(address).Select
End Sub
"""


@pytest.fixture(scope="session")
def office(xlam):
    if find_libreoffice() is None:
        pytest.skip("LibreOffice is not installed, so the add-in's VBA cannot run in a spreadsheet")
    with libreoffice({**replaced(basic_modules(xlam), _DIALOGS), "User": _USER}) as session:
        yield session


@pytest.fixture
def recalculated(office, tmp_path):
    return lambda content: recalculate(office, WorkbookFile(content, "book.xlsx"), tmp_path)


@pytest.fixture
def workbook():
    """An .xlsx of one sheet, from rows, values and formulas by address."""

    def write(cells, **options):
        buffer = io.BytesIO()
        with xlsxwriter.Workbook(buffer, options) as book:
            sheet = book.add_worksheet("My sheet")
            for address, content in cells.items():
                if ":" in address:
                    fixed = content.startswith("{")
                    enter = (
                        sheet.write_array_formula if fixed else sheet.write_dynamic_array_formula
                    )
                    enter(address, content)
                    continue
                top, left = xlsxwriter.utility.xl_cell_to_rowcol(address)
                for r, row in enumerate(content if isinstance(content, list) else [[content]]):
                    sheet.write_row(top + r, left, row)
        return buffer.getvalue()

    return write
