"""A cold pipe that hangs from a hull, in the 100-year storm."""

import numpy as np

from otec_mdao.components.cost.central import PIPE_DENSITY
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.components.seawater.storm import StormPart
from otec_mdao.core.dual import maximum, minimum, real, where
from otec_mdao.core.validity import caution
from otec_mdao.correlations.blending import smooth_step
from otec_mdao.correlations.hanging_pipe import NEAR_RESONANCE, RESONANT, TAUT, HangingPipe

_CHECKED, _ALLOWANCE = 0.4, 0.4
"""The period ratio up to which the peak tension is as worked out; and what is added beyond (assumed)."""
_NEAR = (
    f"in the 100-year storm this pipe is near axial resonance, at {NEAR_RESONANCE} to {RESONANT} "
    f"wave periods, where the screen is less sure, and adds {_ALLOWANCE:.0%} to its peak tension. "
    "Simulate it in time."
)
_RESONATES = (
    f"in the 100-year storm this pipe resonates along its length, at over {RESONANT} wave periods, "
    "so the screen gives no strain or heave for it."
)
_STRAINED = (
    "in the 100-year storm, a hull with the heave_ratio and surge_ratio assumed would strain this "
    "pipe beyond its allowed_strain. A calmer hull may cost more than the one that is priced."
)


def add_surge(part: Part) -> None:
    """Declare the hull's surge as an input."""
    desc = "The hull's surge over the wave's amplitude (assumed: a semi-submersible; a barge has 1)"
    part.add_nodal_input(
        "surge_ratio", HangingPipe.surge, units="unitless", desc=desc, limits=(0, 2)
    )


class Clump(StormPart):
    """The steel weight at the pipe's end that keeps it taut, and near upright in the current."""

    def define(self) -> None:
        self.add_hanging_pipe()
        desc = "Steel weight at the end of each pipe, for the 100-year storm (a screen)"
        self.add_nodal_output("clump_mass", units="kg", desc=desc)
        self.headline("clump_mass")

    def add_hanging_pipe(self) -> None:
        """Declare what the pipe's heave depends on."""
        add = self.add_nodal_input
        self.add_storm("wave_height", "wave_period", "storm_current")
        self.add_pipe()
        add("length", 1000, units="m", desc="Length of each pipe")
        add("wall_density", PIPE_DENSITY, units="kg/m**3", desc="Density of the wall")
        desc = "Modulus of the wall under a wave (assumed: polyethylene), or elastic_modulus if stiffer"
        usual, limits = HangingPipe.modulus, (1e8, 1e12)
        add("short_term_modulus", usual, units="Pa", shown="GPa", desc=desc, limits=limits)
        desc = "The hull's heave over the wave's amplitude (assumed: a semi-submersible; a barge has 0.9)"
        add("heave_ratio", HangingPipe.heave, units="unitless", desc=desc, limits=(0.01, 1))

    @staticmethod
    def pipe(given: Given) -> HangingPipe:
        """The pipe among the inputs."""
        return HangingPipe(
            given.diameter,
            given.wall_thickness,
            maximum(given.length, 1.0),
            given.short_term_modulus,
            given.wall_density,
            getattr(given, "surge_ratio", None),
            given.heave_ratio,
        )

    def evaluate(self, given: Given) -> Outputs:
        return {"clump_mass": self.pipe(given).clump_mass(self.storm(given))}


class PipeStrain(Clump):
    """What the storm does to the pipe, and so what it asks of the hull. No price depends on it."""

    def define(self) -> None:
        add, output = self.add_nodal_input, self.add_nodal_output
        self.add_hanging_pipe()
        add_surge(self)
        add("clump_mass", 5e5, units="kg", desc="Steel weight at the end of each pipe")
        desc = "Strain that the wall may have in the 100-year storm (assumed)"
        add(
            "allowed_strain", 0.01, units="unitless", shown="percent", desc=desc, limits=(1e-4, 0.1)
        )
        output("top_tension", units="N", shown="MN", desc="Tension at the gimbal, in still water")
        output("axial_period", units="s", desc="Natural period of the pipe along its length")
        desc = f"The axial period over the highest wave's; above {RESONANT} the pipe resonates"
        output("period_ratio", units="unitless", desc=desc)
        screen = "in the 100-year storm (a screen; none at resonance)"
        desc = f"Greatest strain of the wall {screen}"
        output("strain", units="unitless", shown="percent", desc=desc, nullable=True)
        desc = f"Greatest tension at the gimbal {screen}"
        output("peak_tension", units="N", shown="MN", desc=desc, nullable=True)
        desc = f"Largest amplitude of heave that leaves it taut and within allowed_strain {screen}"
        output("allowable_heave", units="m", desc=desc, nullable=True)
        self.headline("top_tension", "axial_period", "strain", "allowable_heave")

    def evaluate(self, given: Given) -> Outputs:
        pipe, storm = self.pipe(given), self.storm(given)
        loads = pipe.loads(storm, given.clump_mass)
        ratio, tension = loads.period_ratio, loads.top_tension
        near = smooth_step((ratio - _CHECKED) / (NEAR_RESONANCE - _CHECKED))
        spare = (given.allowed_strain - loads.bending_strain) * pipe.stiffness - tension
        # Near resonance the clump's margin is kept: simulations overstrain some pipes that use it up.
        force = maximum(minimum(tension / (1 + (TAUT - 1) * near), spare), 0.0)
        found = {
            "strain": loads.strain,
            "peak_tension": (1 + _ALLOWANCE * near) * (tension + loads.heave_force),
            "allowable_heave": given.heave_ratio * storm.amplitude * force / loads.heave_force,
        }
        resonates = real(ratio) > RESONANT
        caution("near resonance", _NEAR, ~resonates & (real(ratio) > NEAR_RESONANCE))
        caution("resonance", _RESONATES, resonates)
        caution(
            "strain", _STRAINED, ~resonates & (real(found["strain"]) > real(given.allowed_strain))
        )
        return {name: where(resonates, np.nan, x) for name, x in found.items()} | {
            "top_tension": tension,
            "axial_period": loads.axial_period,
            "period_ratio": ratio,
        }
