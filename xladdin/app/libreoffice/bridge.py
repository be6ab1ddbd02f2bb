"""Runs in LibreOffice's own Python: obeys a `Session`, and carries Basic's questions to it.

It can import only the standard library and UNO.
"""

import json
import math
import os
import struct
import traceback
from multiprocessing.connection import Client
from typing import Any

import uno

CHANNEL = "XLADDIN_BRIDGE"
# Calc's error codes, with Excel's. Calc has more, and all the others count as #VALUE!.
_EXCEL_CODES = {503: 2036, 519: 2015, 521: 2000, 524: 2023, 525: 2029, 532: 2007, 32767: 2042}
_HRESULT = -2146828288
_QUIET_NAN = 0x7FF8000000000000
_RUN_MACROS = 4


class _Office:
    channel: Any = None
    document: Any = None
    name = folder = ""


def serve(*_: object) -> None:
    """LibreOffice ends when the channel does, so that it never outlives the session."""
    try:
        _Office.channel = Client(os.environ[CHANNEL])
        while True:
            command, *given = _receive()
            try:
                _send(["done", _COMMANDS[command](*given)])
            except Exception:
                _send(["failed", traceback.format_exc()])
    finally:
        os._exit(0)


def ask(*question: object) -> object:
    _send(["ask", question])
    return _tuples(_receive())


def place_of(cells: Any) -> tuple[object, ...]:
    at, formula = cells.RangeAddress, cells.getCellByPosition(0, 0).Formula
    formula = formula[1:-1] if formula.startswith("{=") else formula
    return (
        _Office.name,
        _Office.document.Sheets.getByIndex(at.Sheet).Name,
        at.StartRow + 1,
        at.StartColumn + 1,
        _Office.document.NullDate.Year == 1904,
        formula.replace("AT_ACT_", "ACT_") if formula.startswith("=") else "",
    )


def calling_cell(coordinates: str) -> tuple[object, ...]:
    """From CELL("coord"), which spells the sheet in letters too: $B:$C$7."""
    letters, address = coordinates.split(":")
    number = 0
    for letter in letters.lstrip("$"):
        number = 26 * number + ord(letter) - 64
    cell = _Office.document.Sheets.getByIndex(number - 1).getCellRangeByName(address)
    block = cell.Spreadsheet.createCursorByRange(cell)
    block.collapseToCurrentArray()
    return (*place_of(cell), block.Rows.Count, block.Columns.Count, _Office.folder, False)


def error_value(excel_code: int) -> float:
    """Calc's error is a NaN whose low bits are its code."""
    code = next(calc for calc, excel in _EXCEL_CODES.items() if excel == excel_code)
    return float(struct.unpack("<d", struct.pack("<Q", _QUIET_NAN | code))[0])


def _install(modules: dict[str, str]) -> None:
    libraries = _service("com.sun.star.script.ApplicationScriptLibraryContainer")
    libraries.loadLibrary("Standard")
    library = libraries.getByName("Standard")
    for name, source in modules.items():
        library.insertByName(name, source)


def _open(url: str, name: str, folder: str) -> None:
    if _Office.document is not None:
        _run("BridgeCalls.Detach", [])
        _Office.document.close(True)
    _Office.document, _Office.name, _Office.folder = None, name, folder
    settings = {"Hidden": True, "MacroExecutionMode": _RUN_MACROS, "UpdateDocMode": 0}
    properties = tuple(
        uno.createUnoStruct("com.sun.star.beans.PropertyValue", key, 0, value, 0)
        for key, value in settings.items()
    )
    desktop = _service("com.sun.star.frame.Desktop")
    _Office.document = desktop.loadComponentFromURL(url, "_blank", 0, properties)
    _Office.document.BasicLibraries.VBACompatibilityMode = True
    _Office.document.createInstance("ooo.vba.VBAGlobals")
    _run("BridgeCalls.Attach", [_Office.document])


def _calculate() -> None:
    _Office.document.calculateAll()


def _read(areas: list[list[str]]) -> list[object]:
    sheets = _Office.document.Sheets
    return [_rows(sheets.getByName(sheet).getCellRangeByName(address)) for sheet, address in areas]


def _run(macro: str, given: list[object]) -> object:
    url = f"vnd.sun.star.script:Standard.{macro}?language=Basic&location=application"
    return _Office.document.getScriptProvider().getScript(url).invoke(_tuples(given), (), ())[0]


_COMMANDS: dict[str, Any] = {
    "install": _install,
    "open": _open,
    "calculate": _calculate,
    "read": _read,
    "run": _run,
}


def _rows(cells: Any) -> list[list[object]]:
    """As Excel's Value2 would cross COM: None for a blank, and an integer for an error."""
    rows = enumerate(cells.getDataArray())
    return [[_value(value, cells, c, r) for c, value in enumerate(row)] for r, row in rows]


def _value(value: object, cells: Any, column: int, row: int) -> object:
    if value is None:
        return _error(cells.getCellByPosition(column, row).getError())
    # To Calc, TRUE is the number one in a format of its own.
    if value in (0, 1) and cells.getCellByPosition(column, row).String in ("TRUE", "FALSE"):
        return bool(value)
    return None if value == "" else value


def _error(calc_code: int) -> int:
    return _HRESULT + _EXCEL_CODES.get(calc_code, 2015)


def _plain(value: Any) -> object:
    if isinstance(value, (list, tuple)):
        return [_plain(each) for each in value]
    if isinstance(value, float) and math.isnan(value):
        return _error(struct.unpack("<Q", struct.pack("<d", value))[0] & 0xFFFF)
    if hasattr(value, "getDataArray"):
        rows = _rows(value)
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows
    return value


def _tuples(value: object) -> object:
    return tuple(map(_tuples, value)) if isinstance(value, list) else value


def _service(name: str) -> Any:
    context = uno.getComponentContext()
    return context.ServiceManager.createInstanceWithContext(name, context)


def _send(message: object) -> None:
    _Office.channel.send_bytes(json.dumps(_plain(message)).encode())


def _receive() -> Any:
    return json.loads(_Office.channel.recv_bytes())
