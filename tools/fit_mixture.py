"""Fits to the ammonia-water model of Tillner-Roth and Friend (1998), as teqp has it.

`python tools/fit_mixture.py` rewrites the shipped ones. It needs teqp.
"""

import json
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.polynomial import polynomial

from otec_mdao.properties import ammonia_water
from otec_mdao.properties.ammonia_water import (
    DEGREES,
    GAS_CONSTANT,
    MOLAR_MASSES,
    MOST_WATER,
    TEMPERATURE_RANGE,
    mixing_entropy,
    scaled_temperature,
    scaled_water,
)

# The ideal-gas part: equation 2 of the IAPWS guideline on ammonia-water mixtures (2001).
_WATER_MODES = (
    (0.012436, 1.666),
    (0.97315, 4.578),
    (1.2795, 10.018),
    (0.96956, 11.964),
    (0.24873, 35.6),
)
_AMMONIA_POWERS = ((10.69955, 1 / 3), (-1.775436, -1.5), (0.82374034, -1.75))
_MASSES = np.array(MOLAR_MASSES)


@cache
def _model() -> Any:
    import teqp

    return teqp.AmmoniaWaterTillnerRoth()


def _ideal_gas(temperature: float, density: float, moles: np.ndarray) -> tuple[float, float]:
    """The reduced Helmholtz energy, and its derivative by ln of inverse temperature."""
    t = 500 / temperature
    ammonia = -16.444285 + 4.036946 * t - np.log(t) + sum(a * t**n for a, n in _AMMONIA_POWERS)
    ammonia_slope = 4.036946 * t - 1 + sum(a * n * t**n for a, n in _AMMONIA_POWERS)
    water = -7.720435 + 8.649358 * t + 3.006320 * np.log(t)
    water += sum(a * np.log(-np.expm1(-b * t)) for a, b in _WATER_MODES)
    water_slope = 8.649358 * t + 3.006320
    water_slope += sum(a * b * t / np.expm1(b * t) for a, b in _WATER_MODES)
    energy = np.log(density / 15e3) + moles @ (np.log(moles) + np.array([ammonia, water]))
    return float(energy), float(moles @ [ammonia_slope, water_slope])


def reference_phase(temperature: float, densities: np.ndarray) -> dict[str, float]:
    """One phase in SI, from the molar densities of ammonia and water in it."""
    model, density = _model(), densities.sum()
    moles = densities / density
    mass = moles @ _MASSES
    a00, a10, a01, a11, a02 = (
        model.get_Arxy(*orders, temperature, density, moles)
        for orders in ((0, 0), (1, 0), (0, 1), (1, 1), (0, 2))
    )
    energy, slope = _ideal_gas(temperature, density, moles)
    return {
        "pressure": density * GAS_CONSTANT * temperature * (1 + a01),
        "water": moles[1] * _MASSES[1] / mass,
        "volume": 1 / (density * mass),
        "expansion": (1 + a01 - a11) / (1 + 2 * a01 + a02) / (temperature * density * mass),
        "enthalpy": GAS_CONSTANT * temperature * (1 + slope + a10 + a01) / mass,
        "entropy": GAS_CONSTANT * (slope + a10 - energy - a00) / mass,
    }


def reference_densities(temperature: float, water: float) -> tuple[np.ndarray, np.ndarray]:
    """Molar densities of the liquid with this mass fraction of water, and of its vapour.

    Newton's method runs in the logarithms of the densities, since the vapour has almost no water.
    """
    model, thermal = _model(), GAS_CONSTANT * temperature
    moles = np.array([1 - water, water]) / _MASSES
    moles /= moles.sum()

    def phase(densities: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """ln of both fugacities and the pressure, with their slopes by ln of each density."""
        potential = model.build_Psir_gradient_autodiff(temperature, densities) / thermal
        slopes = model.build_Psir_Hessian_autodiff(temperature, densities) / thermal * densities
        slopes += np.eye(2)
        pressure = densities.sum() + model.get_pr(temperature, densities) / thermal
        values = np.append(potential + np.log(densities), pressure)
        return values, np.vstack([slopes, densities @ slopes])

    logs = np.log([(660 + 420 * water) / (moles @ _MASSES), 200.0, 0.2 * water])
    for _ in range(60):
        liquid, vapour = np.exp(logs[0]) * moles, np.exp(logs[1:])
        (first, first_slopes), (second, second_slopes) = phase(liquid), phase(vapour)
        jacobian = np.column_stack([first_slopes.sum(axis=1), -second_slopes])
        step = np.linalg.solve(jacobian, first - second)
        logs -= np.clip(step, [-0.05, -0.5, -2], [0.05, 0.5, 2])
        if np.abs(step).max() < 1e-11 and liquid.sum() > 10 * vapour.sum():
            return liquid, vapour
    raise RuntimeError(f"no equilibrium found at {temperature} K and a water fraction of {water}")


def reference_equilibrium(temperature: float, water: float) -> tuple[dict[str, float], ...]:
    """The liquid with this mass fraction of water, and its vapour."""
    densities = reference_densities(temperature, water)
    return tuple(reference_phase(temperature, each) for each in densities)


def _targets(temperature: float, water: float) -> dict[str, float]:
    liquid, vapour = reference_equilibrium(temperature, water)
    below, above = (reference_equilibrium(temperature + each, water)[0] for each in (-0.01, 0.01))
    heat, pressure = ((above[name] - below[name]) / 0.02 for name in ("enthalpy", "pressure"))
    heat -= (liquid["volume"] - temperature * liquid["expansion"]) * pressure
    return {
        "log_pressure": np.log(vapour["pressure"]),
        "log_volatility": np.log(vapour["water"] / water),
        "liquid_enthalpy": liquid["enthalpy"],
        "vapour_enthalpy": vapour["enthalpy"],
        "liquid_entropy": liquid["entropy"] - mixing_entropy(water),
        "vapour_entropy": vapour["entropy"] - mixing_entropy(vapour["water"]),
        "liquid_volume": liquid["volume"],
        "liquid_expansion": liquid["expansion"],
        "liquid_specific_heat": heat,
        "vapour_work": vapour["pressure"] * vapour["volume"],
    }


def fit_mixture() -> dict[str, list[list[float]]]:
    """Coefficients `[power of temperature][power of water]`, as `ammonia_water.py` uses them."""

    def chebyshev_points(low: float, high: float, count: int) -> np.ndarray:
        return low + (high - low) * (1 - np.cos(np.pi * (np.arange(count) + 0.5) / count)) / 2

    grid = np.meshgrid(
        chebyshev_points(*TEMPERATURE_RANGE, 12), chebyshev_points(0, MOST_WATER, 24)
    )
    temperatures, waters = (each.ravel() for each in grid)
    rows = [_targets(*point) for point in zip(temperatures, waters, strict=True)]
    basis = polynomial.polyvander2d(scaled_temperature(temperatures), scaled_water(waters), DEGREES)
    return {
        name: np.linalg.lstsq(basis, np.array([row[name] for row in rows]))[0]
        .reshape(DEGREES[0] + 1, -1)
        .tolist()
        for name in rows[0]
    }


def main() -> None:
    """Rewrite `ammonia_water.json` in the package."""
    text = json.dumps(fit_mixture()) + "\n"
    Path(ammonia_water.__file__).with_suffix(".json").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
