"""Yield curves: the value itself, and the ways to build and complete one."""
