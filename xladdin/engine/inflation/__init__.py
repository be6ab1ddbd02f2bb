"""Time-series models of inflation: their fits, their tests and their simulation."""
