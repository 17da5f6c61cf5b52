"""A grid of cases."""
