"""The Solvency II standard formula for market risk, and the risk margin."""
