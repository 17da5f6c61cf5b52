"""The seawater's temperature along each exchanger."""

import numpy as np

from otec_mdao.components.exchangers.exchanger import Exchanger
from otec_mdao.components.exchangers.tube_bundle import TubeBundle
from otec_mdao.components.steam.steam_condensers import SteamCondenser
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.results.result import Result

_SHARES = np.linspace(0, 1, 21)


def add_seawater_curves(sheet: Flowsheet, result: Result) -> None:
    """Add `details["along_exchangers"]`, for those whose fluid is at one temperature."""
    curves = []
    for link in sheet.links:
        part, names = link.part, link.inputs | link.outputs
        if not isinstance(part, Exchanger) or part.mixes_streams:
            continue
        # The wall of a mixture's exchanger is in no stream, and a steam condenser has air in it.
        if isinstance(part, SteamCondenser) or not sheet.stream_at(link.name, "inlet"):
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
