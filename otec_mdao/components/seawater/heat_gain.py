"""The heat that the cold water takes from the sea on its way up."""

import numpy as np

from otec_mdao.components.base import POSITIVE, FluidPart
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.components.seawater.pipe_wall import add_wall_ratio


class WarmedWater(Part):
    """The cold water at the plant, from Newton's unknown, since the gain needs the plant's flow."""

    def define(self) -> None:
        self.add_nodal_input("intake", 277.65, units="K", desc="Cold water at the intake")
        self.add_nodal_input("kelvins", 0, units="unitless", desc="Newton's unknown")
        desc = "Warming of the water in the pipe"
        self.add_nodal_output("temperature_rise", units="K", difference=True, desc=desc)
        self.add_nodal_output("outlet_temperature", units="K", desc="Water at the top of the pipe")

    def evaluate(self, given: Given) -> Outputs:
        return {
            "temperature_rise": given.kelvins,
            "outlet_temperature": given.intake + given.kelvins,
        }


class HeatGain(FluidPart):
    """Conduction through the wall. The films, and a wall made thicker for suction, would lessen it."""

    def define(self) -> None:
        add = self.add_nodal_input
        add("flow", 25e3, units="kg/s", desc="Mass flow in all the pipes together", limits=POSITIVE)
        self.add_sea_temperature("warm_temperature", 26, "Warm water")
        self.add_sea_temperature("cold_temperature", 4.5, "Cold water")
        self.add_salinity()
        add("count", 1, units="unitless", desc="Pipes in parallel", limits=(1, 1000))
        add("length", 1000, units="m", desc="Length of each pipe", limits=(0, 1e5))
        add_wall_ratio(self)
        desc = "Thermal conductivity of the wall (polyethylene, EN 12524); 0 for no heat gain"
        add("wall_conductivity", 0.5, units="W/(m*K)", desc=desc, limits=(0, 100), lossless=0)
        desc = (
            "The sea's mean excess over the cold water along the pipe, as a share of the warm "
            "water's (assumed, unless there is a profile)"
        )
        add("ambient_share", 0.3, units="unitless", desc=desc, limits=(-1, 2))
        add("temperature_rise", 0, units="K", difference=True, desc="The warming assumed")
        self.add_residual("warming_mismatch", desc="Kelvins of warming assumed beyond that found")

    def evaluate(self, given: Given) -> Outputs:
        per_length = 2 * np.pi * given.wall_conductivity / np.log1p(2 / given.wall_ratio)
        heat = self.seawater(given.cold_temperature, given.salinity).specific_heat
        units = per_length * given.length * given.count / (given.flow * heat)
        excess = given.ambient_share * (given.warm_temperature - given.cold_temperature)
        # A trickle cannot get warmer than the sea round it.
        found = excess * units / np.sqrt(np.sqrt(1 + np.square(np.square(units))))
        return {"warming_mismatch": given.temperature_rise - found}
