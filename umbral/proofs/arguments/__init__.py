"""The arguments that a proof may rest on. Each module says when its own is valid."""
