"""Files as grids. A file is read once, and again only when it changes."""

import csv
import functools
import io
import re
import zipfile
from dataclasses import replace
from pathlib import Path

from xladdin import limits
from xladdin.errors import InputError, suggest
from xladdin.tables.grid import Grid, Origin

_WORKBOOK = re.compile(r"(.+?\.(?:xls[xmb]?|ods))(?:!(.+))?", re.I)
_AREA = re.compile(r"\$?([A-Z]{1,3})\$?(\d*)(?::\$?([A-Z]{1,3})\$?(\d*))?", re.I)


def looks_like_path(text: str) -> bool:
    return bool(re.search(r"[\\/]|\.[a-z]\w{1,4}(!|$)", text, re.I))


def read_file(name: str) -> Grid:
    """A text file, or `book.xlsx`, `book.xlsx!Sheet` or `book.xlsx!Sheet!A1:C61`."""
    name = name.strip('"')
    match = _WORKBOOK.fullmatch(name)
    path = Path(match[1] if match else name).expanduser()
    try:
        status = path.stat()
        limits.FILE_BYTES.check(status.st_size)
        part = (match[2] or "") if match else None
        grid = _cached(path.resolve(), part, status.st_mtime_ns, status.st_size)
    except FileNotFoundError:
        raise InputError(f"there is no file '{path}'. Give its full path.") from None
    except OSError as error:
        raise InputError(f"'{path}' cannot be read: {error.strerror}. Check the file.") from None
    return replace(grid, notes={}, warnings=[])


@functools.lru_cache(maxsize=8)
def _cached(path: Path, part: str | None, modified: int, size: int) -> Grid:
    return _read_text(path) if part is None else _read_workbook(path, part)


def _decode(raw: bytes) -> str:
    if raw[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return raw.decode("utf-16", errors="replace")
    try:
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        return raw.decode("cp1252", errors="replace")


def _read_text(path: Path) -> Grid:
    text = _decode(path.read_bytes())
    lines = [re.sub(r'"[^"]*"', "", line) for line in text[:50_000].splitlines() if line.strip()]
    separator = next((s for s in "\t;|" if 2 * sum(s in x for x in lines) > len(lines)), ",")
    try:
        rows = list(csv.reader(io.StringIO(text, newline=None), delimiter=separator))
    except csv.Error as error:
        raise InputError(f"'{path.name}' is not a CSV file ({error}). Save it as one.") from None
    return Grid.of(rows, Origin(path.name, decimal="point" if separator == "," else None))


def _read_workbook(path: Path, part: str) -> Grid:
    from python_calamine import CalamineError, CalamineWorkbook

    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            limits.UNPACKED_BYTES.check(sum(member.file_size for member in archive.infolist()))
    sheet, _, area = part.partition("!")
    try:
        with CalamineWorkbook.from_path(path) as book:
            names = {name.lower(): name for name in book.sheet_names}
            if not sheet and len(names) > 1:
                raise InputError(
                    f"'{path.name}' has the sheets {', '.join(names.values())}. "
                    f"Name one, as in {path.name}!{book.sheet_names[0]}."
                )
            name = names.get(sheet.strip("'").lower()) if sheet else book.sheet_names[0]
            if name is None:
                raise InputError(f"there is no sheet '{sheet}'. {suggest(sheet, names.values())}")
            rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    except CalamineError as error:
        raise InputError(f"'{path.name}' is not a readable workbook ({error}).") from None
    top, left, bottom, right = _corners(area)
    cut = [row[left:right] for row in rows[top:bottom]]
    return Grid.of(cut, Origin(path.name, name, top, left))


def _corners(area: str) -> tuple[int, int, int | None, int | None]:
    if not area:
        return 0, 0, None, None
    if not (match := _AREA.fullmatch(area)):
        raise InputError(f"'{area}' is not a range. Write it like A1:C61.")

    def column(letters: str) -> int:
        return functools.reduce(lambda n, x: 26 * n + ord(x) - 64, letters.upper(), 0)

    last_row = match[4] if match[3] else match[2]
    bottom = int(last_row) if last_row else None
    return int(match[2] or 1) - 1, column(match[1]) - 1, bottom, column(match[3] or match[1])
