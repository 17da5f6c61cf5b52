"""The defaults that follow a design's size: its machines' efficiencies and its water's velocities."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from otec_mdao.components.base import EFFICIENCY
from otec_mdao.correlations.machine_size import SMALL_SIZE, size_factor
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.sizing import nominal_power


def sized_defaults(sheet: Flowsheet, values: Mapping[str, Any]) -> dict[str, Any]:
    """The default of each input that follows the plant's size.

    They stay inputs, so that one which is set, swept or fitted is the one that is used.
    """
    if not sheet.assumptions.size_effects or (power := nominal_power(sheet, values)) is None:
        return {}
    found = {}
    for name, each in sheet.inputs.items():
        if each.at_100_kw is not None and (sheet.designing or each.limits == EFFICIENCY):
            # A velocity stops falling there, so that it keeps within its margins.
            size = power if each.limits == EFFICIENCY else np.maximum(power, SMALL_SIZE)
            usual = each.default * size_factor(size, each.at_100_kw / each.default)
            found[name] = usual if np.ndim(usual) else float(usual)
    return found


def machine_efficiencies(sheet: Flowsheet) -> list[str]:
    """The efficiencies that follow the size."""
    inputs = sheet.inputs.items()
    return [name for name, x in inputs if x.at_100_kw and x.limits == EFFICIENCY]
