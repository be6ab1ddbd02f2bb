"""The user's settings: `settings.toml` in the home folder. It need not exist."""

import codecs
import os
import tomllib
from dataclasses import dataclass, fields, replace
from pathlib import Path

from xladdin.disk import home
from xladdin.errors import InputError, blame, suggest

FORMAT = 1


@dataclass(frozen=True)
class Settings:
    scheduler: str | None = None
    """The address of a Dask scheduler. Without one, runs are computed on this machine."""
    store_megabytes: float = 2000
    """Above this size, the stored runs that were used longest ago are removed."""


def settings_path() -> Path:
    return home() / "settings.toml"


def load() -> Settings:
    """The settings in force. XLADDIN_SCHEDULER overrides the file, and switches it off if empty."""
    with blame(f"the settings file '{settings_path()}'"):
        settings = _checked(_read(settings_path()))
    address = os.environ.get("XLADDIN_SCHEDULER", settings.scheduler or "")
    return replace(settings, scheduler=address.strip() or None)


def scheduler() -> str | None:
    return load().scheduler


def _read(path: Path) -> dict[str, object]:
    try:
        raw = path.read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except OSError as error:
        raise InputError(f"it cannot be read: {error.strerror}. Mend or remove it.") from None
    # Notepad may add a byte-order mark, and Windows PowerShell writes UTF-16. Other encodings
    # differ from UTF-8 only in comments.
    wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = raw.decode("utf-16" if wide else "utf-8-sig", errors="replace")
    try:  # Lines pasted from an e-mail often hold no-break spaces.
        return tomllib.loads("\n".join(text.replace("\xa0", " ").splitlines()))
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f'{error}. Write one setting a line, with text in quotes: scheduler = "tcp://host:8786".'
        ) from None


def _checked(given: dict[str, object]) -> Settings:
    if (version := given.pop("version", FORMAT)) not in (FORMAT, str(FORMAT)):
        raise InputError(
            f"it has version {version!r}, and this xladdin reads version {FORMAT}. "
            "Upgrade xladdin, or remove the file."
        )
    known = [field.name for field in fields(Settings)]
    for key in given:
        if key not in known:
            raise InputError(f"there is no setting '{key}'. {suggest(key, known)}")
    address = given.get("scheduler", "")
    if not isinstance(address, str):
        raise InputError('scheduler must be an address in quotes, such as "tcp://host:8786".')
    size = given.get("store_megabytes", Settings.store_megabytes)
    if isinstance(size, bool) or not isinstance(size, int | float) or not 1 <= size <= 1e9:
        raise InputError("store_megabytes must be a number from 1 up, without quotes.")
    return Settings(address, size)
