"""The mathematics. Values and arrays in, values and arrays out."""
