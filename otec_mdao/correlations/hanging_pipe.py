"""A polyethylene pipe that hangs from a gimbal, in the highest wave of a storm. It is a screen.

The hull's heave stretches it as a rod with a weight at its end. Surge, waves and current bend it as a
semi-infinite beam under the tension at its top. Drag and added-mass coefficients are 1 (assumed).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from otec_mdao.core.constants import GRAVITY
from otec_mdao.core.dual import Array

_SEAWATER, _STEEL = 1025.0, 7850.0
_DEEP_CURRENT, _CURRENT_DEPTH = 0.3, 50.0
"""The current at all depths, and the depth over which the storm's own fades (assumed)."""
_STATIONS = (0.3, 0.5, 0.7, 0.9, 1.15, 1.45, 1.8, 2.3, 3.0)
"""Where bending may peak, in lengths over which a bend at the gimbal fades."""
_NORM = 40


class Loads(NamedTuple):
    """Of one pipe, in SI."""

    clump_mass: Array
    top_tension: Array
    """In still water."""
    heave_force: Array
    """The amplitude about that tension."""
    drag: Array
    bending_strain: Array
    strain: Array
    axial_period: Array
    period_ratio: Array
    """The axial period over the wave's. The laws hold up to 0.45, and fail above 0.55."""


@dataclass(frozen=True)
class HangingPipe:
    """The pipe and its hull. The defaults are assumed, for a semi-submersible."""

    bore: Array
    wall: Array
    length: Array
    modulus: Array = 1e9
    """For a load of seconds."""
    density: Array = 955.0
    gimbal_depth: Array = 20.0
    surge: Array = 0.6
    heave: Array = 0.4
    """Both are shares of the wave's amplitude."""

    def in_storm(self, wave_height: Array, wave_period: Array, current: Array) -> Loads:
        """The loads, with a steel clump that keeps the pipe taut and within about 15 degrees of upright."""
        amplitude, frequency = 0.93 * wave_height, 2 * np.pi / (0.9 * wave_period)
        outside, section = self.bore + 2 * self.wall, np.pi * self.wall * (self.bore + self.wall)
        mass, slowness = self.density * section * self.length, np.sqrt(self.density / self.modulus)
        buoyancy = (_SEAWATER - self.density) * GRAVITY * section * self.length

        # The square of the current is a constant and two exponentials, each with its load at the gimbal.
        at_gimbal = current * np.exp(-self.gimbal_depth / _CURRENT_DEPTH)
        squares = (_DEEP_CURRENT**2, 2 * _DEEP_CURRENT * at_gimbal, at_gimbal**2)
        drags = [_SEAWATER / 2 * outside * each for each in squares]
        drag = drags[0] * self.length + (drags[1] + drags[2] / 2) * _CURRENT_DEPTH

        phase = frequency * self.length * slowness
        rigid = mass * self.heave * amplitude * frequency**2

        def heave_force(clump: Array) -> Array:
            end = clump / mass * phase
            # The floor stands for damping at resonance.
            response = np.sqrt((np.cos(phase) - end * np.sin(phase)) ** 2 + 0.01)
            return rigid * (np.sin(phase) + end * np.cos(phase)) / (phase * response)

        clump: Array = 0.0
        for _ in range(8):
            tension = ((1.2 * heave_force(clump)) ** 4 + (drag / 0.26) ** 4) ** 0.25
            clump = (tension + buoyancy) / (GRAVITY * (1 - _SEAWATER / _STEEL))
        force = heave_force(clump)
        bending = outside / 2 * self._curvature(amplitude, frequency, tension, drags)
        strain = bending + (tension + force) / (self.modulus * section)
        period = 2 * np.pi * self.length * slowness * np.sqrt(clump / mass + 4 / np.pi**2)
        ratio = period * frequency / (2 * np.pi)
        return Loads(clump, tension, force, drag, bending, strain, period, ratio)

    def _curvature(
        self, amplitude: Array, frequency: Array, tension: Array, drags: list[Array]
    ) -> Array:
        """The largest, of the wave's and the current's together."""
        outer, inner = (self.bore + 2 * self.wall) ** 2, self.bore**2
        stiffness = self.modulus * np.pi / 64 * (outer**2 - inner**2)
        displaced = _SEAWATER * np.pi / 4 * outer
        moving = displaced + np.pi / 4 * (_SEAWATER * inner + self.density * (outer - inner))
        root = np.sqrt(tension**2 + 4 * stiffness * moving * frequency**2)
        # Wavenumbers: of the bend that fades, the one that travels, the sea's, and a steady load's.
        fading, travelling = (np.sqrt((root + x) / (2 * stiffness)) for x in (tension, -tension))
        wave, steady = frequency**2 / GRAVITY, np.sqrt(tension / stiffness)
        push = 2 * displaced * frequency**2 * amplitude * np.exp(-wave * self.gimbal_depth)
        push = push / (stiffness * (wave**2 + travelling**2))
        surge = self.surge * amplitude
        sent = (fading**2 * surge - push) / (fading**2 + travelling**2)
        local, radiated = fading**2 * (surge - sent) - push, travelling**2 * sent

        total: Array = 0.0
        for station in _STATIONS:
            z = station / fading
            near = push * wave**2 * _response(wave, fading, z) + local * np.exp(-station)
            swing = (near - radiated * np.cos(travelling * z)) ** 2
            swing = np.sqrt(swing + (radiated * np.sin(travelling * z)) ** 2 + 1e-20)
            lean = sum(x * _response(n / _CURRENT_DEPTH, steady, z) for n, x in enumerate(drags))
            # In units of 1 / km, so that the high power neither overflows nor underflows.
            total = total + (1e3 * (swing + lean / stiffness)) ** _NORM
        return total ** (1 / _NORM) / 1e3


def _response(load: Array, beam: Array, z: Array) -> Array:
    """(exp(-load z) - exp(-beam z)) / (beam**2 - load**2), which is finite where the two meet."""
    half = np.sqrt(((beam - load) * z / 2) ** 2 + 1e-8)
    sinh_over_x = (np.expm1(half) - np.expm1(-half)) / (2 * half)
    return np.exp(-(load + beam) * z / 2) * z * sinh_over_x / (load + beam)
