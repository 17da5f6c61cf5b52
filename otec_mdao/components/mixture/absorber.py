"""Vessels in which liquid ammonia-water takes up vapour: the absorber and the extraction heater."""

from otec_mdao.components.mixture.base import MixturePart
from otec_mdao.components.part import Given, Outputs
from otec_mdao.core.status import Status
from otec_mdao.properties.ammonia_water import boiling
from otec_mdao.properties.mixture_state import liquid_temperature


class Absorber(MixturePart):
    """Mixes a liquid and a vapour at one pressure, with no loss of heat."""

    slot = "absorber"

    usual = (("liquid", 450, 0.8, 2e5), ("vapour", 350, 0.9998, 1.6e6))

    def define(self) -> None:
        for stream, flow, composition, enthalpy in self.usual:
            self.add_flow(f"{stream}_flow", flow, stream)
            self.add_composition(f"{stream}_composition", composition, stream)
            self.add_enthalpy(f"{stream}_enthalpy", enthalpy, stream)
            state = {each: f"{stream}_{each}" for each in ("flow", "composition", "enthalpy")}
            self.add_port(f"{stream}_inlet", **state)
        output = self.add_nodal_output
        output("flow", units="kg/s", desc="Mass flow of the mixture")
        output("composition", units="unitless", desc="Ammonia's share of the mass of the mixture")
        output("outlet_enthalpy", units="J/kg", desc="Enthalpy of the mixture")
        self.add_port("outlet", flow="flow", composition="composition", enthalpy="outlet_enthalpy")
        self.add_charge("equipment", on="flow", central=1000.0)

    def evaluate(self, given: Given) -> Outputs:
        flow = given.liquid_flow + given.vapour_flow
        share = given.vapour_flow / flow
        richer = given.vapour_composition - given.liquid_composition
        rise = share * (given.vapour_enthalpy - given.liquid_enthalpy)
        return {
            "flow": flow,
            "composition": given.liquid_composition + share * richer,
            "outlet_enthalpy": given.liquid_enthalpy + rise,
            "enthalpy_rise": rise,
        }


class ExtractionHeater(Absorber):
    """Warms condensate by direct contact with bled vapour, all of which it must absorb."""

    slot = "heater"

    usual = (("liquid", 800, 0.9, 2.7e5), ("vapour", 7, 0.9998, 1.62e6))

    def define(self) -> None:
        super().define()
        self.add_pressure("pressure", 660e3, "Pressure in the heater")
        output = self.add_nodal_output
        output("outlet_temperature", units="K", desc="Temperature of the liquid that leaves")
        output("enthalpy_rise", units="J/kg", desc="Enthalpy of the outlet less the condensate's")
        output("most_rise", units="J/kg", desc="The rise that would reach the bubble point")
        output("subcooling", units="K", difference=True, desc="Bubble point less the outlet")
        self.headline("outlet_temperature")
        reason = "temperatures cross in the heater, which cannot absorb so much: {name} is {value}"
        self.require("subcooling", Status.TEMPERATURES_CROSS, reason, above=-1e-6)
        self.declared.ports["outlet"] |= {
            "pressure": "pressure",
            "temperature": "outlet_temperature",
        }

    def evaluate(self, given: Given) -> Outputs:
        mixed = super().evaluate(given)
        water = 1 - mixed["composition"]
        bubble = boiling(given.pressure, water)
        temperature = liquid_temperature(given.pressure, water, mixed["outlet_enthalpy"])
        return mixed | {
            "outlet_temperature": temperature,
            "most_rise": bubble.liquid_enthalpy - given.liquid_enthalpy,
            "subcooling": bubble.temperature - temperature,
        }
