"""Exchanger materials: the defaults that naming one brings."""

from dataclasses import dataclass

from otec_mdao.core.constants import BTU_PER_HOUR_FOOT_DEGF, FOOT, POUND, PSI


@dataclass(frozen=True)
class Material:
    """In SI, with the price in 1977 US dollars per kilogram."""

    conductivity: float
    density: float
    allowable_stress: float
    price: float


MATERIALS = {
    # Benton (1977). The stress is inferred from the wall thicknesses in his tables.
    "titanium": Material(
        11.56 * BTU_PER_HOUR_FOOT_DEGF, 280.9 * POUND / FOOT**3, 5500 * PSI, 5 / POUND
    ),
}
