"""Chooses among the rival readings by words and arithmetic, and accounts for every number."""
