"""Tail risk from option prices, after Bauer and Huggenberger."""
