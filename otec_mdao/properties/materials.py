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
    modulus: float = 100e9
    poisson_ratio: float = 0.3
    yield_strength: float = 150e6


MATERIALS = {
    # Benton (1977). The stress is inferred from his tables, whose walls allow nothing for corrosion.
    # Stiffness and least yield are those of grade 2.
    "titanium": Material(
        11.56 * BTU_PER_HOUR_FOOT_DEGF,
        280.9 * POUND / FOOT**3,
        5500 * PSI,
        5 / POUND,
        modulus=102e9,
        poisson_ratio=0.34,
        yield_strength=275e6,
    ),
    # Conductivity and density: EN 12524. Corrosion: 215 micrometres in 30 years, the most reported
    # for warm water in Materials Performance 23(7). Pitting: Benton. Stress and price are assumed.
    # Stiffness and yield are those of alloy 3003, annealed, as it is assumed to be at its joints.
    "aluminium": Material(
        160,
        2800,
        5500 * PSI,
        1 / POUND,
        0.215 / 30,
        3,
        modulus=68.9e9,
        poisson_ratio=0.33,
        yield_strength=41e6,
    ),
    # Dense polyethylene, from EN 12524. Life: Benton. Its stiffness is the long-term one of pipe
    # makers' guides. Stress, yield and price are assumed.
    "plastic": Material(
        0.5,
        980,
        5e6,
        1 / POUND,
        service_life=12,
        modulus=200e6,
        poisson_ratio=0.45,
        yield_strength=20e6,
    ),
    # Stand-ins: a case that names this material must give the first four figures.
    "own": Material(15, 8000, 5e7, 10),
}
