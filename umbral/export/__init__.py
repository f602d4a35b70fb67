"""Printers and stored forms, from plain data."""
