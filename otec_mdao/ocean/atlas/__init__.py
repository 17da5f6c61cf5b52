"""The atlas in the wheel: the sea, the seabed, coasts, towns and storms from 35 S to 35 N."""

NAME = "atlas"
LIMIT = 35.0
"""Degrees of latitude, north and south."""


def is_atlas(source: object) -> bool:
    """Whether a source of ocean data is the atlas. A path never is."""
    return isinstance(source, str) and source.strip().lower() == NAME
