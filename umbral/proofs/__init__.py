"""Closed forms: prove a formula, find one, or guess from data."""
