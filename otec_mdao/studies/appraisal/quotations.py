"""Which prices of a plant far from the published sizes most need a quotation."""

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.components.cost.capital_cost import SCALED_POWERS, CapitalCost
from otec_mdao.components.part import Given
from otec_mdao.studies.storage.result import Result

_WORTH_NAMING = 0.02
"""Of the capital cost."""


def name_quotations(case: Case, result: Result) -> None:
    """Rank the published prices by how much of the capital cost rests on their extrapolation."""
    values, links = result.values, case.layout.links_of(CapitalCost)
    if not links or "cost.shaft_power" not in values:
        return
    power, part = values["cost.shaft_power"], links[0].part
    assert isinstance(part, CapitalCost)
    stretch = float(np.clip(power, *SCALED_POWERS)) / power
    given = Given(**{local: values[name] for local, name in links[0].inputs.items()})
    # What an item would cost at the unit price of the nearest size for which the law holds.
    doubts = {
        name: values[f"cost.{name}"] * abs(1 - stretch ** -values[f"cost.{name}_exponent"])
        for name, item in part.items().items()
        if item.scale and part.has_published_price(given, name)
    }
    total = values["cost.total"]
    named = sorted(
        (x for x in doubts if doubts[x] > _WORTH_NAMING * total), key=lambda x: -doubts[x]
    )
    if named:
        result.details["quotations"] = {f"cost.{name}": doubts[name] for name in named}
        listed = (f"{part.items()[x].desc} ({doubts[x] / total:.0%})" for x in named)
        result.notes.append(
            "Get quotations first for these, shown with the share of the capital cost that rests on "
            f"scaling their prices beyond the published sizes: {', '.join(listed)}."
        )
