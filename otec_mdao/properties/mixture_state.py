"""An ammonia-water stream's state, from its pressure, its composition and its enthalpy or entropy."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from otec_mdao.core.dual import Array, Dual, maximum, minimum, plain, real, where
from otec_mdao.properties.ammonia_water import MOST_WATER, Equilibrium, boiling

_LAST_STEP = 1e-9
_MOST_STEPS = 25
# The sensible heat of the glide for each unit of water, over the latent heat: only a first guess.
_GLIDE_HEAT = 0.14


@dataclass(frozen=True)
class State:
    """A stream that is liquid, or liquid and vapour in equilibrium."""

    temperature: Array
    enthalpy: Array
    entropy: Array
    vapour_fraction: Array


def two_phases(pressure: Array, water: Array, quantity: str, target: Array) -> Equilibrium:
    """The phases of a mixture whose `enthalpy` or `entropy` is `target`.

    A subcooled liquid gives its bubble point.
    """
    bar, feed, goal = plain(pressure), plain(water), plain(target)
    bubble = boiling(bar, feed)
    lowest, highest = (getattr(bubble, f"{phase}_{quantity}") for phase in ("liquid", "vapour"))
    left = (highest - goal) / (highest - lowest) - _GLIDE_HEAT * feed
    liquid = 2 * feed / (left + np.sqrt(left * left + 4 * _GLIDE_HEAT * feed))
    subcooled = real(goal) <= real(lowest)
    if np.all(subcooled):
        return boiling(pressure, water + 0 * target, bubble.tangents)
    for _ in range(_MOST_STEPS):
        liquid = where(subcooled, feed, minimum(maximum(liquid, feed), MOST_WATER))
        phases = boiling(bar, Dual(liquid, {0: liquid}))
        reached = phases.mixed(quantity, feed)
        step = (reached.value - goal) / reached.slopes[0]
        going = (np.abs(step) > _LAST_STEP) & ~subcooled
        if not going.any():
            break
        liquid = liquid * np.exp(-minimum(maximum(step, -0.7), 0.7))
    near = phases.tangents
    excess = boiling(pressure, near.water, near).mixed(quantity, water) - target
    root = near.water - excess * _unless(going, near.water / reached.slopes[0])
    return boiling(pressure, where(subcooled, water, root) if subcooled.any() else root, near)


def liquid_temperature(pressure: Array, water: Array, enthalpy: Array) -> Array:
    """The temperature of a liquid that does not boil."""
    bar, feed, goal = plain(pressure), plain(water), plain(enthalpy)
    temperature = np.float64(288.0)
    for _ in range(_MOST_STEPS):
        liquid = Equilibrium(Dual(temperature, {0: 1.0}), feed)
        reached = liquid.compressed("enthalpy", bar)
        step = (reached.value - goal) / reached.slopes[0]
        going = np.abs(step) > 100 * _LAST_STEP
        if not going.any():
            break
        temperature = temperature - step
    excess = Equilibrium(temperature, water, liquid.tangents).compressed("enthalpy", pressure)
    return temperature - (excess - enthalpy) * _unless(going, 1 / reached.slopes[0])


def state_of(pressure: Array, water: Array, enthalpy: Array) -> State:
    """The state of a stream with this much water."""
    phases = two_phases(pressure, water, "enthalpy", enthalpy)
    temperature, entropy = phases.temperature, phases.mixed("entropy", water)
    fraction = phases.vapour_fraction(water)
    if np.any(subcooled := real(fraction) <= 0):
        sensible = minimum(enthalpy, phases.liquid_enthalpy)
        liquid = Equilibrium(liquid_temperature(pressure, water, sensible), water)
        temperature = where(subcooled, liquid.temperature, temperature)
        entropy = where(subcooled, liquid.compressed("entropy", pressure), entropy)
    return State(temperature, enthalpy, entropy, fraction)


def _unless(unconverged: Any, value: Any) -> Any:
    return where(unconverged, np.nan, value) if unconverged.any() else value
