"""Audit RF-exposure reports."""
