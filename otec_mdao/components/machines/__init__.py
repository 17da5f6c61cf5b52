"""The turbine, the generator and the feed pump."""
