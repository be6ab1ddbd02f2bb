import os

import pytest
from hypothesis import HealthCheck, settings

from tests.surroundings import DATA

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=40,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of publishers' files, which the project may not redistribute."""
    if not DATA.is_dir():
        pytest.skip("the reference data are absent; set XLADDIN_REFERENCE_DATA to their folder")
    return DATA


@pytest.fixture(scope="session", autouse=True)
def private_home(tmp_path_factory):
    """Keeps the tests out of the user's own store and settings, and off the user's cluster."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XLADDIN_HOME", str(tmp_path_factory.mktemp("home")))
        patch.delenv("XLADDIN_SCHEDULER", raising=False)
        yield


@pytest.fixture
def home(tmp_path, monkeypatch):
    """An empty home for one test."""
    monkeypatch.setenv("XLADDIN_HOME", str(tmp_path))
    return tmp_path


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI") == "true":
        report.outcome = "failed"
        report.longrepr = f"A skip is a failure under CI=true: {report.longrepr}"
    return report
