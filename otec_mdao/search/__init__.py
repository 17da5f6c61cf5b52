"""The search for the best plant: one pipeline, and the OpenMDAO drivers that finish it."""
