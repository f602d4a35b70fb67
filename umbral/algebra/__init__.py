"""Exact arithmetic on python-flint, and the result types on top of it."""
