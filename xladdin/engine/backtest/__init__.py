"""Backtests: what a method said beforehand, against what then happened."""
