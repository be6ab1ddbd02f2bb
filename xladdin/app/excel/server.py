"""The process that answers Excel: xlwings' COM server, with one function for the VBA to call.

xlwings' DLL starts it as `python -m xladdin.app.excel.server CLSID`.
"""

import os
import sys
from collections.abc import Sequence
from typing import Any

import xlwings

from xladdin.app.excel.backend import Backend
from xladdin.disk import home
from xladdin.log import logger
from xladdin.version import __version__

_backend = Backend()


def _answer(version: str, request: str, details: Sequence[Any]) -> list[object]:
    return _backend.answer(version, request, details)


def unconverted(function: Any) -> Any:
    """xlwings' own converters would turn error cells into blanks, and rows into flat lists."""
    for name in ("version", "request", "details"):
        function = xlwings.arg(name, "raw")(function)
    return xlwings.ret("raw")(function)


answer = unconverted(_answer)


def serve(clsid: str) -> None:
    # Excel's current folder is often a workbook's: nothing is to be loaded from it or hold it open.
    folder = home()
    folder.mkdir(parents=True, exist_ok=True)
    os.chdir(folder)
    logger().info("Server %s starts in %s", __version__, sys.executable)
    try:
        xlwings.serve(clsid)
    except Exception:
        logger().exception("The server stopped")
        raise


if __name__ == "__main__":
    serve(sys.argv[1])
