"""Models of how the curve moves. Each produces curve changes."""
