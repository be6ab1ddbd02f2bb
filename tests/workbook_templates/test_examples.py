import pytest

from udfs.core.catalogue import names
from workbook_templates.examples import all_examples

EXAMPLES = all_examples()


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.call.formula)
def test_example_gives_its_known_answer(example):
    answer = example.answer()
    assert example.accepts(answer), f"{answer} is not {example.expected}: {example.source}"


def test_every_formula_has_an_example():
    assert {example.call.formula for example in EXAMPLES} == set(names())
