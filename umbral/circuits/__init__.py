"""Circuits: built from steps or from the ideal lattice, and evaluated in three ways."""
