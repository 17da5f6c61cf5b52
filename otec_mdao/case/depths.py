"""The intakes' depths in a case, read with no plant and so with no OpenMDAO."""

from otec_mdao.case.entries import Entry
from otec_mdao.case.values import read_quantity
from otec_mdao.ocean.intakes import INTAKES
from otec_mdao.plants.names import COLD_DEPTH, WARM_DEPTH


def read_depths(entries: dict[str, Entry]) -> tuple[float, float]:
    """The two intakes' depths. Their entries stay where they are."""
    warm, cold = (
        read_quantity(entries[key], variable) if key in entries else variable.default
        for key, variable in (
            (WARM_DEPTH, INTAKES["warm_depth"]),
            (COLD_DEPTH, INTAKES["cold_depth"]),
        )
    )
    if cold <= warm:
        raise (entries.get(COLD_DEPTH) or entries[WARM_DEPTH]).error(
            f"the cold intake ({cold:g} m) must be below the warm one ({warm:g} m). Are they swapped?"
        )
    return warm, cold
