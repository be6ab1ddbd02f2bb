"""A sheet, a range or a defined name of a saved workbook."""

import posixpath
import re
import zipfile
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree

from xladdin import limits
from xladdin.errors import InputError, suggest
from xladdin.tables.cells import CellError, column_number
from xladdin.tables.grid import Grid, Origin

_AREA = re.compile(r"\$?([A-Z]{1,3})\$?(\d{0,7})(?::\$?([A-Z]{1,3})\$?(\d{0,7}))?", re.I | re.ASCII)
_FILLED = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d{1,7})"[^>]*(?<!/)>')
_ERROR = re.compile(
    rb'<(?:\w+:)?c (?=[^>]*\bt="e")[^>]*?\br="([A-Z]{1,3})(\d{1,7})"[^>]*>'
    rb"(?:<(?:\w+:)?f[^>]*(?:/>|>[^<]*<[^>]*>))?<(?:\w+:)?v>([^<]{1,15})<"
)
_UNCALCULATED = re.compile(
    rb'<c (?![^>]*\bt="str")[^>]*?\br="([A-Z]{1,3})(\d{1,7})"[^>]*>'
    rb"<f[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>"
)
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    LookupError,
    ValueError,
    EOFError,
    ElementTree.ParseError,
    RuntimeError,
)


@dataclass
class _Package:
    """What an .xlsx file knows and calamine does not tell."""

    parts: dict[str, str] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)
    date1904: bool = False


def workbook_grid(path: Path, part: str) -> Grid:
    """`part` is empty, `Sheet`, `Sheet!A1:C61` or a defined name."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        package = _package(path)
        with CalamineWorkbook.from_path(path) as book:
            sheet, area = _place(path, part, book.sheet_names, package)
            errors = _survey(path, package.parts[sheet]) if package.parts else {}
            rows: list[list[object]] = [
                [*row] for row in book.get_sheet_by_name(sheet).to_python(skip_empty_area=False)
            ]
    except InputError:
        raise
    except (CalamineError, NotImplementedError, *_DAMAGE) as error:
        raise InputError(
            f"'{path.name}' is not a workbook that can be read ({error}). Save it again as .xlsx, "
            "without a password."
        ) from None
    for (row, column), cell in errors.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [None] * (column + 1 - len(rows[row]))
        rows[row][column] = cell
    top, left, bottom, right = _corners(area)
    cut = [row[left:right] for row in rows[top:bottom]]
    return Grid.of(cut, Origin(path.name, sheet, top, left, package.date1904))


def _package(path: Path) -> _Package:
    if not zipfile.is_zipfile(path):
        return _Package()
    with zipfile.ZipFile(path) as archive:
        limits.UNPACKED_BYTES.check(sum(member.file_size for member in archive.infolist()))
        if "xl/workbook.xml" not in archive.namelist():
            return _Package()
        book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {x.get("Id"): posixpath.join("/xl", x.get("Target", ""))[1:] for x in links}
    package = _Package()
    for sheet in book.iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        package.parts[sheet.get("name", "")] = targets[link]
    for name in book.iterfind(".//{*}definedName"):
        package.names[name.get("name", "").lower()] = name.text or ""
    package.date1904 = any(
        p.get("date1904") in ("1", "true") for p in book.iterfind("{*}workbookPr")
    )
    return package


def _place(path: Path, part: str, sheets: list[str], package: _Package) -> tuple[str, str]:
    by_key = {name.lower(): name for name in sheets}
    if part.lower() not in by_key:
        part = package.names.get(part.lower(), part)
    if not part:
        if len(sheets) != 1:
            raise InputError(
                f"'{path.name}' has the sheets {', '.join(sheets)}. Name one after an "
                f"exclamation mark, as in {path.name}!Sheet or {path.name}!Sheet!A1:C61."
            )
        return sheets[0], ""
    sheet, area = (part, "") if part.lower() in by_key or "!" not in part else part.rsplit("!", 1)
    if (key := sheet.strip("'").replace("''", "'").lower()) not in by_key:
        raise InputError(f"'{path.name}' has no sheet or name '{sheet}'. {suggest(sheet, sheets)}")
    return by_key[key], area


def _survey(path: Path, member: str) -> dict[tuple[int, int], CellError]:
    """Check the sheet's extent before it is loaded, and find the cells that would load as blank."""
    with zipfile.ZipFile(path) as archive:
        xml = archive.read(member)
    last_row, letters = 0, set()
    for match in _FILLED.finditer(xml):
        last_row = max(last_row, int(match[2]))
        letters.add(match[1])
    limits.CELLS.check(
        last_row * max((column_number(each.decode()) for each in letters), default=0)
    )
    found = _ERROR.findall(xml) if b't="e"' in xml else []
    found += [(*match, b"#UNCALCULATED") for match in _UNCALCULATED.findall(xml)]
    return {
        (int(row) - 1, column_number(column.decode()) - 1): CellError(text.decode(errors="replace"))
        for column, row, text in found
    }


def _corners(area: str) -> tuple[int, int, int | None, int | None]:
    if not area:
        return 0, 0, None, None
    if not (match := _AREA.fullmatch(area)):
        raise InputError(f"'{area}' is not a range. Write it like A1:C61.")
    last_row = match[4] if match[3] else match[2]
    bottom = int(last_row) if last_row else None
    top = max(int(match[2] or 1) - 1, 0)
    return top, column_number(match[1]) - 1, bottom, column_number(match[3] or match[1])
