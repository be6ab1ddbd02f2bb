"""Pictures of a workbook's printed pages: `python -m tests.render BOOK.xlsx FOLDER`."""

import subprocess
import sys
import tempfile
from pathlib import Path


def render(book, folder, resolution=80):
    """The stored values are shown; nothing is recalculated."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        profile = f"-env:UserInstallation={Path(scratch, 'profile').as_uri()}"
        settings = Path(scratch, "profile", "user", "registrymodifications.xcu")
        settings.parent.mkdir(parents=True)
        settings.write_text(
            '<oor:items xmlns:oor="http://openoffice.org/2001/registry">'
            '<item oor:path="/org.openoffice.Office.Calc/Formula/Load">'
            '<prop oor:name="OOXMLRecalcMode"><value>1</value></prop></item></oor:items>'
        )
        convert = ["soffice", "--headless", profile, "--convert-to", "pdf", "--outdir", scratch]
        subprocess.run([*convert, book], check=True, capture_output=True)
        pdf = Path(scratch, f"{book.stem}.pdf")
        subprocess.run(
            ["pdftoppm", "-png", "-r", str(resolution), pdf, folder / book.stem], check=True
        )
    return sorted(folder.glob(f"{book.stem}-*.png"))


if __name__ == "__main__":
    print(*render(Path(sys.argv[1]), Path(sys.argv[2])), sep="\n")
