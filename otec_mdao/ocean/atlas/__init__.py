"""The atlas in the wheel: the sea, the seabed, coasts, towns and storms from 35 S to 35 N."""

NAME = "atlas"
LIMIT = 35.0
"""Degrees of latitude, north and south."""
TOWNS_SOURCE = "GeoNames (geonames.org) under CC BY 4.0"
TOWNS_CREDIT = f"Towns are a selection from {TOWNS_SOURCE} (creativecommons.org/licenses/by/4.0)."
"""Their licence asks for this in whatever carries them."""


def is_atlas(source: object) -> bool:
    """Whether a source of ocean data is the atlas. A path never is."""
    return isinstance(source, str) and source.strip().lower() == NAME
