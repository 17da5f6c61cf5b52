"""A polyethylene pipe that hangs from a gimbal, in the highest wave of a storm. It is a screen.

The hull's heave stretches it as a rod with a weight at its end. Surge, waves and current bend it as a
semi-infinite beam under the tension at its top. Drag and added-mass coefficients are 1 (assumed).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from otec_mdao.core.constants import GRAVITY
from otec_mdao.core.dual import Array, find_root, maximum, minimum, plain, with_slope
from otec_mdao.correlations.blending import smooth_excess
from otec_mdao.correlations.waves import SEAWATER_DENSITY, STEEL_DENSITY, Storm

NEAR_RESONANCE, RESONANT = 0.45, 0.55
"""The axial period over the wave's: above the first the laws err low, and above the second they fail."""
_CAPPED, _HARDEST = 0.6, 4.8
"""A clump is sized for at most this ratio, and this acceleration with its margin, in m/s2 (assumed)."""
_SINKING = GRAVITY * (1 - SEAWATER_DENSITY / STEEL_DENSITY)
_GIMBAL_DEPTH = 20.0
_DEEP_CURRENT, _CURRENT_DEPTH = 0.3, 50.0
"""The current at all depths, and the depth over which the storm's own fades (assumed)."""
_STATIONS = (0.3, 0.5, 0.7, 0.9, 1.15, 1.45, 1.8, 2.3, 3.0)
"""Where bending may peak, in lengths over which a bend at the gimbal fades."""
_NORM = 40


class Loads(NamedTuple):
    """Of one pipe, in SI."""

    top_tension: Array
    """In still water."""
    heave_force: Array
    """The amplitude about that tension."""
    bending_strain: Array
    strain: Array
    axial_period: Array
    period_ratio: Array
    """The axial period over the wave's."""
    echo_strain: Array
    """The most that the bending wave adds when it comes back from the foot. It is not in `strain`."""
    lift_force: Array
    """Swaying lifts the foot twice in each wave. This is the scale of that pull at the gimbal."""


@dataclass(frozen=True)
class HangingPipe:
    """The pipe and its hull. The defaults are assumed, for a semi-submersible."""

    bore: Array
    wall: Array
    length: Array
    modulus: Array = 1e9
    """For a load of seconds."""
    density: Array = 955.0
    surge: Array = 0.6
    heave: Array = 0.4
    """Both are shares of the wave's amplitude."""
    clump_margin: Array = 1.2
    """The tension that a clump gives, over the amplitude of the heave's force."""

    @property
    def section(self) -> Array:
        """Of the wall."""
        return np.pi * self.wall * (self.bore + self.wall)

    @property
    def stiffness(self) -> Array:
        """Tension over strain."""
        return self.modulus * self.section

    def _phase(self, storm: Storm) -> Array:
        """Of the wave's push, by the time that it reaches the pipe's end."""
        return self.length * (storm.frequency * np.sqrt(self.density / self.modulus))

    def clump_mass(self, storm: Storm) -> Array:
        """The steel that keeps the pipe taut, and within about 15 degrees of upright."""
        mass = self.density * self.section * self.length
        # Forces are over the wet weight of as much steel as the pipe has mass.
        heave = self.clump_margin * self.heave * storm.amplitude * storm.frequency**2
        heave = minimum(heave, _HARDEST) / _SINKING
        drag = (self.bore + 2 * self.wall) * current_drag(self.length, storm)
        drag = drag / (mass * (0.26 * _SINKING))
        buoyancy = (SEAWATER_DENSITY / self.density - 1) * (GRAVITY / _SINKING)
        given = self._phase(storm), heave, np.square(np.square(drag)), buoyancy
        return mass * find_root(_clump_balance, _clump_start(*map(plain, given)), *given)

    def loads(self, storm: Storm, clump_mass: Array) -> Loads:
        """In the storm's highest wave."""
        volume, phase = self.section * self.length, self._phase(storm)
        mass = self.density * volume
        tension = clump_mass * _SINKING + (self.density - SEAWATER_DENSITY) * GRAVITY * volume
        share, acceleration = clump_mass / mass, self.heave * storm.amplitude * storm.frequency**2
        force = mass * acceleration * _heave_response(phase, share)
        curvature, echo, lift = self._sway(storm, tension)
        radius, ratio = self.bore / 2 + self.wall, phase * _slowing(share)
        strain = radius * curvature + (tension + force) / self.stiffness
        # A lift at twice the wave's frequency resonates at a ratio of 0.5. The floor is damping.
        tuning = np.square(2 * ratio)
        pull = self.stiffness * lift * tuning / np.sqrt(np.square(1 - tuning) + 0.04)
        period = 2 * np.pi * ratio / storm.frequency
        return Loads(tension, force, radius * curvature, strain, period, ratio, radius * echo, pull)

    def _sway(self, storm: Storm, tension: Array) -> tuple[Array, Array, Array]:
        """The largest curvature from wave and current; the echo's; the foot's lift over the length."""
        amplitude, frequency = storm.amplitude, storm.frequency
        drags = [(self.bore + 2 * self.wall) * each for each in _pressures(storm)]
        outer, inner = (self.bore + 2 * self.wall) ** 2, self.bore**2
        stiffness = self.modulus * np.pi / 64 * (outer**2 - inner**2)
        displaced = SEAWATER_DENSITY * np.pi / 4 * outer
        moving = displaced + np.pi / 4 * (SEAWATER_DENSITY * inner + self.density * (outer - inner))
        root = np.sqrt(tension**2 + 4 * stiffness * moving * frequency**2)
        # Wavenumbers: of the bend that fades, the one that travels, the sea's, and a steady load's.
        fading, travelling = (np.sqrt((root + x) / (2 * stiffness)) for x in (tension, -tension))
        wave, steady = frequency**2 / GRAVITY, np.sqrt(tension / stiffness)
        push = 2 * displaced * frequency**2 * amplitude * np.exp(-wave * _GIMBAL_DEPTH)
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

        # Drag wears the bending wave down on its way to the foot and back, where it may be in step.
        height = np.sqrt(np.square(sent) + 1e-8)
        wear = SEAWATER_DENSITY * (self.bore + 2 * self.wall) * self.length
        wear = wear * frequency / (travelling * root)
        kept = np.exp(-wear * _DEEP_CURRENT) / (1 + wear * 4 / (3 * np.pi) * frequency * height)
        echo = travelling**2 * height * kept / (1 - kept)
        return total ** (1 / _NORM) / 1e3, echo, echo * height


def current_drag(length: Array, storm: Storm) -> Array:
    """The current's force on a pipe, for each metre of its width."""
    steady, mixed, fading = _pressures(storm)
    return steady * length + (mixed + fading / 2) * _CURRENT_DEPTH


def _pressures(storm: Storm) -> list[Array]:
    """The current's, at the gimbal: its square is a constant and two exponentials in depth."""
    at_gimbal = storm.storm_current * np.exp(-_GIMBAL_DEPTH / _CURRENT_DEPTH)
    squares = (_DEEP_CURRENT**2, 2 * _DEEP_CURRENT * at_gimbal, at_gimbal**2)
    return [SEAWATER_DENSITY / 2 * each for each in squares]


def _slowing(share: Array) -> Array:
    """The period ratio over the phase, with a clump that is this `share` of the pipe's mass."""
    return np.sqrt(share + 4 / np.pi**2)


def _heave_response(phase: Array, share: Array) -> Array:
    """The force at the top, over that on a rigid pipe with no clump. The floor stands for damping."""
    end, sine, cosine = share * phase, np.sin(phase), np.cos(phase)
    return (sine + end * cosine) / (phase * np.sqrt(np.square(cosine - end * sine) + 0.01))


@with_slope
def _clump_balance(share: Array, phase: Array, heave: Array, drag: Array, buoyancy: Array) -> Array:
    """The clump's weight less that which is needed. A pipe that is heavy enough needs none."""
    slowing = _slowing(share)
    capped = phase - smooth_excess(phase * slowing - _CAPPED, 0.04) / slowing
    swing = np.square(np.square(heave * _heave_response(capped, share)))
    return share - maximum(np.sqrt(np.sqrt(swing + drag)) + buoyancy, 0.0)


def _clump_start(phase: Array, heave: Array, drag: Array, buoyancy: Array) -> Array:
    """The share for a spring with the pipe's period; under a hull that heaves hard, by bisection."""
    share: Array = 0.3
    if np.any(heave > 0.25):
        # The balance then has a flat stretch, from which Newton's method would leap away.
        share, step = 0.0, 1e3
        for _ in range(25):
            is_light = _clump_balance(share + step, phase, heave, drag, buoyancy)[0] < 0
            share, step = share + step * is_light, step / 2
        return share
    for _ in range(2):
        pull = heave / (1 - 0.9 * np.square(minimum(phase * _slowing(share), _CAPPED)))
        share = maximum(maximum((pull + buoyancy) / (1 - pull), drag**0.25 + buoyancy), 0.0)
    return share


def _response(load: Array, beam: Array, z: Array) -> Array:
    """(exp(-load z) - exp(-beam z)) / (beam**2 - load**2), which is finite where the two meet."""
    half = np.sqrt(((beam - load) * z / 2) ** 2 + 1e-8)
    sinh_over_x = (np.expm1(half) - np.expm1(-half)) / (2 * half)
    return np.exp(-(load + beam) * z / 2) * z * sinh_over_x / (load + beam)
