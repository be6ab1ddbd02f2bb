"""One worked example or more for each formula, with an answer that is known from elsewhere.

The formula reference, the self-test workbook and the tests all come from these. Each module here
lists its own in `EXAMPLES`.
"""

import importlib
import pkgutil

from workbook_templates.examples.example import Example


def all_examples() -> list[Example]:
    modules = (f"{__name__}.{each.name}" for each in pkgutil.iter_modules(__path__))
    lists = (getattr(importlib.import_module(module), "EXAMPLES", ()) for module in modules)
    return [example for examples in lists for example in examples]
