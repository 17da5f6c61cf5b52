"""Dual numbers, units as typed, the table reader and errors."""
