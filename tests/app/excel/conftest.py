import pytest

from tests.app.excel.simulated import SimulatedExcel
from xladdin import runs


@pytest.fixture
def excel(modules, monkeypatch):
    yield SimulatedExcel(modules, monkeypatch)
    runs.release("")
