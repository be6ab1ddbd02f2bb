"""The sheets of the template Option-implied SCR."""
