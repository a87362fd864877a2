"""Figures in tables: a row per transmitter, a column per transmitter, or a list of labels and values."""
