"""The temperature scale of the sources."""

from otec_mdao.core.constants import RANKINE
from otec_mdao.core.dual import Array

_ZERO = 459.67


def to_fahrenheit(kelvin: Array) -> Array:
    """A temperature in degF."""
    return kelvin / RANKINE - _ZERO


def from_fahrenheit(degrees: Array) -> Array:
    """A temperature in K."""
    return (degrees + _ZERO) * RANKINE
