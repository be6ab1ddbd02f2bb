"""Finding Python processes that have outlived whatever started them."""

import ctypes
from contextlib import suppress
from ctypes import wintypes
from pathlib import Path

from xladdin.app.windows.places import windows

_SNAPSHOT_OF_PROCESSES = 0x2
_QUERY_LIMITED_INFORMATION = 0x1000


class _ProcessEntry(ctypes.Structure):
    """PROCESSENTRY32W."""

    _fields_ = (
        ("size", wintypes.DWORD),
        ("usage", wintypes.DWORD),
        ("process", wintypes.DWORD),
        ("heap", ctypes.c_size_t),
        ("module", wintypes.DWORD),
        ("threads", wintypes.DWORD),
        ("parent", wintypes.DWORD),
        ("priority", wintypes.LONG),
        ("flags", wintypes.DWORD),
        ("file", wintypes.WCHAR * wintypes.MAX_PATH),
    )


def parents() -> dict[int, int]:
    """The id of every process, with that of the one that started it."""
    kernel = windows.WinDLL("kernel32")
    kernel.CreateToolhelp32Snapshot.restype = wintypes.HANDLE
    snapshot = wintypes.HANDLE(kernel.CreateToolhelp32Snapshot(_SNAPSHOT_OF_PROCESSES, 0))
    entry, found = _ProcessEntry(ctypes.sizeof(_ProcessEntry)), {}
    more = kernel.Process32FirstW(snapshot, ctypes.byref(entry))
    while more:
        found[entry.process] = entry.parent
        more = kernel.Process32NextW(snapshot, ctypes.byref(entry))
    kernel.CloseHandle(snapshot)
    return found


def runs_program(process: int, program: Path) -> bool:
    kernel = windows.WinDLL("kernel32")
    kernel.OpenProcess.restype = wintypes.HANDLE
    handle = wintypes.HANDLE(kernel.OpenProcess(_QUERY_LIMITED_INFORMATION, False, process))
    if not handle:
        return False
    name, size = ctypes.create_unicode_buffer(1024), wintypes.DWORD(1024)
    known = kernel.QueryFullProcessImageNameW(handle, 0, name, ctypes.byref(size))
    kernel.CloseHandle(handle)
    with suppress(OSError):
        return bool(known) and program.samefile(name.value)
    return False


def orphans(program: Path) -> list[int]:
    family = parents()
    alone = (process for process, parent in family.items() if parent and parent not in family)
    return [process for process in alone if runs_program(process, program)]
