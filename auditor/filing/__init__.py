"""Checks an exposure exhibit against the other documents of its filing."""
