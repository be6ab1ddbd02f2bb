"""Publishers' file layouts and downloads."""
