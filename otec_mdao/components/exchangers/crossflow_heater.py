"""The single-phase heater of Sheppard (1975)."""

import numpy as np

from otec_mdao.components.base import POSITIVE, FluidPart
from otec_mdao.components.part import Given, Outputs
from otec_mdao.core.constants import BTU_PER_HOUR_FOOT_DEGF, BTU_PER_HOUR_SQUARE_FOOT_DEGF, INCH
from otec_mdao.correlations.crossflow import (
    PITCH_RATIO,
    Liquid,
    across_bank,
    crossflow_effectiveness,
    inside_tubes,
    overall_coefficient,
)


class CrossflowHeater(FluidPart):
    """A box of tubes with seawater inside, across which the working fluid flows and stays liquid."""

    def define(self) -> None:
        add, output = self.add_nodal_input, self.add_nodal_output
        self.add_sea_temperature("seawater_inlet_temperature", 29, "Seawater in")
        self.add_salinity()
        self.add_fluid_temperature("fluid_inlet_temperature", 13, "Working fluid in")
        for name, default, units, desc in (
            ("seawater_flow", 3500, "kg/s", "Mass flow of seawater"),
            ("fluid_flow", 1075, "kg/s", "Mass flow of working fluid"),
            ("tube_length", 3.9, "m", "Length of the box along the tubes"),
            ("width", 4.5, "m", "Width of the box, across both flows"),
            ("depth", 3, "m", "Length of the box along the working fluid's flow"),
            ("tube_diameter", 0.5 * INCH, "m", "Inside diameter of the tubes"),
            ("wall_thickness", 0.035 * INCH, "m", "Thickness of the tube wall"),
            (
                "wall_conductivity",
                30 * BTU_PER_HOUR_FOOT_DEGF,
                "W/(m*K)",
                "Conductivity of the wall",
            ),
        ):
            add(name, default, units=units, desc=desc, limits=POSITIVE)
        add(
            "fouling_resistance",
            0.005 / BTU_PER_HOUR_SQUARE_FOOT_DEGF,
            units="m**2*K/W",
            desc="Fouling on the seawater side (Sheppard 1975)",
            limits=(0, 0.01),
        )
        for name, units, desc in (
            ("heat_rate", "W", "Heat taken up by the working fluid"),
            ("effectiveness", "unitless", "The working fluid's rise over the inlets' difference"),
            ("fluid_outlet_temperature", "K", "Working fluid out"),
            ("seawater_outlet_temperature", "K", "Seawater out, mixed"),
            ("area", "m**2", "Heat transfer area, on the seawater side"),
            ("tube_count", "unitless", "Number of tubes"),
            ("overall_coefficient", "W/(m**2*K)", "Overall coefficient on that area"),
            ("seawater_reynolds", "unitless", "Reynolds number in the tubes"),
            ("fluid_reynolds", "unitless", "Reynolds number in the gaps, on the outside diameter"),
            ("seawater_pressure_drop", "Pa", "Friction in the tubes"),
            ("fluid_pressure_drop", "Pa", "Pressure lost across the bank"),
            ("seawater_hydraulic_power", "W", "The seawater's volume flow times its pressure drop"),
            (
                "fluid_hydraulic_power",
                "W",
                "The working fluid's volume flow times its pressure drop",
            ),
        ):
            output(name, units=units, desc=desc)

    def evaluate(self, given: Given) -> Outputs:
        sea, fluid = self._liquids(given)
        bore, length = given.tube_diameter, given.tube_length
        diameter = bore + 2 * given.wall_thickness
        pitch = PITCH_RATIO * diameter
        count = given.width * given.depth / pitch**2
        area = np.pi * bore * length * count
        tubes = inside_tubes(given.seawater_flow / count, bore, length, sea)
        face_flux = given.fluid_flow / (length * given.width)
        bank = across_bank(face_flux, diameter, given.depth / pitch, fluid)
        wall = bore * np.log(diameter / bore) / (2 * given.wall_conductivity)
        coefficient = overall_coefficient(
            tubes.coefficient, bank.coefficient, bore, diameter, wall + given.fouling_resistance
        )
        capacity = given.fluid_flow * fluid.specific_heat
        ratio = given.seawater_flow * sea.specific_heat / capacity
        effectiveness = crossflow_effectiveness(coefficient * area / capacity, ratio)
        rise = effectiveness * (given.seawater_inlet_temperature - given.fluid_inlet_temperature)
        return {
            "heat_rate": capacity * rise,
            "effectiveness": effectiveness,
            "fluid_outlet_temperature": given.fluid_inlet_temperature + rise,
            "seawater_outlet_temperature": given.seawater_inlet_temperature - rise / ratio,
            "area": area,
            "tube_count": count,
            "overall_coefficient": coefficient,
            "seawater_reynolds": tubes.reynolds,
            "fluid_reynolds": bank.reynolds,
            "seawater_pressure_drop": tubes.pressure_drop,
            "fluid_pressure_drop": bank.pressure_drop,
            "seawater_hydraulic_power": given.seawater_flow / sea.density * tubes.pressure_drop,
            "fluid_hydraulic_power": given.fluid_flow / fluid.density * bank.pressure_drop,
        }

    def _liquids(self, given: Given) -> tuple[Liquid, Liquid]:
        """Seawater at its inlet, and the working fluid midway between the two inlets."""
        sea = self.seawater(given.seawater_inlet_temperature, given.salinity)
        state = self.fluid.at(
            (given.seawater_inlet_temperature + given.fluid_inlet_temperature) / 2
        )
        return (
            Liquid(*(getattr(sea, name) for name in Liquid._fields)),
            Liquid(*(getattr(state, f"liquid_{name}") for name in Liquid._fields)),
        )
