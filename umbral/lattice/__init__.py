"""The methods that work on the lattice of order ideals."""
