"""`xladdin runs`, and the progress bar."""

import os
import sys

import pytest

from tests.app.shell import command
from tests.runs.works import Ask, submit, until
from xladdin import InputError, runs


def printed(*arguments):
    return command("runs", *arguments).output


def test_runs_lists_cancels_and_clears(folder):
    assert "There are no runs" in printed()
    done = submit(Ask(folder))
    running = submit(Ask(folder, "b", gated=True))
    queued = submit(Ask(folder, "c"))
    until(lambda: runs.status(running).fraction == 0.25)
    lines = {line.split()[0]: line for line in printed().splitlines()}
    assert " done " in lines[done]
    assert " running 25% " in lines[running]
    assert " queued " in lines[queued]

    cleared = printed("clear")
    assert "Removed 1 run," in cleared
    assert f"Kept {running}, which is running." in cleared
    assert printed("cancel", queued) == f"Cancelled {queued}\n"
    assert printed("cancel") == f"Cancelled {running}\n"
    assert printed("list").count(" cancelled ") == 2
    assert "Removed 1 run," in printed("clear", queued)
    assert [run.run_id for run in runs.listed()] == [running]
    with pytest.raises(InputError, match=r"there is no run '\.\.'"):
        printed("clear", "..")


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a pseudo-terminal")
def test_a_terminal_gets_a_bar_and_standard_output_stays_clean(folder, other_process):
    ask = Ask(folder, gated=True)
    screen, terminal = os.openpty()
    client = other_process(
        "from xladdin.app.progress import in_shell\n"
        f"with in_shell(): print(is_right(submit({ask!r})))",
        stderr=terminal,
        env={**os.environ, "TERM": "xterm", "COLUMNS": "100"},
    )
    os.close(terminal)
    shown = b""
    while b"a quarter" not in shown:
        shown += os.read(screen, 4096)
    ask.open()
    assert client.communicate()[0] == "True\n"
    os.close(screen)
    assert b"25%" in shown
