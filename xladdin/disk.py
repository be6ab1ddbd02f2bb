"""Where the product keeps its files, and how it writes any file: whole or not at all."""

import os
import uuid
from collections.abc import Iterable
from pathlib import Path

from xladdin.errors import InputError


def home() -> Path:
    """The user's folder for stored runs, settings and logs."""
    if chosen := os.environ.get("XLADDIN_HOME"):
        return Path(chosen).absolute()
    import platformdirs

    return platformdirs.user_data_path("xladdin", appauthor=False)


def write_whole(path: Path, content: bytes) -> None:
    draft = path.with_name(f".{uuid.uuid4().hex[:12]}.tmp")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_output(path: Path, content: bytes, inputs: Iterable[Path] = ()) -> None:
    """Write a file that the user asked for, but never over one of the inputs."""
    if path.exists() and any(each.exists() and path.samefile(each) for each in inputs):
        raise InputError(f"'{path}' is also an input. Choose another name for the output.")
    # Excel and LibreOffice each keep an owner file beside an open workbook.
    owners = (f"~${path.name}", f".~lock.{path.name}#")
    in_use = f"'{path}' is open in a spreadsheet program, or read-only. Close it and try again."
    if path.is_file() and any(path.with_name(owner).exists() for owner in owners):
        raise InputError(in_use)
    try:
        write_whole(path, content)
    except OSError as error:
        if isinstance(error, PermissionError) and path.is_file():
            raise InputError(in_use) from None
        raise InputError(
            f"'{path}' cannot be written: {error.strerror}. Choose another place."
        ) from None
