"""The seawater's temperature along each exchanger."""

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.components.exchanger import Exchanger
from otec_mdao.components.tube_bundle import TubeBundle
from otec_mdao.studies.result import Result

_SHARES = np.linspace(0, 1, 21)
_NEEDED = {"seawater_inlet_temperature", "saturation_temperature", "seawater_outlet_temperature"}


def extend(case: Case, result: Result) -> None:
    """Add `details["along_exchangers"]`, for those whose fluid is at one temperature."""
    if case.cycle not in ("closed", "hybrid"):
        return
    curves = []
    for link in case.layout.links:
        part, names = link.part, link.inputs | link.outputs
        if not isinstance(part, Exchanger) or part.kind == "direct-contact":
            continue
        if part.role not in ("evaporator", "condenser") or not names.keys() >= _NEEDED:
            continue
        inlet = result.values[names["seawater_inlet_temperature"]]
        outlet = result.values[names["seawater_outlet_temperature"]]
        saturation = result.values[names["saturation_temperature"]]
        # Outside horizontal tubes the film knows nothing of their length, so a shorter
        # tube is the start of a longer one.
        exact = isinstance(part, TubeBundle)
        if exact:
            values = {
                name: np.full(_SHARES.size - 1, result.values[name])
                for name in link.inputs.values()
            }
            values[names["tube_length"]] *= _SHARES[1:]
            link.run(values)
            seawater = np.r_[inlet, values[names["seawater_outlet_temperature"]]]
        else:
            left = max((outlet - saturation) / (inlet - saturation), 0.0)
            seawater = saturation + (inlet - saturation) * left**_SHARES
        curves.append(
            {
                "name": names["seawater_outlet_temperature"].rpartition(".")[0],
                "role": part.role,
                "share": _SHARES.tolist(),
                "seawater": seawater.tolist(),
                "saturation": saturation,
                "exact": exact,
            }
        )
    if curves:
        result.details["along_exchangers"] = curves
