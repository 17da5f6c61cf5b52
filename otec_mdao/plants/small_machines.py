"""The efficiencies of a small plant's machines, where its user gives none."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from otec_mdao.correlations.machine_size import size_factor
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.given.sizing import nominal_power


def sized_efficiencies(sheet: Flowsheet, values: Mapping[str, Any]) -> dict[str, Any]:
    """The default of each efficiency that follows the size of an engineered design.

    They stay inputs, so that one which is set, swept or fitted is the one that is used.
    """
    if not sheet.engineered or (power := nominal_power(sheet, values)) is None:
        return {}
    found = {}
    for name, each in sheet.inputs.items():
        if each.at_100_kw is not None:
            efficiency = each.default * size_factor(power, each.at_100_kw / each.default)
            found[name] = efficiency if np.ndim(efficiency) else float(efficiency)
    return found
