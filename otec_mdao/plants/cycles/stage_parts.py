"""The arithmetic of closed loops in series: their temperatures, their seawater and their totals."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from otec_mdao.components.base import FluidPart
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.core.dual import Array, minimum
from otec_mdao.core.variable import Variable

RULES: dict[str, tuple[str, Callable[[Sequence[Array]], Array]]] = {
    "sum": ("all stages together", sum),
    "mean": ("mean of the stages", lambda values: sum(values) / len(values)),
    "least": ("least of the stages", lambda values: reduce(minimum, values)),
    "last": ("after the last stage", lambda values: values[-1]),
}


class StageTotals(Part):
    """The plant's figures from its stages'. Each output has one of `RULES`, and inputs `name_K`."""

    def __init__(
        self,
        outputs: Mapping[str, tuple[Variable, str]],
        numbers: Sequence[int],
        shown: Sequence[str],
    ) -> None:
        super().__init__()
        self._totals, self._numbers, self._shown = outputs, numbers, shown

    def define(self) -> None:
        for name, (variable, rule) in self._totals.items():
            self._sheet.inputs |= {f"{name}_{number}": variable for number in self._numbers}
            self._sheet.outputs[name] = replace(variable, desc=f"{variable.desc}: {RULES[rule][0]}")
        self.headline(*(name for name in self._shown if name in self._totals))

    def evaluate(self, given: Given) -> Outputs:
        return {
            name: RULES[rule][1]([getattr(given, f"{name}_{number}") for number in self._numbers])
            for name, (_, rule) in self._totals.items()
        }


class Multiple(Part):
    """A quantity times a constant: one stage's from the whole plant's, or the reverse."""

    def __init__(self, variable: Variable, factor: float, scope: str) -> None:
        super().__init__()
        self._quantity, self._factor, self._scope = variable, factor, scope

    def define(self) -> None:
        self._sheet.inputs["given"] = self._quantity
        desc = f"{self._quantity.desc}: {self._scope}"
        self.add_nodal_output("multiple", units=self._quantity.units, desc=desc)
        self.headline("given", "multiple")

    def evaluate(self, given: Given) -> Outputs:
        return {"multiple": given.given * self._factor}


class DesignedTemperature(Part):
    """A stage's saturation temperature, some share of the stages' mean approach from its inlet."""

    def __init__(self, mean: Variable) -> None:
        super().__init__()
        self._mean = replace(mean, desc=f"{mean.desc}: mean of the stages")

    def define(self) -> None:
        add = self.add_nodal_input
        self._sheet.inputs["saturation_temperature"] = self._mean
        add("intake", 299.15, units="K", desc="Seawater as it reaches the plant")
        add("inlet", 299.15, units="K", desc="Seawater as it reaches the stage")
        add("share", 0, units="unitless", desc="ln of the stage's approach over that of the mean")
        self.add_nodal_output("temperature", units="K", desc="Saturation temperature of the stage")
        self.headline("saturation_temperature")

    def evaluate(self, given: Given) -> Outputs:
        approach = given.saturation_temperature - given.intake
        return {"temperature": given.inlet + np.exp(given.share) * approach}


class MeanMismatch(Part):
    """The stages' mean saturation temperature against the one asked for."""

    def define(self) -> None:
        add = self.add_nodal_input
        add("saturation_temperature", 294.15, units="K", desc="The mean asked for")
        add("mean_temperature", 294.15, units="K", desc="The mean reached")
        add("intake", 299.15, units="K", desc="Seawater as it reaches the plant")
        desc = "ln of the mean approach reached over that asked for"
        self.add_residual("temperature_mismatch", desc=desc)

    def evaluate(self, given: Given) -> Outputs:
        reached = given.mean_temperature - given.intake
        return {
            "temperature_mismatch": np.log(reached / (given.saturation_temperature - given.intake))
        }


class RatedTemperature(Part):
    """A stage's saturation temperature, from an unknown that keeps it between two others."""

    def define(self) -> None:
        add = self.add_nodal_input
        add("inlet", 299.15, units="K", desc="Seawater as it reaches the stage")
        add("limit", 277.65, units="K", desc="What the temperature must not pass")
        add("share", 0, units="unitless", desc="ln of the approach over the rest of the span")
        self.add_nodal_output("temperature", units="K", desc="Saturation temperature of the stage")

    def evaluate(self, given: Given) -> Outputs:
        span = given.limit - given.inlet
        return {"temperature": given.inlet + span / (1 + np.exp(-given.share))}


class StageVelocity(FluidPart):
    """The velocity that carries the intake's mass flow through a later stage of the same section."""

    def define(self) -> None:
        self.add_nodal_input("velocity", 2, units="m/s", desc="Velocity in the first exchanger")
        self.add_sea_temperature("intake", 26, "Seawater as it reaches the plant")
        self.add_sea_temperature("inlet", 24, "Seawater as it reaches the stage")
        self.add_salinity()
        self.add_nodal_output("stage_velocity", units="m/s", desc="Seawater velocity in the stage")

    def evaluate(self, given: Given) -> Outputs:
        first, here = (self.seawater(each, given.salinity) for each in (given.intake, given.inlet))
        return {"stage_velocity": given.velocity * first.density / here.density}
