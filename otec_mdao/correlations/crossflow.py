"""A single-phase crossflow exchanger: one liquid inside the tubes, another across the bank.

The laws are those that Sheppard (1975) chose. They hold for a staggered bank whose pitch is 1.5
diameters both ways.
"""

from typing import NamedTuple

import numpy as np

from otec_mdao.core.dual import Array
from otec_mdao.core.validity import check_range

PITCH_RATIO = 1.5


class Liquid(NamedTuple):
    """A liquid's properties, in SI."""

    density: Array
    viscosity: Array
    conductivity: Array
    specific_heat: Array

    @property
    def prandtl(self) -> Array:
        return self.viscosity * self.specific_heat / self.conductivity


class PowerLaw(NamedTuple):
    """A constant times a power of the Reynolds number."""

    name: str
    constant: float
    exponent: float
    reynolds_range: tuple[float, float]

    def __call__(self, reynolds: Array) -> Array:
        check_range(self.name, "reynolds", reynolds, *self.reynolds_range)
        return self.constant * reynolds**self.exponent


class Passage(NamedTuple):
    """One side of the exchanger."""

    reynolds: Array
    coefficient: Array
    pressure_drop: Array


TUBE_NUSSELT = PowerLaw("Nusselt's law for short tubes", 0.036, 0.8, (1e4, np.inf))
TUBE_FRICTION = PowerLaw("Blasius's friction factor", 0.316, -0.25, (4e3, 1e5))
BANK_NUSSELT = PowerLaw("Grimison's tube bank correlation", 0.511, 0.562, (2e3, 4e4))
BANK_FRICTION = PowerLaw("The tube bank's friction factor", 0.75, -0.2, (100, 2e4))


def inside_tubes(
    flow_per_tube: Array,
    bore: Array,
    length: Array,
    liquid: Liquid,
    nusselt: PowerLaw = TUBE_NUSSELT,
    friction: PowerLaw = TUBE_FRICTION,
) -> Passage:
    """Turbulent flow in a tube, with its entrance effect on heat transfer and no end losses."""
    flux = flow_per_tube / (np.pi / 4 * bore**2)
    reynolds, slenderness = flux * bore / liquid.viscosity, length / bore
    check_range(nusselt.name, "length over bore", slenderness, 10, 400)
    number = nusselt(reynolds) * liquid.prandtl ** (1 / 3) * slenderness**-0.055
    drop = friction(reynolds) * slenderness * flux**2 / (2 * liquid.density)
    return Passage(reynolds, number * liquid.conductivity / bore, drop)


def across_bank(
    flow_per_face_area: Array,
    diameter: Array,
    rows: Array,
    liquid: Liquid,
    nusselt: PowerLaw = BANK_NUSSELT,
    friction: PowerLaw = BANK_FRICTION,
) -> Passage:
    """Flow across tubes of an outside `diameter`.

    Both laws take the mass flux in the gaps. Heat transfer takes its Reynolds number on the
    diameter, which is the one returned; friction takes it on the gap.
    """
    flux = flow_per_face_area * (PITCH_RATIO / (PITCH_RATIO - 1))
    reynolds = flux * diameter / liquid.viscosity
    number = nusselt(reynolds) * liquid.prandtl ** (1 / 3)
    drop = 2 * friction(reynolds * (PITCH_RATIO - 1)) * rows * flux**2 / liquid.density
    return Passage(reynolds, number * liquid.conductivity / diameter, drop)


def overall_coefficient(
    inside: Array, outside: Array, bore: Array, diameter: Array, wall_and_fouling: Array
) -> Array:
    """The coefficient on the inside area, from the two films and the resistance between them."""
    return 1 / (1 / inside + bore / (diameter * outside) + wall_and_fouling)


def crossflow_effectiveness(transfer_units: Array, capacity_ratio: Array) -> Array:
    """The mixed stream's temperature change over the difference of the inlets; the other is unmixed.

    `transfer_units` is UA over the mixed stream's capacity rate, and `capacity_ratio` the unmixed
    stream's over the mixed one's. Either may be the larger. Kays and London (1955).
    """
    return -np.expm1(capacity_ratio * np.expm1(-transfer_units / capacity_ratio))
