"""The circuit, the bounds on its results, and its evaluation on FLINT and on lanes."""
