"""The cost models, which are added to a plant once its hardware is laid out."""

from collections.abc import Callable

from otec_mdao.components.exchanger import Exchanger
from otec_mdao.components.exchanger_cost import ExchangerCost
from otec_mdao.mdao.layout import Layout


def add_cost(layout: Layout) -> None:
    """Add the parts of the model that the choice `cost.model` names."""
    _MODELS[layout.choose("cost.model", list(_MODELS), "What is costed")](layout)


def _add_exchanger_costs(layout: Layout) -> None:
    costs = {}
    for link in list(layout.links):
        if isinstance(link.part, Exchanger):
            layout.add(f"{link.name}_cost", link.part.cost_part(), link.name)
            costs[f"{link.name}_cost"] = f"{link.name}.cost"
    layout.add("cost", ExchangerCost(), None, net_power="plant.net_power", **costs)
    layout.notes.append("Cost and WPD are for the exchangers only, in 1977 dollars.")


_MODELS: dict[str, Callable[[Layout], None]] = {"exchangers": _add_exchanger_costs}
