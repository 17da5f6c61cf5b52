"""One plant, sized or optimised, and the figures derived from it."""
