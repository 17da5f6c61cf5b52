"""The working fluid's states and saturation line, for a temperature-entropy diagram."""

from typing import Any

import numpy as np

from otec_mdao.components.machines.turbine import Turbine
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.properties.fluid import Fluid
from otec_mdao.results.result import Result

_BEYOND = 8.0
"""Kelvins of saturation line above and below the cycle."""


def add_entropy_diagram(sheet: Flowsheet, result: Result) -> None:
    """Add `details["entropy"]`, with a loop for each turbine that expands a pure fluid."""
    loops, ends, fluid = [], [], None
    for link in sheet.links:
        if isinstance(link.part, Turbine):
            fluid, names = link.part.fluid, link.inputs | link.outputs
            boiling, condensing, exhaust = (
                result.values[names[each]]
                for each in ("inlet_temperature", "outlet_temperature", "outlet_enthalpy")
            )
            loops.append(_loop(fluid, boiling, condensing, exhaust))
            ends += [boiling, condensing]
    if fluid is None:
        return
    low, high = fluid.temperature_range
    line = fluid.at(np.linspace(max(min(ends) - _BEYOND, low), min(max(ends) + _BEYOND, high), 25))
    result.details["entropy"] = {
        "temperature": np.asarray(line.temperature).tolist(),
        "liquid": np.asarray(line.liquid_entropy).tolist(),
        "vapour": np.asarray(line.vapour_entropy).tolist(),
        "loops": loops,
    }


def _loop(fluid: Fluid, boiling: float, condensing: float, exhaust: float) -> dict[str, Any]:
    """Each corner as entropy and temperature."""
    top, bottom = fluid.at(np.float64(boiling)), fluid.at(np.float64(condensing))
    superheat = max(exhaust - bottom.vapour_enthalpy, 0.0) / bottom.vapour_specific_heat
    entropy, temperature = bottom.entropy_at(exhaust), condensing + superheat
    corners = {
        "vapour": (top.vapour_entropy, boiling),
        "exhaust": (entropy, temperature),
        "dew": (min(entropy, bottom.vapour_entropy), condensing),
        "liquid": (bottom.liquid_entropy, condensing),
        "bubble": (top.liquid_entropy, boiling),
    }
    return {name: [float(each) for each in corner] for name, corner in corners.items()}
