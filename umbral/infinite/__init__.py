"""Knuth's search on infinite posets, and the limit of a family."""
