"""The message behind an error."""

from workbook_templates.examples.example import Call, Example

EXAMPLES = (Example(Call("ACT_WHY", 42), "No error", "A number is not an error"),)
