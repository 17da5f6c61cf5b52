"""The parts that stand a plant in its 100-year storm. They are screens at concept level."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from otec_mdao.components.part import Part
from otec_mdao.components.seawater.hanging import Clump, PipeStrain
from otec_mdao.components.seawater.mooring import Mooring
from otec_mdao.components.seawater.shore_pipe import Anchoring, Burial
from otec_mdao.components.seawater.storm import STORM_WIRES, DesignStorm
from otec_mdao.core.errors import KeyedError
from otec_mdao.correlations.waves import STEEPEST, storm_of
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.names import COLD_DEPTH, PERIOD, SEABED, SITE, STORM_CURRENT, WAVES, WIND

_SHORT_TERM, _LONG_TERM = "cold_pipe.short_term_modulus", "cold_pipe.elastic_modulus"


def add_pipe_survival(sheet: Flowsheet, siting: str) -> None:
    """Add the storm, and the cold pipe in it: hanging from a hull, or lying on the seabed."""
    _add(sheet, "storm", DesignStorm(), "site")
    if siting == "floating":
        density = {"wall_density": "cost.pipe_density"}
        _add(sheet, "cold_pipe_clump", Clump(), **density)
        _add(sheet, "hanging_pipe", PipeStrain(), **density)
    else:
        lengths = {f"{side}_length": f"{side}_pipe.length" for side in ("warm", "cold")}
        _add(sheet, "burial", Burial(sheet.shared.get("seabed")), **SITE, **lengths)
        _add(sheet, "anchoring", Anchoring(), depth=COLD_DEPTH)


def add_mooring(sheet: Flowsheet) -> None:
    """Add the mooring, once the plant's net rating is known."""
    pipe = ("diameter", "wall_thickness", "length", "count", "surge_ratio")
    wires = {name: f"cold_pipe.{name}" for name in pipe}
    wires |= {"net_power": "cost.net_rating", "intake_depth": COLD_DEPTH, "seabed_depth": SEABED}
    _add(sheet, "mooring", Mooring(), "mooring", **wires)


def _add(sheet: Flowsheet, name: str, part: Part, prefix: str = "cold_pipe", **wires: str) -> None:
    # They follow the hardware alone, so no step of a year runs them again.
    sheet.cost_links.add(name)
    sheet.add(name, part, prefix, owned=["seabed_depth"], offers=STORM_WIRES | wires)


def storm_defaults(sheet: Flowsheet, values: Mapping[str, Any]) -> dict[str, Any]:
    """The defaults that follow the wind, the waves and the pipe's material."""
    if WAVES not in sheet.inputs:
        return {}
    known = {x: values.get(x, sheet.inputs[x].default) for x in (WIND, WAVES)}
    storm = storm_of(known[WIND], known[WAVES])
    found = {PERIOD: storm.wave_period, STORM_CURRENT: storm.storm_current}
    if _SHORT_TERM in sheet.inputs:
        found[_SHORT_TERM] = np.maximum(
            sheet.inputs[_SHORT_TERM].default, values.get(_LONG_TERM, 0)
        )
    return {name: x if np.ndim(x) else float(x) for name, x in found.items()}


def check_storm(values: Mapping[str, float]) -> None:
    """Refuse a period that is too short for its waves."""
    if PERIOD not in values or WAVES not in values:
        return
    storm = storm_of(0.0, values[WAVES])._replace(wave_period=values[PERIOD])
    if storm.steepness >= STEEPEST:
        shortest = np.ceil(10 * storm.wave_period * np.sqrt(storm.steepness / STEEPEST)) / 10
        raise KeyedError(
            PERIOD,
            f"{PERIOD} ({storm.wave_period:.4g} s) is too short for {WAVES} "
            f"({storm.wave_height:.4g} m): such waves would break.",
            f"It must be at least {shortest:g} s.",
        )
