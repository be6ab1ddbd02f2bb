import shutil
import zipfile

import pytest

from tests.eiopa_files import RELEASES, curves, sheet, workbook
from tests.rows import rates
from udfs import call
from xladdin import InputError
from xladdin.sources.eiopa import read_release


@pytest.mark.parametrize("release", RELEASES)
def test_every_country_is_read_as_published(data, release):
    path = workbook(data, release)
    for va, name in (("false", "RFR_spot_no_VA"), ("true", "RFR_spot_with_VA")):
        for country, expected in curves(path, name).items():
            assert (rates(call("ACT_EIOPA_CURVE", path, country, f"va={va}")) == expected).all()


@pytest.mark.parametrize("release", [RELEASES[0], RELEASES[-1]])
def test_names_and_codes_work_in_every_release(data, release):
    names = {"eur": "Euro", "de": "Germany", "CHF": "Switz", "GB": "United K", "UK": "United K"}
    for name, expected in {**names, "Czechia": "Czech", "czech republic": "Czech"}.items():
        assert expected in call("ACT_EIOPA_CURVE", workbook(data, release), name, "show=country")


@pytest.mark.parametrize("release", RELEASES)
def test_a_spot_sheet_serves_as_a_range_and_is_not_taken_for_the_other(data, release):
    path = workbook(data, release)
    for va, name in ((False, "RFR_spot_no_VA"), (True, "RFR_spot_with_VA")):
        from_range = call("ACT_EIOPA_CURVE", sheet(path, name), "SE", f"va={va}")
        assert from_range == call("ACT_EIOPA_CURVE", path, "SE", f"va={va}")
        with pytest.raises(InputError, match="Select the other one"):
            call("ACT_EIOPA_CURVE", sheet(path, name), "SE", f"va={not va}")


def test_parameters_are_decimals_without_noise(data):
    details = dict(call("ACT_EIOPA_CURVE", workbook(data, "20230630"), "PL", "show=details"))
    assert [details[label] for label in ("UFR", "VA", "LLP")] == [0.0345, 0.0012, 10]
    assert details["Date"] == "2023-06-30"


def test_the_zip_as_downloaded(data, tmp_path):
    path = data / "eiopa" / "EIOPA_RFR_20260531.zip"
    with zipfile.ZipFile(path) as archive:
        inside = archive.extract("EIOPA_RFR_20260531_Term_Structures.xlsx", tmp_path)
    assert (
        rates(call("ACT_EIOPA_CURVE", path, "Euro")) == curves(inside, "RFR_spot_no_VA")["Euro"]
    ).all()
    with zipfile.ZipFile(tmp_path / "OTHER.ZIP", "w") as archive:
        archive.write(inside, "May 2026/eiopa_rfr_20260531_term_structures.XLSX")
        archive.writestr("__MACOSX/May 2026/._eiopa_rfr_20260531_term_structures.xlsx", "")
    assert call("ACT_EIOPA_CURVE", tmp_path / "OTHER.ZIP", "Euro", "show=date") == "2026-05-31"


def test_a_file_is_read_once_and_again_when_it_changes(data, tmp_path):
    path = tmp_path / "latest.xlsx"
    shutil.copyfile(workbook(data, "20161231"), path)
    assert read_release(path) is read_release(path)
    assert call("ACT_EIOPA_CURVE", path, "Euro", "show=ufr") == 0.042
    shutil.copyfile(workbook(data, "20251231"), path)
    assert call("ACT_EIOPA_CURVE", path, "Euro", "show=ufr") == 0.033


def test_wrong_files_and_countries_are_refused(data, tmp_path):
    for name in ("broken.zip", "broken.xlsx", "curve.csv"):
        (tmp_path / name).write_text("1,0.03")
    zipfile.ZipFile(tmp_path / "empty.zip", "w").close()
    for path, country, message in (
        (tmp_path / "absent.zip", "Euro", "file: there is no file"),
        (tmp_path, "Euro", "file: there is no file"),
        (tmp_path / "broken.zip", "Euro", "cannot be unpacked"),
        (tmp_path / "broken.xlsx", "Euro", "Term_Structures"),
        (tmp_path / "curve.csv", "Euro", "Term_Structures"),
        (tmp_path / "empty.zip", "Euro", "holds 0 Term_Structures"),
        (workbook(data, "20251231", "Qb_SW"), "Euro", "Term_Structures"),
        (workbook(data, "20251231"), "Germny", "country: .*Did you mean 'Germany'"),
        (workbook(data, "20251231"), "Turkey", "no curve for 'Turkey'"),
    ):
        with pytest.raises(InputError, match=message):
            call("ACT_EIOPA_CURVE", path, country)
