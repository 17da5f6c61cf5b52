"""What a run found: plain data, from which tables, JSON and reports are made."""

import math
from dataclasses import dataclass, field
from typing import Any

from otec_mdao.core.units import display_units, to_display, unit_system
from otec_mdao.core.variable import Variable
from otec_mdao.plants.names import NEED_PRICE, PRICE


@dataclass
class Result:
    """One run's outcome. Numbers are in SI, with their units in `variables`."""

    command: str
    case_name: str
    values: dict[str, float] = field(default_factory=dict, repr=False)
    variables: dict[str, Variable] = field(default_factory=dict, repr=False)
    choices: dict[str, str] = field(default_factory=dict, repr=False)
    """The plant's structure: cycle, fluid, exchanger types and so on."""
    headlines: list[str] = field(default_factory=list, repr=False)
    """The names that a summary shows."""
    notes: list[str] = field(default_factory=list, repr=False)
    warnings: list[str] = field(default_factory=list, repr=False)
    details: dict[str, Any] = field(default_factory=dict, repr=False)
    """Plain JSON data by topic, such as `search` after an optimisation."""

    def lacks(self, name: str) -> bool:
        """Whether `name` is a figure that follows from a price of electricity, and there is none."""
        absent = (math.isnan(self.values.get(each, math.nan)) for each in (PRICE, name))
        return name in (PRICE, *NEED_PRICE) and all(absent)

    def shown(self, name: str, system: str = "si") -> tuple[float, str | None]:
        """A value and its OpenMDAO units, as people read them in the system `si` or `us`."""
        variable, system = self.variables[name], unit_system(system)
        units = display_units(variable, system)
        return to_display(
            self.values[name], variable, system
        ), None if units == "unitless" else units
