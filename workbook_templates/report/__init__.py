"""The capital report's inputs, and the sheets behind its summary."""
