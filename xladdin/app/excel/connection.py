"""How the add-in reaches Python. The VBA, `install` and `doctor` all use these names."""

from importlib import metadata

from xladdin.version import __version__

APPLICATION, SECTION = "xladdin", "Backend"
REGISTRY_KEY = rf"Software\VB and VBA Program Settings\{APPLICATION}\{SECTION}"
"""Under HKEY_CURRENT_USER: where VBA's GetSetting looks."""
INTERPRETER_VALUE, LIBRARIES_VALUE = "Interpreter", "Libraries"

MODULE, FUNCTION = "xladdin.app.excel.server", "answer"
# The process starts in Excel's current folder, which is often a workbook's. -P keeps that folder
# off the import path, and -E keeps a PYTHONPATH from putting it back. The DLL fills in $(CLSID).
SERVER_ARGUMENTS = f"-E -P -m {MODULE} $(CLSID)"


def command_line(interpreter: str) -> str:
    return f'"{interpreter}" {SERVER_ARGUMENTS}'


def library_names() -> tuple[str, str]:
    """xlwings' DLL for 32-bit Excel and for 64-bit Excel."""
    version = metadata.version("xlwings")
    return f"xlwings32-{version}.dll", f"xlwings64-{version}.dll"


def cell_request(name: str, *values: object, row: int = 1) -> tuple[str, str, tuple[object, ...]]:
    """What the VBA sends for this formula in column A. Each list of rows is a sheet's range."""
    caller = ("Book1", "Sheet1", row, 1, False, f"={name}()", 1, 1, "", False)
    arguments = tuple(_packed(value, f"Input{at}") for at, value in enumerate(values, 1))
    return __version__, "cell", (name, caller, arguments)


def _packed(value: object, sheet: str) -> tuple[object, ...]:
    if value is None:
        return ("missing",)
    if not isinstance(value, list):
        return ("value", value)
    return ("range", tuple(map(tuple, value)), ("Book1", sheet, 1, 1, False, ""), False)
