"""Every request here goes to a server that the test itself runs on loopback."""

import datetime as dt
import functools
import json
from urllib.parse import parse_qs, urlsplit

import pytest

import udfs
from tests.app.shell import command
from tests.runs.works import until
from tests.sources.service import serving
from xladdin import InputError, limits
from xladdin.sources import download as module
from xladdin.sources.download import download
from xladdin.sources.web import fetch

KEY = "YC.B.U2.EUR.4F.G_N_A.SV_C_YM.SR_"
ECB = (
    "KEY,FREQ,TIME_PERIOD,OBS_VALUE\n"
    f"{KEY}1Y,B,2024-01-02,0.11\n{KEY}1Y,B,2024-01-03,0.12\n"
    f"{KEY}10Y,B,2024-01-02,0.21\n{KEY}10Y,B,2024-01-03,0.22\n"
).encode()
CODES = [
    f"BBSIS.D.I.ZST.{p}.EUR.S1311.B.A604._Z.R.A.A._Z._Z.A"
    for p in ["B0", "B1", "B2", "B3", "T1", "T2"]
]
BUNDESBANK = (
    '"",' + ",".join(f"{code},{code}_FLAGS" for code in CODES) + "\nDecimals,5\n"
    "2024-01-02,3.0,,0.0,,0.0,,0.0,,1.0,,5.0,\n"
).encode()
SNB = (
    b'"CubeId";"rendeiduebm"\n"PublishingDate";"2024-03-01 14:30"\n\n"Date";"D0";"D1";"Value"\n'
    b'"2024-01";"CHF";"1J";"0.125"\n"2024-01";"EUR";"10J";"2.1"\n"2024-01";"CHF";"10J";"0.2"\n'
)
FRED = b"observation_date,FEDFUNDS\n2024-01-01,0.1\n2024-02-01,0.2\n"


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(module, "fetch", functools.partial(fetch, pause=0))
    with serving(monkeypatch) as running:
        yield running


@pytest.mark.parametrize(
    ("source", "body", "path", "start", "one_year"),
    [
        ("ecb", ECB, "/service/data/YC/B.U2.", "startPeriod=2024-01-01", 0.0011),
        (
            "bundesbank",
            BUNDESBANK,
            "/rest/data/BBSIS/D.I.ZST.B0+",
            "startPeriod=2024-01-01",
            0.0295588,
        ),
        ("snb", SNB, "/api/cube/rendeiduebm/data/csv/en", "fromDate=2024-01", 0.00124922),
    ],
    ids=["ecb", "bundesbank", "snb"],
)
def test_a_history_is_saved_as_it_came_and_reads(
    server, tmp_path, source, body, path, start, one_year
):
    server.answers.append(body)
    saved = download(source, tmp_path / "h.csv", start=dt.date(2024, 1, 1), base_url=server.url)
    assert saved.path.read_bytes() == body
    assert server.asked[0].startswith(path) and start in server.asked[0]
    # The two annual rates, as continuous ones: ln 1.03 and ln 1.00125.
    assert udfs.call("ACT_HISTORY", saved.path)[1][1] == pytest.approx(one_year, abs=1e-8)


def test_the_command_names_the_file_after_the_series(server, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    server.answers.append(FRED)
    result = command("download", "fred", "fedfunds", "--base-url", server.url)
    assert "2 dates, 2024-01-01 to 2024-02-01" in result.output
    assert server.asked == ["/graph/fredgraph.csv?id=FEDFUNDS"]
    assert (tmp_path / "fred-FEDFUNDS.csv").read_bytes() == FRED


def test_a_fred_key_uses_the_api_and_stays_out_of_messages(server, tmp_path, monkeypatch):
    monkeypatch.setenv("FRED_API_KEY", "made-up-key")
    days = [{"date": "2024-01-01", "value": "0.1"}, {"date": "2024-02-01", "value": "0.2"}]
    server.answers += [json.dumps({"observations": days}).encode(), (400, b"")]
    assert (
        download("fred", tmp_path / "f.csv", "FEDFUNDS", base_url=server.url).path.read_bytes()
        == FRED
    )
    assert parse_qs(urlsplit(server.asked[0]).query)["api_key"] == ["made-up-key"]
    with pytest.raises(InputError, match="400") as error:
        download("fred", tmp_path / "f.csv", "FEDFUNDS", base_url=server.url)
    assert "made-up-key" not in str(error.value)


def test_passing_faults_are_retried(server, tmp_path):
    server.answers += [(503, b""), (200, ECB[:40], len(ECB)), ECB]
    assert download("ecb", tmp_path / "h.csv", base_url=server.url).path.read_bytes() == ECB
    assert len(server.asked) == 3


@pytest.mark.parametrize(
    ("answer", "cause", "requests"),
    [
        ((404, b""), "404: it has no such data", 1),
        ((429, b""), "too many requests", 3),
        ((200, ECB[:-20], len(ECB)), "broke off", 3),
        ((200, b"".join(ECB.splitlines(True)[:2]), None), "ends on 2024-01-02", 1),
        ((200, b"", limits.FILE_BYTES.most + 1), "more than the limit", 1),
        (b"<!DOCTYPE html><html>Sign in</html>", "web page", 1),
        (b"", "empty", 1),
        ("silence", "did not answer in time", 3),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_good_file_outlives_a_bad_download(server, tmp_path, answer, cause, requests):
    (tmp_path / "h.csv").write_bytes(ECB)
    server.answers.append(answer)
    with pytest.raises(InputError, match=cause):
        download(
            "ecb",
            tmp_path / "h.csv",
            timeout=0.3 if answer == "silence" else 20,
            base_url=server.url,
        )
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [ECB]
    until(lambda: len(server.asked) >= requests)  # A client may give up before it is heard.
    assert len(server.asked) == requests


def test_the_proxy_is_honoured(server, tmp_path, monkeypatch):
    """The server is its own proxy: only a request through a proxy carries the whole address."""
    monkeypatch.setenv("http_proxy", server.url)
    monkeypatch.setenv("no_proxy", "")
    monkeypatch.delenv("NO_PROXY", raising=False)
    server.answers.append(ECB)
    download("ecb", tmp_path / "h.csv", base_url=server.url)
    assert server.asked[0].startswith(f"{server.url}/service/data")


@pytest.mark.parametrize(
    ("source", "series", "cause"),
    [
        ("ezb", "", "Did you mean 'ecb'"),
        ("fred", "", "id of one series"),
        ("snb", "X", "no series"),
    ],
)
def test_a_bad_request_is_refused_before_it_is_sent(server, tmp_path, source, series, cause):
    with pytest.raises(InputError, match=cause):
        download(source, tmp_path / "h.csv", series, base_url=server.url)
    assert not server.asked
