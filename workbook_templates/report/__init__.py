"""The parts of the capital report that are not its sheets."""
