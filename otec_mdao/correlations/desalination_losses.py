"""Losses by Appendix B of El-Dessouky and Ettouney (2002), in SI. No plant uses these.

Where the book states no range, the range is the span of its table.
"""

import numpy as np

from otec_mdao.core.constants import GRAVITY, INCH, ZERO_CELSIUS
from otec_mdao.core.dual import Array
from otec_mdao.core.validity import valid_for
from otec_mdao.correlations.flashing import celsius_range


@valid_for("Miyatake's allowance (B.2)", temperature=celsius_range(40, 110), drop=(1.5, 3))
def multiple_effect_allowance(temperature: Array, drop: Array, elevation: Array) -> Array:
    """How far above equilibrium brine leaves an effect. Miyatake et al. (1973), equation B.2.

    It divides by a Celsius temperature, and so grows without limit in the cold.
    """
    return 33 * drop**0.55 / (temperature - elevation - ZERO_CELSIUS)


@valid_for("Lior's allowance (B.3)", temperature=celsius_range(40, 110), pool_depth=(0.15, 0.3))
def ten_foot_stage_allowance(temperature: Array, pool_depth: Array, weir_load: Array) -> Array:
    """How far above equilibrium brine leaves an open channel 10 ft long. Lior (1986), B.3a.

    `weir_load` is in kg/s for each metre of width, as the book has it.
    """
    return (
        0.9784 ** (temperature - ZERO_CELSIUS) * 15.7378**pool_depth * 1.3777 ** (weir_load * 1e-6)
    )


def flash_stage_allowance(
    temperature: Array, pool_depth: Array, weir_load: Array, drop: Array, length: Array
) -> Array:
    """The allowance of a channel of any length, in the range of the 10 ft form. Equation B.3b."""
    standard = ten_foot_stage_allowance(temperature, pool_depth, weir_load)
    start = drop / 2 + standard
    return start * (standard / start) ** (0.3281 * length)


@valid_for(
    "El-Dessouky's demister loss (B.4)",
    velocity=(0.98, 7.5),
    pad_density=(80.317, 208.16),
    wire_diameter=(0.2e-3, 0.32e-3),
)
def demister_gradient(velocity: Array, pad_density: Array, wire_diameter: Array) -> Array:
    """Pressure lost in each metre of a wet wire pad. El-Dessouky et al. (2000), equation B.4.

    It has no term for the vapour's density, so it does not carry over to a deep vacuum.
    """
    wire = (1e3 * wire_diameter) ** -1.56114147
    return 3.88178 * pad_density**0.375798 * velocity**0.81317 * wire


@valid_for("Unwin's line loss (B.5)", diameter=(0.05, 3))
def line_pressure_drop(flow: Array, density: Array, diameter: Array, length: Array) -> Array:
    """Friction of steam in a line. Unwin's formula, equation B.5, converted to SI.

    The book puts SI figures into the US form, which is 5 to 31 times too low. The range is assumed.
    """
    return 0.008754 * flow**2 * length * (1 + 3.6 * INCH / diameter) / (density * diameter**5)


@valid_for("The void fraction (B.6)", quality=(0.01, 0.99))
def void_fraction(
    quality: Array, liquid_density: Array, vapour_density: Array, exponent: float = 0.5
) -> Array:
    """The vapour's share of a tube's section. The book's exponent is 0.5; Zivi's (1964) is 2/3."""
    return 1 / (1 + (1 - quality) / quality * (vapour_density / liquid_density) ** exponent)


def gravity_pressure_drop(
    quality: Array,
    liquid_density: Array,
    vapour_density: Array,
    length: Array,
    inclination: Array,
    exponent: float = 0.5,
) -> Array:
    """The weight of two-phase flow in a tube inclined by an angle in radians. Equation B.6."""
    void = void_fraction(quality, liquid_density, vapour_density, exponent)
    density = void * vapour_density + (1 - void) * liquid_density
    return density * GRAVITY * length * np.sin(inclination)


def acceleration_pressure_drop(
    mass_flux: Array,
    inlet_quality: Array,
    outlet_quality: Array,
    liquid_density: Array,
    vapour_density: Array,
    exponent: float = 0.5,
) -> Array:
    """Momentum flux in less momentum flux out, which condensing flow regains. Equation B.7."""

    def momentum(quality: Array) -> Array:
        void = void_fraction(quality, liquid_density, vapour_density, exponent)
        liquid = (1 - quality) ** 2 / ((1 - void) * liquid_density)
        return quality**2 / (void * vapour_density) + liquid

    return mass_flux**2 * (momentum(inlet_quality) - momentum(outlet_quality))
