"""How tubes fill shells."""

from typing import NamedTuple

import numpy as np

from otec_mdao.core.dual import Array
from otec_mdao.correlations.blending import smooth_minimum

PITCH_RATIO = 1.25
"""The tubes' triangular pitch over their outer diameter."""
SHELL_OVER_BUNDLE = 1.15
"""Assumed: room round the bundle for the vapour."""
# The share of a circle that the pattern fills, and the area of a tube's cell over the pitch squared.
_FILL, _CELL = 0.78, 13 / 15


class Bundle(NamedTuple):
    """Equal round bundles, which hold all the tubes between them."""

    diameter: Array
    count: Array
    """Not rounded, so that a search meets no step."""
    pitch: Array

    @property
    def rows(self) -> Array:
        """The mean number of tubes in a column (assumed: two thirds of the tallest)."""
        return 2 / 3 * self.diameter / self.pitch


def tubes_in_bundle(diameter: Array, outer_diameter: Array) -> Array:
    """The tubes that a bundle holds, as the Heat Exchanger Design Handbook estimates them."""
    return _FILL / _CELL * np.square((diameter - outer_diameter) / (PITCH_RATIO * outer_diameter))


def bundle_diameter(tube_count: Array, outer_diameter: Array) -> Array:
    """The diameter of one bundle that holds all the tubes."""
    return outer_diameter * (1 + PITCH_RATIO * np.sqrt(tube_count * (_CELL / _FILL)))


def shell_length(bundle_diameter: Array, tube_length: Array) -> Array:
    """Assumed: the two water boxes add half the bundle's diameter."""
    return tube_length + bundle_diameter / 2


def shell_volume(bundle_diameter: Array, tube_length: Array) -> Array:
    """Of one shell, with its water boxes."""
    section = np.pi / 4 * np.square(SHELL_OVER_BUNDLE * bundle_diameter)
    return section * shell_length(bundle_diameter, tube_length)


def bundle_of(tube_count: Array, outer_diameter: Array, largest: Array) -> Bundle:
    """One bundle of all the tubes, or else several of about the `largest` diameter."""
    pitch = PITCH_RATIO * outer_diameter
    diameter = smooth_minimum(bundle_diameter(tube_count, outer_diameter), largest)
    return Bundle(diameter, tube_count / tubes_in_bundle(diameter, outer_diameter), pitch)
