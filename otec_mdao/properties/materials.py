"""Exchanger materials: the defaults that naming one brings."""

from dataclasses import dataclass

from otec_mdao.core.constants import BTU_PER_HOUR_FOOT_DEGF, FOOT, POUND, PSI

LONGEST_LIFE = 200.0


@dataclass(frozen=True)
class Material:
    """In SI, with the price in 1977 US dollars per kilogram."""

    conductivity: float
    density: float
    allowable_stress: float
    price: float
    corrosion_rate: float = 0.0
    """In millimetres a year."""
    pitting_factor: float = 1.0
    service_life: float = LONGEST_LIFE
    """In years. A metal's wall is made thick enough to outlast the plant."""


MATERIALS = {
    # Benton (1977). The stress is inferred from his tables, whose walls allow nothing for corrosion.
    "titanium": Material(
        11.56 * BTU_PER_HOUR_FOOT_DEGF, 280.9 * POUND / FOOT**3, 5500 * PSI, 5 / POUND
    ),
    # Conductivity and density: EN 12524. Corrosion: 215 micrometres in 30 years, the most reported
    # for warm water in Materials Performance 23(7). Pitting: Benton. Stress and price are assumed.
    "aluminium": Material(160, 2800, 5500 * PSI, 1 / POUND, 0.215 / 30, 3),
    # Dense polyethylene, from EN 12524. Life: Benton. Stress and price are assumed.
    "plastic": Material(0.5, 980, 5e6, 1 / POUND, service_life=12),
    # Stand-ins: a case that names this material must give all four figures.
    "own": Material(15, 8000, 5e7, 10),
}
