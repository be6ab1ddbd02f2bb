import pytest

from xladdin import InputError, settings

TEXT = 'version = 1\r\n# Zürich\r\nscheduler = "tcp://server:8786"\r\nstore_megabytes = 500\r\n'


@pytest.fixture(autouse=True)
def file(home):
    return home / "settings.toml"


def test_without_a_file_runs_are_local():
    assert settings.load() == settings.Settings(scheduler=None, store_megabytes=2000)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_of_version_1_opens_as_windows_saves_it(file, encoding):
    file.write_bytes(TEXT.encode(encoding))
    assert settings.load() == settings.Settings("tcp://server:8786", 500)


def test_a_line_pasted_from_an_e_mail_is_read(file):
    file.write_bytes('version\xa0= "1"\rstore_megabytes\xa0=\xa07'.encode())
    assert settings.load().store_megabytes == 7


@pytest.mark.parametrize(("variable", "address"), [("tcp://other:1", "tcp://other:1"), ("", None)])
def test_the_variable_overrides_the_file(file, monkeypatch, variable, address):
    file.write_bytes(TEXT.encode())
    monkeypatch.setenv("XLADDIN_SCHEDULER", variable)
    assert settings.scheduler() == address


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("scheduler = tcp://server", "line 1.*in quotes"),
        ("schedular = 'x'", "Did you mean 'scheduler'"),
        ("scheduler = 8786", "in quotes"),
        ("version = 2", "Upgrade xladdin"),
        *((f"store_megabytes = {bad}", "from 1 up") for bad in ("0", "nan", "true", "'2 GB'")),
    ],
)
def test_a_bad_setting_names_the_file_and_the_cause(file, text, message):
    file.write_text(text)
    with pytest.raises(InputError, match=rf"settings\.toml.*{message}"):
        settings.load()
