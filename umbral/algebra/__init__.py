"""Exact arithmetic on python-flint: polynomials, rational functions and packed weights."""
