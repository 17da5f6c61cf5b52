"""Which prices most need a quotation, and where a quoted one is not what the plant pays."""

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.components.cost.capital_cost import SCALED_POWERS, CapitalCost
from otec_mdao.components.part import Given
from otec_mdao.studies.storage.result import Result

_WORTH_NAMING = 0.02
"""Of the capital cost, or of a price."""
_AREA_PRICE = "cost.exchangers_price"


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


def check_area_price(case: Case, result: Result) -> None:
    """Warn where the user's own price of a square metre is not what each square metre is billed."""
    values, inputs = result.values, case.layout.inputs
    if "cost.exchangers" not in values or "cost.exchangers_quote" in inputs:
        return
    price = values[_AREA_PRICE]
    if np.isclose(price, inputs[_AREA_PRICE].default):
        return
    area = sum(
        values[member.names["area"]]
        for member in case.layout.members.values()
        if "area" in member.names and any(x.item == "exchangers" for x in member.declared.charges)
    )
    if (
        price * area > 0
        and abs((ratio := values["cost.exchangers"] / (price * area)) - 1) > _WORTH_NAMING
    ):
        result.warnings.append(
            f"The exchangers are billed at {ratio:.2f} times {_AREA_PRICE} for each m² of their area, "
            "since it is taken as a price of titanium plates and adjusted. To pay a quoted price as "
            "it stands, set cost.exchangers_exponent to 0, and each exchanger's cost_factor to 1, "
            "wall_share to 0 and tube_allowance to 0 m2, where it has those keys."
        )
