"""Cheap estimates, and the choice among routes to an answer."""
