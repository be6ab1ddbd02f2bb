"""The add-in's own VBA in headless LibreOffice, for recalculation without Excel."""
