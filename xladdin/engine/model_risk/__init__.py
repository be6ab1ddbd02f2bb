"""Model risk as factors and as money, and the pension function that turns one into the other."""
