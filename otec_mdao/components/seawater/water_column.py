"""The cold intake's water as a smooth function of its depth."""

from collections.abc import Mapping

import numpy as np

from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.core.dual import polynomial
from otec_mdao.core.variable import Variable

DEGREE = 6


class WaterColumn(Part):
    """Moves what is known at one depth to another, by polynomials in the logarithm of their ratio.

    At the reference depth it changes nothing, so there the figures are the profile's own.
    """

    def __init__(self, quantities: Mapping[str, Variable] | None = None, **options: object) -> None:
        super().__init__(**options)
        self._quantities = dict(quantities or {})

    def define(self) -> None:
        add = self.add_nodal_input
        add("depth", 1000, units="m", desc="Depth of the intake")
        add("reference_depth", 1000, units="m", desc="Where the profile was read", internal=True)
        for name, each in self._quantities.items():
            add(f"{name}_0", each.default, units=each.units, desc=each.desc)
            for power in range(1, DEGREE + 1):
                desc = f"The term of power {power} in the curve of {name}"
                add(
                    f"{name}_{power}",
                    0,
                    units=each.units,
                    desc=desc,
                    difference=True,
                    internal=True,
                )
            self.add_nodal_output(name, units=each.units, desc=each.desc, internal=True)

    def evaluate(self, given: Given) -> Outputs:
        below, terms = np.log(given.depth / given.reference_depth), vars(given)
        return {
            name: polynomial(below, [terms[f"{name}_{power}"] for power in range(DEGREE + 1)])
            for name in self._quantities
        }
