"""Interest-rate risk in the Swiss Solvency Test (Eder, Keiler and Pichl, 2013)."""
