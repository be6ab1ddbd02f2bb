"""What is started: the command line, the Excel add-in and LibreOffice."""
