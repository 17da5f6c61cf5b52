"""Flow between chevron plates. Angles are in radians from the direction of flow."""

from dataclasses import dataclass

import numpy as np

from otec_mdao.core.constants import GRAVITY
from otec_mdao.core.dual import Array, maximum
from otec_mdao.correlations.blending import smooth_step
from otec_mdao.properties.fluid import Saturation

_STEEPEST_CHEVRON = np.radians(70.0)
_MEAN_QUALITY = 0.5


def _blend(value: Array, switch: float, width: float) -> Array:
    """0 below `switch / width` and 1 above `switch * width`, with a smooth step between."""
    return smooth_step(0.5 + np.log(value / switch) / (2 * np.log(width)))


def martin_friction(reynolds: Array, angle: Array) -> Array:
    """Darcy friction factor on the straight length of a plate. Martin (1999).

    His two branches jump at a Reynolds number of 2000; they are blended from 1600 to 2500.
    """
    turbulent, fast = _blend(reynolds, 2000.0, 1.25), maximum(reynolds, 1000.0)
    along = (1 - turbulent) * 16 / reynolds + turbulent / np.square(1.56 * np.log(fast) - 3)
    across = (1 - turbulent) * (149 / reynolds + 0.9625) + turbulent * 9.75 * fast**-0.289
    cosine = np.cos(angle)
    furrows = 0.045 * np.tan(angle) + 0.09 * np.sin(angle) + along / cosine
    return 4 / np.square(cosine / np.sqrt(furrows) + (1 - cosine) / np.sqrt(3.8 * across))


def martin_nusselt(reynolds: Array, prandtl: Array, angle: Array, friction: Array) -> Array:
    """Nusselt number of one phase, from its Darcy friction factor. Martin (1996)."""
    return 0.122 * prandtl ** (1 / 3) * (friction * reynolds**2 * np.sin(2 * angle)) ** 0.374


@dataclass(frozen=True)
class CoefficientLaw:
    """A film coefficient of `factor * flux**exponent`, in SI."""

    factor: Array
    exponent: Array


def amalfi_boiling(
    state: Saturation, diameter: Array, angle: Array, mass_flux_per_flux: Array
) -> CoefficientLaw:
    """Flow boiling at half quality, the mass flux being in proportion to the heat flux.

    Amalfi, Vakili-Farahani and Thome (2016). Their two laws jump at a Bond number of 4; the
    logarithms are blended from 3.2 to 5.
    """
    liquid, vapour, tension = state.liquid_density, state.vapour_density, state.surface_tension
    steepness, ratio = angle / _STEEPEST_CHEVRON, liquid / vapour
    bond = GRAVITY * (liquid - vapour) * diameter**2 / tension
    # Each of these groups is its value at a heat flux of one.
    boiling = 1 / (mass_flux_per_flux * state.latent_heat)
    volume = _MEAN_QUALITY / vapour + (1 - _MEAN_QUALITY) / liquid
    weber = mass_flux_per_flux**2 * diameter * volume / tension
    liquid_reynolds = mass_flux_per_flux * diameter / state.liquid_viscosity
    vapour_reynolds = _MEAN_QUALITY * mass_flux_per_flux * diameter / state.vapour_viscosity
    narrow = 982 * steepness**1.101 * weber**0.315 * boiling**0.32 * ratio**-0.224
    wide = (
        18.495
        * steepness**0.248
        * vapour_reynolds**0.135
        * liquid_reynolds**0.351
        * bond**0.235
        * boiling**0.198
        * ratio**-0.223
    )
    share = _blend(bond, 4.0, 1.25)
    nusselt = narrow * np.exp(share * np.log(wide / narrow))
    exponent = (1 - share) * (2 * 0.315) + share * (0.135 + 0.351)
    return CoefficientLaw(nusselt * state.liquid_conductivity / diameter, exponent)


def mean_two_phase_gradient(all_liquid: Array, all_vapour: Array) -> Array:
    """Friction's gradient averaged from liquid to vapour. Mueller-Steinhagen and Heck (1986)."""
    return (3 * all_liquid + 25 * all_vapour) / 28
