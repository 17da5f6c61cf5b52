"""Runs and studies, and their records."""
