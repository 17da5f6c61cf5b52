"""The cold intake's water from a site's own profile."""

from collections.abc import Mapping

import numpy as np

from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.core.dual import Array, maximum, minimum, real, where
from otec_mdao.core.status import Status
from otec_mdao.core.variable import Variable

_MARK = 1 + 2e-13
"""OpenMDAO cannot say whether an input was set. So the table's values are given with this factor,
which no user's value has, even one that is copied from the table."""


class WaterProfile(Part):
    """Moves what is given at one depth to another, along a table that is linear between its depths.

    A quantity that is not `marked` as the table's at the reference depth is the user's, and stays as it is.
    """

    def __init__(
        self,
        depths: np.ndarray | None = None,
        columns: Mapping[str, tuple[Variable, np.ndarray]] | None = None,
        **options: object,
    ) -> None:
        super().__init__(**options)
        self._depths = np.array([0.0, 11e3]) if depths is None else depths
        self._columns = dict(columns or {})

    def define(self) -> None:
        add, output = self.add_nodal_input, self.add_nodal_output
        add("depth", 1000, units="m", desc="Depth of the intake")
        desc = "The depth at which the water is given"
        add("reference_depth", 1000, units="m", desc=desc, internal=True, condition=True)
        for name, (each, _) in self._columns.items():
            add(f"{name}_0", each.default, units=each.units, desc=each.desc)
            output(name, units=each.units, desc=each.desc, internal=True)
        output(
            "overreach", units="m", desc="How far the intake is outside the profile", internal=True
        )
        reason = "the cold intake is {value} outside the site's profile"
        self.require("overreach", Status.BAD_INPUT, reason, below=1e-3)

    def evaluate(self, given: Given) -> Outputs:
        found: Outputs = {"overreach": 0.0 * given.depth}
        inside = minimum(maximum(given.depth, self._depths[0]), self._depths[-1])
        for name in self._columns:
            known = getattr(given, f"{name}_0")
            follows = self.is_own(name, real(known), real(given.reference_depth))
            change = self._at(name, inside) - self._at(name, given.reference_depth)
            found[name] = where(follows, known / _MARK + change, known)
            beyond = maximum(given.depth - inside, inside - given.depth)
            found["overreach"] = where(follows, beyond, found["overreach"])
        return found

    def is_own(self, name: str, value: Array, depth: Array) -> Array:
        """Whether a quantity has the table's marked value at that depth."""
        return np.isclose(value, self.marked(name, depth), (_MARK - 1) / 4, 0)

    def marked(self, name: str, depth: Array) -> Array:
        """The table's value at a depth, such that `is_own` knows it."""
        return _MARK * np.interp(depth, self._depths, self._columns[name][1])

    def _at(self, name: str, depth: Array) -> Array:
        """On one of the table's depths, the slope is the mean of those above and below."""
        depths, values, place = self._depths, self._columns[name][1], real(depth)
        slopes = np.diff(values) / np.diff(depths)
        above, below = (
            slopes[np.clip(np.searchsorted(depths, place, side) - 1, 0, len(slopes) - 1)]
            for side in ("left", "right")
        )
        return np.interp(place, depths, values) + (above + below) / 2 * (depth - place)
