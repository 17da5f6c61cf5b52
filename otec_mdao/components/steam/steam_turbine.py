"""The low-pressure steam turbine."""

import numpy as np

from otec_mdao.components.base import EFFICIENCY, POSITIVE
from otec_mdao.components.cost.vessel_cost import add_assumed_charge
from otec_mdao.components.machines.part_load import Expander
from otec_mdao.components.machines.turbine import (
    LARGEST_TURBINE,
    stodola_flow,
)
from otec_mdao.components.part import Given, Outputs
from otec_mdao.components.steam.base import SteamPart
from otec_mdao.core.dual import maximum, minimum, real
from otec_mdao.core.status import Status
from otec_mdao.properties.steam import saturated_at, steam_density, superheat_ratio

# The pressure ratio never exceeds this, so an optimiser's trial point can be computed.
_LARGEST_RATIO = 1 - 1e-7


class SteamTurbine(SteamPart, Expander):
    """Expands dry flashed steam. Design finds its size; rating, whether it swallows the flow."""

    slot = "steam turbine"

    def define(self) -> None:
        add, output = self.add_nodal_input, self.add_nodal_output
        self.add_steam_flow()
        self.add_steam_pressure("inlet_pressure", 2400, "Pressure of the entering steam")
        desc = "Enthalpy of the entering steam, which is dry"
        add("inlet_enthalpy", 2540e3, units="J/kg", desc=desc, limits=(2.49e6, 2.65e6))
        self.add_steam_pressure("condenser_pressure", 1300, "Pressure at which the steam condenses")
        desc = "Share of the exhaust's pressure lost on the way into the condenser (assumed)"
        add("exhaust_loss", 0.02, units="unitless", desc=desc, limits=(0, 0.5))
        desc = "Isentropic efficiency, with the leaving loss (assumed)"
        add("efficiency", 0.8, units="unitless", desc=desc, limits=EFFICIENCY, at_100_kw=0.72)
        self.add_off_design(flow=20, isentropic_drop=77e3)
        size = {"units": "m**2", "desc": "The turbine's size in Stodola's law"}
        if self.designing:
            output("flow_coefficient", **size)
        else:
            add("flow_coefficient", 3.6, limits=POSITIVE, hardware=True, size_exponent=1, **size)
            self.add_residual("flow_mismatch", desc="ln of the flow over that swallowed")
        output("power", units="W", desc="Shaft power")
        output("outlet_pressure", units="Pa", desc="Pressure of the exhaust")
        output("outlet_enthalpy", units="J/kg", desc="Enthalpy of the exhaust")
        output(
            "exit_quality", units="unitless", desc="Exhaust enthalpy above liquid, over latent heat"
        )
        output("exhaust_volume", units="m**3/s", desc="Volume flow of the exhaust")
        desc = "Saturation temperature at the inlet less that at the exhaust"
        output("temperature_drop", units="K", difference=True, desc=desc)
        self.headline("power", "outlet_pressure", "exit_quality", "exhaust_volume")
        reason = (
            "the losses in the demister, the duct and the exhaust leave the turbine a drop of "
            "{value}: flash warmer or condense colder"
        )
        self.require("temperature_drop", Status.TEMPERATURES_CROSS, reason, above=2e-6)
        self.add_port("inlet", flow="flow", pressure="inlet_pressure", enthalpy="inlet_enthalpy")
        self.add_port(
            "outlet",
            pressure="outlet_pressure",
            back_pressure="condenser_pressure",
            enthalpy="outlet_enthalpy",
            quality="exit_quality",
        )
        self.conserve("flow", "gas_flow")
        self.add_port("shaft_outlet", power="power")
        self.add_charge("turbine", on="power")
        # The rotor and the casing grow with the exhaust's volume.
        add_assumed_charge(self, "exhaust_volume", 1000.0)
        self.draw("power", "flow")
        self.add_modules("count", power=LARGEST_TURBINE)

    def evaluate(self, given: Given) -> Outputs:
        inlet = saturated_at(given.inlet_pressure)
        outlet = saturated_at(given.condenser_pressure / (1 - given.exhaust_loss))
        drop = inlet.temperature - outlet.temperature
        if np.any(real(outlet.pressure) > _LARGEST_RATIO * real(inlet.pressure)):
            outlet = saturated_at(minimum(outlet.pressure, _LARGEST_RATIO * inlet.pressure))
        superheat = superheat_ratio(inlet, given.inlet_enthalpy)
        entropy = inlet.vapour_entropy + inlet.vapour_specific_heat * np.log(superheat)
        isentropic_drop = maximum(given.inlet_enthalpy - outlet.enthalpy_at(entropy), 1e-3)
        efficiency = self.expansion_efficiency(given, given.flow, isentropic_drop)
        work = efficiency * isentropic_drop
        exhaust = given.inlet_enthalpy - work
        quality = (exhaust - outlet.liquid_enthalpy) / outlet.latent_heat
        density = steam_density(inlet.pressure, inlet.temperature * superheat)
        needed = given.flow / stodola_flow(1.0, density, inlet.pressure, outlet.pressure)
        outputs = {
            "power": given.flow * work,
            "outlet_pressure": outlet.pressure,
            "outlet_enthalpy": exhaust,
            "exit_quality": quality,
            "exhaust_volume": given.flow
            * quality
            / steam_density(outlet.pressure, outlet.temperature),
            "temperature_drop": drop,
            "design_flow": given.flow,
            "design_isentropic_drop": isentropic_drop,
            "running_efficiency": efficiency,
        }
        if self.designing:
            return outputs | {"flow_coefficient": needed}
        return outputs | {"flow_mismatch": np.log(needed / given.flow_coefficient)}
