"""The shell as a door: call, new and report."""

import csv
import subprocess
import sys

import openpyxl
import pytest

import udfs
from tests import reference
from workbook_templates.report.inputs import ReportInputs, prepare
from xladdin import InputError
from xladdin.app import cli
from xladdin.log import log_path


@pytest.fixture
def xladdin(tmp_path):
    with (tmp_path / "flows.csv").open("w", newline="") as file:
        csv.writer(file).writerows(reference.FLOWS)
    (tmp_path / "curve.csv").write_text(
        "Maturity,Rate\n" + "".join(f"{t},0.03\n" for t in range(1, 61))
    )

    def run(*arguments):
        command = [sys.executable, "-m", "xladdin", *map(str, arguments)]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    return run


def test_call_prints_what_python_returns(xladdin):
    assert float(xladdin("call", "act_pv", "flows.csv", "-0.01").stdout) == udfs.call(
        "ACT_PV", reference.FLOWS, -0.01
    )
    assert xladdin("call", "ACT_CURVE", "curve.csv", "-", "as=discount").stdout.startswith(
        "Maturity,Discount factor\n1.0,0.97087"
    )


def test_bad_input_exits_2_with_one_line(xladdin):
    ran = xladdin("call", "ACT_PV", "flows.csv", "3")
    assert (ran.returncode, ran.stdout, ran.stderr.count("\n")) == (2, "", 1)
    assert ran.stderr.startswith("xladdin: curve: 3 would be a rate of 300%")


def test_help_comes_from_the_declaration(xladdin):
    assert (
        "ACT_VAR(cashflows, run, [curve], [options])" in xladdin("call", "ACT_VAR", "--help").stdout
    )


def test_a_users_text_stays_text_in_csv(xladdin, tmp_path):
    (tmp_path / "s.csv").write_text("Maturity,Base,=1+1\n60,0.03,0.02\n")
    assert "\n'=1+1," in xladdin("call", "ACT_SCENARIO_LOSSES", "flows.csv", "s.csv").stdout


def test_new_lists_templates_and_keeps_an_existing_file(xladdin, tmp_path):
    assert "interest-rate-capital" in xladdin("new").stdout
    (tmp_path / "interest-rate-capital.xlsx").write_text("mine")
    assert "exists" in xladdin("new", "Interest-rate capital").stderr
    assert (tmp_path / "interest-rate-capital.xlsx").read_text() == "mine"


def test_the_report_on_the_ecb_history(xladdin, tmp_path, data):
    ecb = data / "ecb/aaa_spot_daily.csv"
    ran = xladdin("report", "flows.csv", "--curve", "curve.csv", "--history", ecb, "-o", "out.xlsx")
    assert ran.returncode == 0, ran.stderr
    lines = {line[:42].strip(): line for line in ran.stdout.split("\n\n")[0].splitlines()}
    assert f"{reference.LOSS_DOWN:,.2f}" in lines["Standard formula 2016"]
    assert "needs --ufr" in lines["Standard formula 2027"]
    assert f"{reference.ECB_HISTORICAL_VAR:,.2f}" in lines["Historical simulation, exact VaR"]
    assert [name for name, line in lines.items() if "synthetic" in line] == [
        "Option-implied, risk-neutral"
    ]
    assert "Synthetic samples stand in for: smiles." in ran.stdout

    book = openpyxl.load_workbook(tmp_path / "out.xlsx", data_only=True, read_only=True)
    stored = {row[1]: row[2] for row in book["Summary"].iter_rows(values_only=True)}
    assert stored["Standard formula 2016"] == pytest.approx(reference.LOSS_DOWN, abs=5e-5)
    assert stored["Own funds: the value of the cash flows"] == pytest.approx(
        reference.VALUE, abs=5e-5
    )
    audit = {row[1]: row[2] for row in book["Audit"].iter_rows(values_only=True)}
    assert audit["history: hash"] == udfs.call("ACT_CHECK", ecb, "cells", "show=hash")
    assert audit["seed"] == 1 and audit["xladdin"] == udfs.call("ACT_VERSION")
    assert "2015/35" in audit["Source 2016"]


def test_a_report_is_never_written_over_its_input(xladdin, tmp_path):
    before = (tmp_path / "flows.csv").read_bytes()
    ran = xladdin("report", "flows.csv", "-o", "flows.csv")
    assert ran.returncode == 2 and "also an input" in ran.stderr
    assert (tmp_path / "flows.csv").read_bytes() == before


def test_a_short_curve_asks_for_a_ufr(xladdin, tmp_path):
    (tmp_path / "short.csv").write_text("1,0.02\n20,0.03\n")
    assert "--ufr" in xladdin("report", "flows.csv", "--curve", "short.csv").stderr


def test_a_report_takes_a_countrys_curve_and_its_parameters_from_eiopas_file(data):
    file = str(data / "eiopa/EIOPA_RFR_20251231_Term_Structures.xlsx")
    ready = prepare(ReportInputs(curve=file, country="CHF"))
    assert (ready.ufr, ready.fsp, ready.extend_curve) == (pytest.approx(0.023), 10, False)
    with pytest.raises(InputError, match="--country"):
        prepare(ReportInputs(curve=file))


def test_a_fault_of_ours_gives_one_line_and_its_traceback_goes_to_the_log(monkeypatch, capsys):
    monkeypatch.setattr(udfs, "call", lambda *arguments: 1 / 0)
    monkeypatch.setattr(sys, "argv", ["xladdin", "call", "ACT_VERSION"])
    with pytest.raises(SystemExit, match=r"^1$"):
        cli.main()
    assert capsys.readouterr().err.count("\n") == 1
    assert "ZeroDivisionError" in log_path().read_text()
