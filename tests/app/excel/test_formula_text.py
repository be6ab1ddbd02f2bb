import pytest

from xladdin.app.excel.formula_text import calls_in, outermost_call, without_addin_path


@pytest.mark.parametrize(
    "stale",
    [r"'C:\Zoë''s add-ins\xladdin.xlam'!", "xladdin.xlam!", "[3]!", "_xludf.", "[1]!_xludf."],
)
def test_the_add_ins_path_is_dropped_and_nothing_else(stale):
    rest = "ACT_PV('ACT_X(!'!A1:B3,Rates!ACT_curve)&\"x.xlam!ACT_PV(\""
    assert without_addin_path(f"=1+{stale}{rest}") == f"=1+{rest}"
    assert calls_in(f"=1+{stale}{rest}") == ["ACT_PV"]


def test_the_outermost_call():
    assert outermost_call('[1]!act_curve(SUM(a),")")') == "ACT_CURVE"
    for formula in ("ACT_PV(a)+ACT_PV(b)", "ACT_CURVE(a)*2", "TRANSPOSE(ACT_CURVE(a))", ""):
        assert outermost_call(formula) is None
