import itertools

import pytest

from tests.runs import works
from xladdin import runs
from xladdin.app.excel.addin import build_addin, read_modules

_serial = itertools.count(1)


@pytest.fixture(scope="session")
def xlam():
    return build_addin()


@pytest.fixture(scope="session")
def modules(xlam):
    return read_modules(xlam)


@pytest.fixture
def unseen_history():
    """Parallel moves of +1, -2 and +1 points, with a slope for which no run is stored."""
    slope = 0.01 + 1e-6 * next(_serial)
    rates = enumerate([0.02, 0.03, 0.01, 0.02], 2021)
    return [["Date", "1Y", "10Y"], *([f"{year}-12-31", r, r + slope] for year, r in rates)]


@pytest.fixture
def gate(tmp_path):
    """Holds the queue with a run of its own, so that later runs wait until `gate.open()`."""
    ask = works.Ask(str(tmp_path), gated=True)
    run = works.submit(ask)
    works.until(lambda: runs.status(run).fraction == 0.25)
    yield ask
    ask.open()
    runs.wait(run) if runs.status(run).state.active else None
    runs.cancel_active()
