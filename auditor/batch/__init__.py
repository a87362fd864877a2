"""Audits many files: finds them, keeps each in a process of its own, and puts the results back in order."""
