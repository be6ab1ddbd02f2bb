"""How a formula is declared and called. The families beside this package use it."""
