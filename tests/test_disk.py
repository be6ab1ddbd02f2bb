import os

import pytest

from xladdin import InputError
from xladdin.disk import check_output, drafted, write_output


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path):
    path = tmp_path / "book.xlsx"
    write_output(path, b"old")
    with pytest.raises(OSError, match="full"), drafted(path) as file:
        file.write(b"half")
        raise OSError("full")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        (".", "is a folder"),
        ("absent/out.xlsx", "no folder"),
        ("flows.csv", "also an input"),
        ("open.xlsx", "open in a spreadsheet"),
    ],
)
def test_a_place_that_cannot_take_an_output_is_refused_beforehand(tmp_path, name, message):
    for each in ("flows.csv", "open.xlsx", "~$open.xlsx"):
        (tmp_path / each).touch()
    with pytest.raises(InputError, match=message):
        check_output(tmp_path / name, [tmp_path / "flows.csv", tmp_path / "absent.csv"])


def test_a_name_that_is_too_long_is_a_clear_error(tmp_path):
    with pytest.raises(InputError, match="cannot be written"):
        write_output(tmp_path / ("x" * 300), b"")


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="it needs a named pipe")
def test_a_pipe_is_not_replaced_by_a_file(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match="device or a pipe"):
        write_output(tmp_path / "pipe", b"")
