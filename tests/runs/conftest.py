"""This folder also runs alone under Wine, so these fixtures use nothing from the folder above."""

import subprocess
import sys
from pathlib import Path

import pytest

from xladdin import runs

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """An empty store. The worker lives on between tests, as starting one takes a while."""
    monkeypatch.setenv("XLADDIN_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(runs.client, "GRACE_SECONDS", 0.2)
    yield tmp_path / "home"
    runs.cancel_active()
    runs.release("")


@pytest.fixture
def folder(tmp_path):
    return str(tmp_path)


@pytest.fixture
def other_process():
    """Starts another client, which runs some code with the names of `works` at hand."""
    started = []

    def start(code, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
        command = [sys.executable, "-c", f"from tests.runs.works import *\n{code}"]
        started.append(subprocess.Popen(command, cwd=ROOT, **options))
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()
