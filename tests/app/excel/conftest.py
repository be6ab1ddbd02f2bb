import pytest

from tests.app.excel.simulated import SimulatedExcel
from tests.app.known import FLOWS
from xladdin import runs


@pytest.fixture
def excel(modules, monkeypatch):
    yield SimulatedExcel(modules, monkeypatch)
    runs.release("")


@pytest.fixture
def flows_in_a1(excel):
    excel.put("A1", FLOWS)
