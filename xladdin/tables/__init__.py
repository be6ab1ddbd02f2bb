"""Cells and files to engine values, and back."""
