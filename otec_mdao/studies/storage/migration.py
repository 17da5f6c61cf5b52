"""What a record of an earlier release lacks, worked out from what it has."""

from functools import cache
from typing import Any

from otec_mdao.studies.storage.result import Result


def flowsheet_of(result: Result) -> dict[str, Any]:
    """The record's `details["flowsheet"]`; empty if it holds no single plant.

    The first release stored none. Its plants are on the ideal basis, and follow from their choices.
    """
    if "flowsheet" in result.details:
        return result.details["flowsheet"]  # type: ignore[no-any-return]
    if "plant.gross_power" not in result.values:
        return {}
    return _described(tuple(result.choices.items()))


@cache
def _described(recorded: tuple[tuple[str, str], ...]) -> dict[str, Any]:
    from otec_mdao.plants.cycles import own_cycles
    from otec_mdao.plants.description import describe_flowsheet

    choices = {"plant.basis": "ideal"} | dict(recorded)
    plant = own_cycles()[choices.pop("plant.cycle")]
    # Every fluid has the same flowsheet, and some would need CoolProp to be fitted again.
    del choices["plant.fluid"], choices["plant.properties"]
    return describe_flowsheet(plant(choices=choices).plan())
