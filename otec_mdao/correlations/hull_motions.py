"""The motions of a hull that a hanging pipe stands: its closed form, with allowances.

The allowances are rounded from simulations in time of some 7,000 polyethylene pipes.
`tools/simulate_pipe.py` checks them on other pipes, in MoorDyn.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from otec_mdao.core.dual import Array, maximum, minimum, real, where
from otec_mdao.correlations.blending import smooth_step
from otec_mdao.correlations.hanging_pipe import NEAR_RESONANCE, RESONANT, HangingPipe, Loads
from otec_mdao.correlations.waves import Storm

ALLOWED_STRAIN = 0.01
"""Of polyethylene in the 100-year storm (assumed)."""
_TROUGH, _CREST = 1.1, 1.5
"""On the heave's force, where it slackens the pipe and where it stretches it."""
_RESONANT_TROUGH = 1.3
"""The least that the first rises to, from near resonance to resonance."""
_BENDING, _ECHO = 1.2, 1.5
"""On the two strains of bending."""
_LIFT, _LEAN = 0.75, 0.05
"""Swaying pulls by this share of the lift's force, and stretches by this share of the bending."""
_STEPS = 10
"""Calmer hulls are tried in this many steps, and the answer is interpolated between two."""


class Motions(NamedTuple):
    """Amplitudes at the gimbal, in metres."""

    heave: Array
    surge: Array


def peak_tension(pipe: HangingPipe, loads: Loads, heave_share: Array) -> Array:
    """At the gimbal, under this share of the heave that the `loads` are for."""
    return loads.top_tension + _CREST * heave_share * loads.heave_force + _sway_force(pipe, loads)


def _sway_force(pipe: HangingPipe, loads: Loads) -> Array:
    """The amplitude of tension that comes with no heave."""
    return _LIFT * loads.lift_force + _LEAN * loads.bending_strain * pipe.stiffness


def allowable_motions(pipe: HangingPipe, storm: Storm, clump: Array, strain: Array) -> Motions:
    """The largest at which the pipe stays taut and within this `strain`.

    If it stands its own hull, the surge is that hull's and the heave is more. If not, both are cut
    by one share: a wide pipe is bent too far by surge alone, and a lighter clump lets it go slack.
    """
    given = (*vars(pipe).values(), *storm[1:], clump, strain)
    shape = np.broadcast_shapes(*(np.shape(real(each)) for each in given))
    shares = np.linspace(1, 0, _STEPS + 1).reshape(-1, *[1] * len(shape))
    bare = HangingPipe(*map(real, vars(pipe).values())), Storm(0, *map(real, storm[1:]))
    spare = _heave_stood(*bare, real(clump), real(strain), shares) - shares
    # The liveliest hull that will do, or else the one that comes nearest.
    step = np.where(spare.max(0) >= 0, np.argmax(spare >= 0, 0), np.argmax(spare, 0))
    share = 1 - step / _STEPS
    heave = _heave_stood(pipe, storm, clump, strain, share)
    if np.any(is_between := (step > 0) & (spare.max(0) >= 0)):
        livelier = share + 1 / _STEPS
        lack = livelier - _heave_stood(pipe, storm, clump, strain, livelier)
        gain = (heave - share) / where(is_between, heave - share + lack, 1.0) / _STEPS
        heave, share = (where(is_between, share + gain, each) for each in (heave, share))
    return Motions(
        maximum(heave, 0.0) * pipe.heave * storm.amplitude, share * pipe.surge * storm.amplitude
    )


def _heave_stood(
    pipe: HangingPipe, storm: Storm, clump: Array, strain: Array, surge_share: Array
) -> Array:
    """The share of its hull's heave that the pipe stands, under this share of that hull's surge."""
    loads = replace(pipe, surge=surge_share * pipe.surge).loads(storm, clump)
    near = smooth_step((loads.period_ratio - NEAR_RESONANCE) / (RESONANT - NEAR_RESONANCE))
    taut = minimum(
        (loads.top_tension - _sway_force(pipe, loads)) / _TROUGH,
        loads.top_tension / (_TROUGH + (_RESONANT_TROUGH - _TROUGH) * near),
    )
    bending = _BENDING * loads.bending_strain + _ECHO * loads.echo_strain
    whole = (strain - bending) * pipe.stiffness - loads.top_tension
    return minimum(taut, whole / _CREST) / loads.heave_force
