import pytest

from xladdin.app.libreoffice.basic import replaced
from xladdin.app.libreoffice.porting import located

AT = 'CELL("coord"),'


@pytest.mark.parametrize(
    ("formula", "ported"),
    [
        ("ACT_VERSION()", f'AT_ACT_VERSION({AT}"")'),
        ("ACT_VAR(a,b, ,c)", f'AT_ACT_VAR({AT}a,b, "",c)'),
        ("ACT_PV(IF(a,,b),{1,2},)", f'AT_ACT_PV({AT}IF(a,,b),{{1,2}},"")'),
        ("ACT_PV(T[[#All],[a]],'x,,('!A1)", f"AT_ACT_PV({AT}T[[#All],[a]],'x,,('!A1)"),
        ('EXACT_A(1,)&"ACT_PV(,)"', 'EXACT_A(1,)&"ACT_PV(,)"'),
    ],
)
def test_calls_are_located_and_gaps_filled(formula, ported):
    assert located(formula) == ported


def test_a_replacement_for_a_procedure_that_is_gone_is_refused(modules):
    with pytest.raises(LookupError, match="Gone"):
        replaced(modules, "Public Sub Gone()\nEnd Sub")
