"""From curve changes to losses, risk measures and a few scenarios."""
