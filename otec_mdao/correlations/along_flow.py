"""The exact solution along a seawater passage whose other side boils or condenses.

The film's temperature difference d and the driving difference D obey D = d + R q(d), where R is
the resistance of seawater, fouling and wall. Integrating the seawater's energy balance gives

    area / capacity rate = integral of dd / q(d) from outlet to inlet + R ln(q_inlet / q_outlet)

Two monotone roots invert that: the inlet's d, and then s = ln(d_inlet / d_outlet).
"""

from dataclasses import dataclass

import numpy as np

from otec_mdao.core.dual import Array, find_root, minimum, plain, where
from otec_mdao.correlations.films import FilmLaw

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(7)
_GAUSS = [
    (float(1 - node) / 2, float(weight) / 2) for node, weight in zip(_NODES, _WEIGHTS, strict=True)
]


@dataclass(frozen=True)
class Passage:
    """What happens between inlet and outlet."""

    effectiveness: Array
    """The seawater's temperature change over the driving difference at the inlet."""
    transfer_units: Array
    """ln of the driving difference at the inlet over that at the outlet."""
    inlet_film_difference: Array


def solve_passage(
    law: FilmLaw, resistance: Array, difference: Array, area_per_capacity: Array
) -> Passage:
    """Follow seawater that enters `difference` away from saturation along the wall."""
    exponent, growth = law.exponent, law.growth
    log_difference, log_product = np.log(difference), np.log(resistance * law.factor)
    power = np.real(plain(exponent))
    log_film = minimum(plain(log_difference), plain(log_difference - log_product) / power)
    log_film = find_root(_inlet, log_film, exponent, log_difference, log_product, growth)
    film = np.exp(log_film)
    coefficient = law.factor * np.exp((exponent - 1) * log_film)
    ratio, units = resistance * coefficient, area_per_capacity * coefficient
    start, steep = plain(units) / (1 + power * plain(ratio)), power > 1
    if np.any(steep):
        excess = np.where(steep, power - 1, 1.0)[()]
        start = where(steep, minimum(start, np.log1p(excess * plain(units)) / excess), start)
    if growth is None:
        decay = find_root(_outlet, start, exponent, ratio, units)
        flux_decay = exponent * decay
    else:
        if np.any(power != 0.75):
            raise ValueError("Only a laminar film may have a growth term.")
        gain = growth * film
        decay = find_root(_outlet_with_growth, start, ratio, units, gain)
        flux_decay = exponent * decay + np.log((1 + gain) / (1 + gain * np.exp(-decay)))
        ratio = ratio * (1 + gain)
    # The slower of the two decays is taken out, so that a very long passage does not underflow.
    slower = where(steep, decay, flux_decay) if np.ndim(steep) else decay if steep else flux_decay
    remaining = (np.expm1(slower - decay) + ratio * np.expm1(slower - flux_decay)) / (1 + ratio)
    transfer_units = slower - np.log1p(remaining)
    return Passage(-np.expm1(-transfer_units), transfer_units, film)


def _inlet(
    log_film: Array,
    exponent: Array,
    log_difference: Array,
    log_product: Array,
    growth: Array | None,
) -> tuple[Array, Array]:
    ratio = np.exp(log_product + (exponent - 1) * log_film)
    rise = (plain(exponent) - 1) * plain(ratio)
    if growth is not None:
        gain = growth * np.exp(log_film)
        rise = rise * (1 + plain(gain)) + plain(ratio) * plain(gain)
        ratio = ratio * (1 + gain)
    return log_film + np.log1p(ratio) - log_difference, 1 + rise / (1 + plain(ratio))


def _outlet(decay: Array, exponent: Array, ratio: Array, units: Array) -> tuple[Array, Array]:
    # At an exponent of one the integral is the decay itself, which this offset gives to rounding.
    excess = exponent - 1 + 1e-9 * (np.real(plain(exponent)) == 1)
    rise = np.expm1(excess * decay)
    slope = 1 + plain(rise) + plain(exponent) * plain(ratio)
    return rise / excess + ratio * (exponent * decay) - units, slope


def _outlet_with_growth(
    decay: Array, ratio: Array, units: Array, gain: Array
) -> tuple[Array, Array]:
    # In w = (d / d_inlet)**0.25 the integrand is 4 / (1 + gain w**4), which suits Gauss's rule.
    width = -np.expm1(-0.25 * decay)
    mean = sum(
        weight / (1 + gain * np.square(np.square(1 - width * node))) for node, weight in _GAUSS
    )
    outlet_gain = gain * np.exp(-decay)
    flux_decay = 0.75 * decay + np.log((1 + gain) / (1 + outlet_gain))
    end = plain(outlet_gain)
    slope = (1 - width) / (1 + end) + plain(ratio) * (0.75 + end / (1 + end))
    return mean * (4 * width) + ratio * flux_decay - units, slope
