"""Fluids up to 100 degC, for a direct-contact boiler on a test rig."""

import json
from functools import cache
from importlib.resources import files

from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.properties.fitted import FittedFluid

SPAN = (ZERO_CELSIUS - 3, ZERO_CELSIUS + 100)


@cache
def boiler_fluid(name: str) -> FittedFluid:
    """Any CoolProp fluid; one that is not shipped is fitted here, which takes some seconds."""
    text = files("otec_mdao.properties").joinpath("boiler_fluids.json").read_text(encoding="utf-8")
    spelling = name.lower().replace("-", "").replace(" ", "")
    fit = next((fit for fit in json.loads(text) if spelling in fit["aliases"]), None)
    if fit is None:
        from otec_mdao.properties.fitting import fit_fluid

        fit = fit_fluid(name.strip(), SPAN)
    return FittedFluid(fit)
