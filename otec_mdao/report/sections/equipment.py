"""The equipment list of an engineered plant."""

from collections.abc import Iterator

from otec_mdao.core.variable import Variable
from otec_mdao.report.section import Item, Medium, Table, section
from otec_mdao.report.view import View, in_words


@section(140, Medium.PAGE)
def figures(view: View) -> Iterator[Item]:
    """A row for each kind of item, and the net power of the plant that they make."""
    if not (listed := view.details.get("equipment")):
        return
    rows = [
        [
            f"{in_words(each['part'])} {each['item']}".strip(),
            f"{each['count']:,}",
            "; ".join(_figure(view, x, Variable(**fields)) for x, fields in each["figures"]),
            "yes" if each["priced"] else "no",
        ]
        for each in listed["items"]
    ]
    words = []
    if view.has("equipment.net_power"):
        change = view.values["equipment.net_power"] / view.values["plant.net_power"] - 1
        words.append(
            f"With these whole numbers and gauges, net power is {view.text('equipment.net_power')}"
            f", against {view.text('plant.net_power')} as designed ({change:+.2%}). The generator "
            "keeps its rating, and duties and costs are those of the design."
        )
    if view.has("equipment.fluid_inventory"):
        words.append(f"It holds about {view.text('equipment.fluid_inventory')} of working fluid.")
    if unknown := listed.get("inventory_unknown"):
        parts = " and ".join(in_words(each).lower() for each in unknown)
        words.append(f"The working fluid held is not known for the {parts}, so no total is given.")
    header = ["", "Count", "Each", "Has its own price"]
    yield Table("Equipment", header, rows, " ".join(words), wide=True)


def _figure(view: View, value: float, variable: Variable) -> str:
    is_count = variable.units == "unitless" and value % 1 == 0
    return f"{variable.desc} {f'{value:,.0f}' if is_count else view.text(variable, value)}"
