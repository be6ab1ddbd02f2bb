"""Pictures of a workbook's printed pages: `python -m tests.render BOOK.xlsx FOLDER`."""

import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path


def with_stored_values(book, copy):
    """LibreOffice recalculates array formulas on loading, which it cannot without the add-in."""
    with zipfile.ZipFile(book) as source, zipfile.ZipFile(copy, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            if name.startswith("xl/worksheets/"):
                content = re.sub(rb"<f( [^>]*)?>[^<]*</f>| cm=\"1\"", b"", content)
            target.writestr(name, content)
    return copy


def render(book, folder, resolution=80):
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        copy = with_stored_values(book, Path(scratch, book.name))
        profile = f"-env:UserInstallation={Path(scratch, 'profile').as_uri()}"
        convert = [
            "soffice",
            "--headless",
            profile,
            "--convert-to",
            "pdf",
            "--outdir",
            scratch,
            copy,
        ]
        subprocess.run(convert, check=True, capture_output=True)
        pages = [
            "pdftoppm",
            "-png",
            "-r",
            str(resolution),
            copy.with_suffix(".pdf"),
            folder / book.stem,
        ]
        subprocess.run(pages, check=True)
    return sorted(folder.glob(f"{book.stem}-*.png"))


if __name__ == "__main__":
    print(*render(Path(sys.argv[1]), Path(sys.argv[2]), *map(int, sys.argv[3:])), sep="\n")
