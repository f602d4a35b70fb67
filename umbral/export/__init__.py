"""Printers for results and recurrences, apart from what they print."""
