"""A sized plant through time."""
