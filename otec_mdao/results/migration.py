"""What a record of an earlier release lacks, worked out from what it has."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from typing import Any

from otec_mdao.core.messages import Message


def migrate(
    values: Mapping[str, float], choices: Mapping[str, str], details: dict[str, Any]
) -> None:
    """Add to a stored result's `details` what every result now has."""
    # The first release stored no flowsheet. Its plants are ideal, and follow from their choices.
    if "flowsheet" not in details and "plant.gross_power" in values:
        with suppress(KeyError):
            details["flowsheet"] = _described(tuple(choices.items()))
    if isinstance(flowsheet := details.get("flowsheet"), dict) and "stages" not in flowsheet:
        details["flowsheet"] = flowsheet | _from_names(values)


def _from_names(names: Iterable[str]) -> dict[str, Any]:
    """The stages and the user's own costs, which earlier releases recorded only in their names."""
    own: dict[str, dict[str, str]] = {"items": {}, "running": {}, "replacements": {}}
    stages: dict[str, set[str]] = {}
    for name in names:
        if line := re.match(rf"cost\.({'|'.join(own)})\.(\w+)", name):
            own[line[1]][line[0]] = line[2]
        elif part := re.match(r"stage_\d+\.(\w+)(?=\.)", name):
            stages.setdefault(part[1], set()).add(part[0])
    return {"own_costs": own, "stages": {prefix: sorted(x) for prefix, x in stages.items()}}


def with_kinds(statuses: Iterable[str]) -> list[str]:
    """Earlier releases stored only the words, so those that differ only in their figures are alike."""
    return [Message(each, re.sub(r"-?\d[\d.,e+-]*", "", each)) for each in statuses]


@cache
def _described(recorded: tuple[tuple[str, str], ...]) -> dict[str, Any]:
    from otec_mdao.plants.cycles import own_cycles
    from otec_mdao.plants.description import describe_flowsheet

    choices = {"plant.basis": "ideal"} | dict(recorded)
    plant = own_cycles()[choices.pop("plant.cycle")]
    # Every fluid has the same flowsheet, and some would need CoolProp to be fitted again.
    del choices["plant.fluid"], choices["plant.properties"]
    return describe_flowsheet(plant(choices=choices).plan())
