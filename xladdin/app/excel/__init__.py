"""The Excel add-in: its VBA and ribbon, their build, and the server that answers them."""
