"""Each stated limit from both sides, in a process whose memory and processor time are capped.

At a limit the call succeeds. Just beyond, it is refused under a far tighter cap, which shows that
the refusal comes before the memory is taken.
"""

import subprocess
import sys
import zipfile

import pytest
import xlsxwriter

from xladdin import limits

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps need Linux")

CALL = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (int(sys.argv[1]) << 20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (int(sys.argv[2]),) * 2)
import udfs, xladdin
from udfs import call
from workbook_templates.samples.rates import history
try:
    print("gives", {expression})
except xladdin.InputError as error:
    print(error)
"""
ROOMY, TIGHT = (4000, 240), (500, 20)  # Megabytes, and seconds of processor time.


def rows(count, folder):
    (folder / "t.csv").write_text("0,1\n" * count)
    return "call('ACT_PV', 't.csv', 0.03)"


def cells(count, folder):
    lines, rest = divmod(count, 1000)
    (folder / "t.csv").write_text(
        "0,1" + "," * 998 + "\n" + ("," * 999 + "\n") * (lines - 1) + "\n" * rest
    )
    return "call('ACT_PV', 't.csv', 0.03)"


def file_bytes(count, folder):
    (folder / "t.csv").write_bytes(
        (b"0,1\n" + (b" " * 9999 + b"\n") * (count // 10_000 + 1))[:count]
    )
    return "call('ACT_PV', 't.csv', 0.03)"


def unpacked_bytes(count, folder):
    with xlsxwriter.Workbook(folder / "t.xlsx") as book:
        book.add_worksheet().write_row(0, 0, [0, 1])
    with zipfile.ZipFile(folder / "t.xlsx", "a", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        left = count - sum(member.file_size for member in book.infolist())
        with book.open("xl/media/image1.bmp", "w") as picture:
            while left:
                left -= picture.write(bytes(min(left, 1 << 24)))
    return "call('ACT_PV', 't.xlsx', 0.03)"


def tenors(count, folder):
    table = [["Date", *range(1, count + 1)], ["2024-01-31", *[0.02] * count]]
    return f"len(call('ACT_HISTORY', {table}))"


def simulating(options):
    return f"call('ACT_SIMULATE', history(), 'exp-ar', '{options}')"


def paths(count, folder):
    return f"call('ACT_VAR', [[10, 1]], {simulating(f'paths={count}; horizon=2')})"


def horizon(count, folder):
    return simulating(f"paths=200; horizon={count}")


def portfolios(count, folder):
    run = "call('ACT_SIMULATE', history()[:500], 'historical')"
    return f"len(call('ACT_PCA_SCENARIOS', {run}, None, 'portfolios={count}; show=errors'))"


CASES = {
    limits.ROWS: rows,
    limits.CELLS: cells,
    limits.FILE_BYTES: file_bytes,
    limits.UNPACKED_BYTES: unpacked_bytes,
    limits.TENORS: tenors,
    limits.PATHS: paths,
    limits.HORIZON: horizon,
    limits.PORTFOLIOS: portfolios,
}


def capped(expression, caps, folder):
    command = [sys.executable, "-c", CALL.format(expression=expression), *map(str, caps)]
    ran = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    for file in folder.glob("t.*"):
        file.unlink()
    assert ran.returncode == 0, ran.stderr
    return ran.stdout


@pytest.mark.parametrize("limit", CASES, ids=lambda limit: limit.what)
def test_at_the_limit_it_works(limit, tmp_path):
    assert capped(CASES[limit](limit.most, tmp_path), ROOMY, tmp_path).startswith("gives")


@pytest.mark.parametrize("limit", CASES, ids=lambda limit: limit.what)
def test_beyond_the_limit_it_is_refused_early(limit, tmp_path):
    answer = capped(CASES[limit](limit.most + 1, tmp_path), TIGHT, tmp_path)
    assert f"{limit.what} are more than the limit of {limit.most:,}" in answer


def test_a_lone_cell_far_away_does_not_blow_a_sheet_up(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, [0, 1])
        sheet.write(1_048_575, 16_383, 1)
    assert "cells are more than the limit" in capped(
        "call('ACT_PV', 't.xlsx', 0.03)", TIGHT, tmp_path
    )
