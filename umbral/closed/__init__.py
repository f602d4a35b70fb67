"""Closed forms: parse a formula, prove it, find one, or guess from data."""
