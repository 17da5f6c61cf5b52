"""Evaporators and condensers of a pure fluid, and their walls."""
