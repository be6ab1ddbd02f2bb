"""The built add-in's VBA, unchanged, in pyOpenVBA's model of Excel."""

from pyopenvba.apps.excel import ExcelApplication

from xladdin.app.excel.addin import read_modules


def vba_command_line(xlam, interpreter):
    """The very command line with which the add-in starts its server."""
    excel = ExcelApplication()
    excel.add_module(read_modules(xlam)["Transport"], name="Transport")
    return excel.run("ServerCommand", interpreter)
