"""A turbine that is given by its nameplate: a flow between two pressures."""

from dataclasses import replace

import numpy as np

from otec_mdao.components.converter import Converter
from otec_mdao.components.part import Given, Outputs
from otec_mdao.components.vendor_curves import LOSS_LAWS
from otec_mdao.core.dual import Array, Dual, find_root, plain
from otec_mdao.core.status import Status
from otec_mdao.core.variable import Variable
from otec_mdao.properties.fluid import Fluid

SIZE = "flow_coefficient"
PRESSURES = {"inlet": "design_inlet_pressure", "outlet": "design_outlet_pressure"}
_THROTTLING = Variable("unitless", "Pressure in the separator over that at the turbine")


def saturation_temperature(fluid: Fluid, pressure: Array) -> Array:
    """The temperature at which a fluid has this pressure; NaN outside the range of its properties."""
    low, high = fluid.temperature_range
    scale = (low + high) / 2

    def excess(coldness: Array, pressure: Array) -> tuple[Array, Array]:
        # ln p is nearly linear in 1/T.
        found = np.log(fluid.saturated("pressure", scale / Dual(coldness, {0: 1.0})))
        return found.value - np.log(pressure), found.slopes[0]

    ends = [fluid.saturated("pressure", np.float64(each)) for each in (low, high)]
    inside = (np.real(plain(pressure)) >= ends[0]) & (np.real(plain(pressure)) <= ends[1])
    return scale / find_root(excess, np.where(inside, 1.0, np.nan)[()], pressure)


class Nameplate(Converter):
    """Runs the turbine's design at its nameplate, which gives its size and its design point."""

    per_stage = True

    def define(self) -> None:
        self._designed = designed = self.trial.designed()
        inputs, ports = self._sheet.inputs, designed.declared.ports
        inputs["design_flow"] = replace(self.trial.inputs["design_flow"], size_exponent=1)
        for port, name in PRESSURES.items():
            desc = f"Pressure at the {port} on the nameplate"
            inputs[name] = Variable("Pa", desc, self._usual_pressure(port), (1, 1e8), hardware=True)
        self._at_ports = {
            local: (quantity, name)
            for port, name in PRESSURES.items()
            for quantity, local in ports[port].items()
            if local in designed.inputs and quantity not in ("temperature", "enthalpy")
        }
        known = {SIZE, *self._at_ports, *LOSS_LAWS, *(["efficiency"] if self.curve else [])}
        for local, each in (designed.inputs | {"throttling": _THROTTLING}).items():
            if local in self.computed and local not in known:
                # A mixture's vapour is not known from its pressure alone.
                optional = local != ports["inlet"].get("temperature")
                desc, self.duty[f"design_{local}"] = f"{each.desc}, on the nameplate", local
                inputs[f"design_{local}"] = replace(
                    each, desc=desc, hardware=True, optional=optional, condition=False
                )
            elif local in designed.inputs and local not in known:
                inputs[local] = each
        self._define_outputs()

    def _define_outputs(self) -> None:
        sized = self._designed.sheet.outputs
        for name in self.trial.inputs:
            if name == SIZE or (name in sized and name != "design_flow"):
                self.supply(name)
        charges = self.trial.declared.charges
        for local in sorted({each.quantity for each in charges if not each.via} | {"power"}):
            self.priced[local] = name = f"nameplate_{local}"
            desc = f"{sized[local].desc}, on the nameplate"
            self._sheet.outputs[name] = replace(sized[local], desc=desc)
        desc = "Inlet over outlet pressure on the nameplate"
        self.add_nodal_output("design_pressure_ratio", units="unitless", desc=desc)
        self.headline("design_flow", *PRESSURES.values(), "nameplate_power")
        inlet, outlet = PRESSURES.values()
        reason = f"the {{part}}'s {inlet} must be above its {outlet}, but their ratio is {{value}}"
        self.require("design_pressure_ratio", Status.BAD_INPUT, reason, above=1)
        reason = (
            f"the {{part}}'s {inlet} or {outlet} is outside the range of the fluid's properties"
        )
        self.require_number(SIZE, Status.BAD_INPUT, reason)

    def _usual_pressure(self, port: str) -> float:
        usual, state = self._designed.run({}), self._designed.declared.ports[port]
        if "pressure" in state:
            return float(usual[state["pressure"]])
        return float(self.trial.part.fluid.at(usual[state["saturation_temperature"]]).pressure)

    def evaluate(self, given: Given) -> Outputs:
        designed, ports = self._designed, self._designed.declared.ports
        inputs = {self.duty.get(name, name): value for name, value in vars(given).items()}
        if self.curve:
            inputs["efficiency"] = self.curve.columns["efficiency"](given.design_flow)
        for local, (quantity, name) in self._at_ports.items():
            pressure = inputs[name] * inputs.get("throttling", 1.0)
            if quantity == "saturation_temperature":
                inputs[local] = saturation_temperature(designed.part.fluid, pressure)
            else:
                inputs[local] = given.design_flow if quantity == "flow" else pressure
        found = designed.run(inputs)
        if (back := ports["outlet"].get("back_pressure")) in inputs:
            ratio = given.design_outlet_pressure / found[ports["outlet"]["pressure"]]
            inputs[back] = inputs[back] * ratio
        if SIZE in designed.inputs:
            inputs[SIZE] = found[SIZE] * given.design_flow / found[ports["inlet"]["flow"]]
        found = designed.run(inputs)
        found["design_pressure_ratio"] = given.design_inlet_pressure / given.design_outlet_pressure
        return found | {name: found[local] for local, name in self.priced.items()}
