"""The public value types. They are thin, and the only callers of `export`."""
