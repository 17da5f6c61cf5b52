"""A cold pipe that hangs from a hull, in the 100-year storm."""

import numpy as np

from otec_mdao.components.cost.central import PIPE_DENSITY
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.components.seawater.storm import StormPart
from otec_mdao.core.dual import maximum, real, where
from otec_mdao.core.validity import caution
from otec_mdao.correlations.hanging_pipe import NEAR_RESONANCE, RESONANT, HangingPipe
from otec_mdao.correlations.hull_motions import ALLOWED_STRAIN, allowable_motions, peak_tension

_NEAR = (
    f"in the 100-year storm this pipe is near axial resonance, at {NEAR_RESONANCE} to {RESONANT} "
    "wave periods, where the screen is less sure, and asks more of the hull. Simulate it in time."
)
_RESONATES = (
    f"in the 100-year storm this pipe resonates along its length, at over {RESONANT} wave periods, "
    "so the screen gives no strain or heave for it."
)
_CALMER = (
    "in the 100-year storm, with the screen's allowances, this pipe needs a calmer hull than the one "
    "assumed (by default, a semi-submersible). A hull's price does not follow its motions. Narrower "
    "pipes or a greater clump_margin may ask less of it."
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
        desc = "Tension that the clump gives, over the amplitude of the heave's force (assumed)"
        usual = HangingPipe.clump_margin
        self.add_nodal_input("clump_margin", usual, units="unitless", desc=desc, limits=(1, 20))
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
            getattr(given, "surge_ratio", HangingPipe.surge),
            given.heave_ratio,
            getattr(given, "clump_margin", HangingPipe.clump_margin),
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
        usual, limits = ALLOWED_STRAIN, (1e-4, 0.1)
        add("allowed_strain", usual, units="unitless", shown="percent", desc=desc, limits=limits)
        output("top_tension", units="N", shown="MN", desc="Tension at the gimbal, in still water")
        output("axial_period", units="s", desc="Natural period of the pipe along its length")
        desc = f"The axial period over the highest wave's; above {RESONANT} the pipe resonates"
        output("period_ratio", units="unitless", desc=desc)
        screen = "in the 100-year storm (a screen; none at resonance)"
        desc = f"Greatest strain of the wall on the hull assumed, with no allowance, {screen}"
        output("strain", units="unitless", shown="percent", desc=desc, nullable=True)
        desc = f"Greatest tension at the gimbal, with allowances, {screen}"
        output("peak_tension", units="N", shown="MN", desc=desc, nullable=True)
        desc = f"Largest amplitude of heave that leaves it taut and within allowed_strain {screen}"
        output("allowable_heave", units="m", desc=desc, nullable=True)
        desc = f"Amplitude of surge up to which that heave holds {screen}"
        output("allowable_surge", units="m", desc=desc, nullable=True)
        self.headline("top_tension", "axial_period", "strain", "allowable_heave", "allowable_surge")

    def evaluate(self, given: Given) -> Outputs:
        pipe, storm = self.pipe(given), self.storm(given)
        loads = pipe.loads(storm, given.clump_mass)
        motions = allowable_motions(pipe, storm, given.clump_mass, given.allowed_strain)
        ratio, share = loads.period_ratio, motions.heave / (pipe.heave * storm.amplitude)
        found = {
            "strain": loads.strain,
            "peak_tension": peak_tension(pipe, loads, maximum(share, 1.0)),
            "allowable_heave": motions.heave,
            "allowable_surge": motions.surge,
        }
        resonates = real(ratio) > RESONANT
        caution("near resonance", _NEAR, ~resonates & (real(ratio) > NEAR_RESONANCE))
        caution("resonance", _RESONATES, resonates)
        caution("hull", _CALMER, ~resonates & (real(share) < 1))
        return {name: where(resonates, np.nan, x) for name, x in found.items()} | {
            "top_tension": loads.top_tension,
            "axial_period": loads.axial_period,
            "period_ratio": ratio,
        }
