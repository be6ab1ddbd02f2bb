"""What every template is made of: live formulas with stored values, in one shared look."""
