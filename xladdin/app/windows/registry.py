"""The little of the Windows registry that xladdin reads and writes."""

import importlib
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

USER, MACHINE = "HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE"


def _winreg() -> Any:
    return importlib.import_module("winreg")  # It exists only on Windows.


def values(root: str, key: str) -> dict[str, object]:
    """By lower-case name; the default value has none. Empty if the key is absent or closed."""
    winreg = _winreg()
    access = winreg.KEY_READ | winreg.KEY_WOW64_64KEY
    try:
        with winreg.OpenKey(getattr(winreg, root), key, 0, access) as opened:
            found = [winreg.EnumValue(opened, at) for at in range(winreg.QueryInfoKey(opened)[1])]
    except OSError:
        return {}
    return {name.lower(): value for name, value, _ in found}


def write(key: str, texts: Mapping[str, str]) -> None:
    """For the current user."""
    winreg = _winreg()
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, key) as opened:
        for name, text in texts.items():
            winreg.SetValueEx(opened, name, 0, winreg.REG_SZ, text)


def delete(key: str) -> None:
    """One of the current user's keys, which must have none below it."""
    winreg = _winreg()
    with suppress(FileNotFoundError):
        winreg.DeleteKey(winreg.HKEY_CURRENT_USER, key)
