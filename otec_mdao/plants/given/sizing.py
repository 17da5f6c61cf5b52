"""A design that is sized by its gross power or its cold water, in place of its net power."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from otec_mdao.core.dual import Array
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.model.rewiring import Rewiring, powers_of
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.names import BORES, COLD_FLOW, GROSS, RATED

# A usual plant's net watts for each unit of the size: Newton's first guess.
_SIZES = {GROSS: (0.75, 13.3e6, (1, 1e11)), COLD_FLOW: (400.0, 25e3, (1e-2, 1e9))}
_NOMINAL, _MISMATCH = "plant.nominal_power", "plant.size_mismatch"


def nominal_power(sheet: Flowsheet, values: Mapping[str, Array]) -> Array | None:
    """A design's rated power, or a usual plant's of the size or the cold pipes that are given."""
    if not sheet.designing:
        if BORES[1] not in sheet.inputs:
            return None
        section = values[BORES[1]] ** 2 * values.get("cold_pipe.count", 1.0)
        # Optima of 10 MW, 1 MW and 100 kW have bores of 3.2 m or more, 1.25 m and 0.5 m.
        return 10e6 * (section / 3.2**2) ** 1.2
    per_unit = {RATED: 1.0} | {name: each[0] for name, each in _SIZES.items()}
    return next((x * values[name] for name, x in per_unit.items() if name in sheet.inputs), None)


def take_size(sheet: Flowsheet) -> None:
    """Have Newton find the rated power at which the design has the size that is given."""
    offered = [name for name in _SIZES if name in sheet.outputs and RATED in sheet.inputs]
    sheet.estimates.update(offered)
    if not (size := next((name for name in offered if name in sheet.given), None)):
        return
    edit, rated = Rewiring(sheet), sheet.inputs[RATED]
    per_unit, usual, limits = _SIZES[size]
    declared = {size: replace(sheet.outputs[size], default=usual, limits=limits)}
    nominal = Variable("W", "Net power of a usual plant of this size", rated.default, internal=True)
    computed, _ = edit.release(size, declared[size])
    edit.add(
        "nominal_power",
        [size],
        {_NOMINAL: nominal},
        lambda x: {_NOMINAL: per_unit * x[size]},
        declared,
        lambda part: part.show(size),
    )
    # A count that steps with the rating must not move while Newton or a search does.
    for link in sheet.links:
        for local in (local for local, name in link.inputs.items() if name == RATED):
            if not any(local in powers_of(link, output) for output in link.outputs):
                edit.put(replace(link, inputs=link.inputs | {local: _NOMINAL}))
    unknown = sheet.add_unknown("rated_power", until_zero=_MISMATCH, step_limit=10.0)

    def rating(x: dict[str, Array]) -> dict[str, Array]:
        return {RATED: x[_NOMINAL] * np.exp(x[unknown])}

    edit.add("rated_power", [_NOMINAL, unknown], {RATED: rated}, rating)
    mismatch = Variable("unitless", "ln of the plant's size over that given", internal=True)
    edit.add(
        "size_mismatch",
        [computed, size],
        {_MISMATCH: mismatch},
        lambda x: {_MISMATCH: np.log(x[computed] / x[size])},
    )
