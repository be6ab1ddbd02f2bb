"""The comparison of methods."""

from workbook_templates.examples.basics import CURVE, FLOWS, RUN
from workbook_templates.examples.example import Call, Example

# Article 167 lowers the one-year rate by 75% and the ten-year rate by 31%.
_DOWN = (100 / 1.02 - 100 / 1.03**10) - (100 / 1.005 - 100 / 1.0207**10)

EXAMPLES = (
    Example(
        Call("ACT_COMPARE", FLOWS, CURVE, RUN),
        _DOWN,
        "The standard formula's loss when 2% falls to 0.5%, and 3% to 2.07%",
        at=(1, 1),
    ),
)
