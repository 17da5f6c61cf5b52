"""Which costs nobody has quoted, and which of them most need a quotation."""

from collections.abc import Mapping

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.components.cost.capital_cost import CapitalCost
from otec_mdao.components.cost.central import RANGES
from otec_mdao.components.cost.prices import ITEMS
from otec_mdao.components.part import Given
from otec_mdao.results.result import Result

_NAMED = 3


def unquoted_costs(case: Case, values: Mapping[str, float]) -> dict[str, float]:
    """What each item adds to the capital cost, with its extras, as far as it is an estimate."""
    if not (links := case.layout.links_of(CapitalCost)) or "cost.shaft_power" not in values:
        return {}
    part = links[0].part
    assert isinstance(part, CapitalCost)
    given = Given(**{local: np.float64(values[name]) for local, name in links[0].inputs.items()})
    return {item: float(cost) for item, cost in part.unquoted(given).items() if cost > 0}


def name_quotations(case: Case, result: Result) -> None:
    """Rank the items by the width of their own range."""
    unquoted = unquoted_costs(case, result.values)
    widths = {item: cost * (RANGES[item][1] - RANGES[item][0]) for item, cost in unquoted.items()}
    if named := sorted(widths, key=lambda item: -widths[item])[:_NAMED]:
        result.details["quotations"] = {f"cost.{item}": widths[item] for item in named}
        listed = ", ".join(ITEMS[item].central_desc or ITEMS[item].desc for item in named)
        result.notes.append(f"Quotations would narrow the range most for: {listed}.")
