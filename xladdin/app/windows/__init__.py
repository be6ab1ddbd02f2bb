"""Setting the add-in up for one Windows user, and finding out why it does not work."""
