"""Reaching the formulas as Excel does: through xlwings' DLL and the COM server that it starts."""

import ctypes
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from xladdin.app.excel import connection
from xladdin.app.windows.places import Recorded, windows
from xladdin.errors import InputError

_START, _STOP = 1, -1


class _Variant(ctypes.Structure):
    _fields_ = (
        ("type", ctypes.c_ushort),
        ("reserved", ctypes.c_ushort * 3),
        ("pointer", ctypes.c_void_p),
        ("record", ctypes.c_void_p),
    )


@contextmanager
def server(record: Recorded) -> Iterator[Callable[[tuple[object, ...]], Any]]:
    """Starts a server of its own, and gives a function that sends it one of the VBA's requests."""
    import pythoncom

    path = record.libraries / connection.library_names()[sys.maxsize > 2**32]
    try:
        activate = windows.WinDLL(str(path)).XLPyDLLActivateAuto
    except OSError as error:
        raise InputError(f"'{path}' cannot be loaded: {error}") from None
    command = connection.command_line(str(record.interpreter)).encode("mbcs")
    answer = _Variant()
    if activate(ctypes.byref(answer), command, _START):
        raise InputError(" ".join(ctypes.wstring_at(answer.pointer).split()))
    try:
        remote = pythoncom.ObjectFromAddress(answer.pointer, pythoncom.IID_IDispatch)

        def ask(request: tuple[object, ...]) -> Any:
            arguments = (connection.MODULE, connection.FUNCTION, request)
            try:
                member = remote.GetIDsOfNames("CallUDF")
                return remote.Invoke(member, 0, pythoncom.DISPATCH_METHOD, True, *arguments)
            except pythoncom.com_error as error:
                cause = error.excepinfo[2] if error.excepinfo else error.strerror
                raise InputError(str(cause).strip().rpartition("\n")[2]) from None

        yield ask
    finally:
        remote = None  # Released while the server can still answer.
        activate(ctypes.byref(answer), command, _STOP)
