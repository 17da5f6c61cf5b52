"""A design that is sized by its gross power or its cold water, in place of its net power."""

from collections.abc import Mapping
from itertools import combinations

from otec_mdao.components.declarations import Alternative
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.core.dual import Array
from otec_mdao.core.variable import Variable
from otec_mdao.plants.bookkeeping import Size
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.names import BORES, COLD_FLOW, GROSS, RATED

_SIZES = {
    GROSS: Variable("W", "Electric power at the generator's terminals", 13.3e6, (1, 1e11)),
    COLD_FLOW: Variable("kg/s", "Mass flow of seawater", 25e3, (1e-2, 1e9)),
}
# A usual plant's net watts for each unit of the size: Newton's first guess.
_WATTS_PER_UNIT = {RATED: 1.0, GROSS: 0.75, COLD_FLOW: 400.0}
_NOMINAL = "plant.nominal_power"


def nominal_power(sheet: Flowsheet, values: Mapping[str, Array]) -> Array | None:
    """A design's rated power, or a usual plant's of the size or the cold pipes that are given."""
    if not sheet.designing:
        if BORES[1] not in sheet.inputs:
            return None
        section = values[BORES[1]] ** 2 * values.get("cold_pipe.count", 1.0)
        # Optima of 10 MW, 1 MW and 100 kW have bores of 3.2 m or more, 1.25 m and 0.5 m.
        return 10e6 * (section / 3.2**2) ** 1.2
    sizes = (x * values[name] for name, x in _WATTS_PER_UNIT.items() if name in sheet.inputs)
    return next(sizes, None)


def nominal_name(sheet: Flowsheet) -> str:
    """The power that a count steps with. Unlike a rated power that is found, it does not move."""
    return _NOMINAL if _NOMINAL in sheet.outputs else RATED


class NominalPower(Part):
    """The net power of a usual plant that has the size `name`."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._size = name

    def define(self) -> None:
        self._sheet.inputs["size"] = _SIZES[self._size]
        desc = "Net power of a usual plant of this size"
        self.add_nodal_output("nominal_power", units="W", desc=desc, internal=True)
        self.headline("size")

    def evaluate(self, given: Given) -> Outputs:
        return {"nominal_power": _WATTS_PER_UNIT[self._size] * given.size}


def add_sizing(sheet: Flowsheet) -> None:
    """Have Newton find the rated power at which a design has the size that is specified."""
    if not sheet.designing:
        return
    sheet.estimates.update(_SIZES)
    sheet.alternatives += [Alternative((a,), (b,)) for a, b in combinations(_WATTS_PER_UNIT, 2)]
    if size := next((name for name in _SIZES if name in sheet.given), None):
        sheet.add("nominal_power", NominalPower(size), "plant", owned=["size"], size=size)
        unknown = sheet.add_unknown("rated_power", until_zero=sheet.specify(size), step_limit=10.0)
        rated = Size(1.0, "W", "Net power to which the plant is sized")
        sheet.add("rated_power", rated, rated_power=_NOMINAL, log_ratio=unknown, size=RATED)
