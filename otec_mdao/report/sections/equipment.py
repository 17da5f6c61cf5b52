"""The equipment list of an engineered plant."""

from collections.abc import Iterator

from otec_mdao.core.variable import Variable
from otec_mdao.report.section import Item, Medium, Table, section
from otec_mdao.report.view import View
from otec_mdao.report.words import in_words


@section(140, Medium.PAGE, "equipment")
def figures(view: View) -> Iterator[Item]:
    """A row for each kind of item, and the net power of the plant that they make."""
    listed = view.details["equipment"]
    rows = [
        [
            f"{in_words(each['part'])} {each['item']}".strip(),
            f"{each['count']:,}",
            "; ".join(
                f"{x['desc']} {view.text(Variable(**x), size)}" for size, x in each["figures"]
            ),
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


@section(10, Medium.WORKBOOK)
def worksheet(view: View) -> Iterator[Item]:
    """A row for each figure. An ideal plant has no list, so it has the main figures of each part."""
    listed = view.details.get("equipment", {}).get("items") or [
        {"part": part, "figures": [(view.values[x], vars(view.variable(x))) for x in names]}
        for part, names in view.details["flowsheet"]["parts"].items()
    ]
    rows = []
    for each in listed:
        start = [f"{in_words(each['part'])} {each.get('item', '')}".strip(), each.get("count")]
        for value, fields in each["figures"]:
            variable = Variable(**fields)
            shown = float(f"{view.shown(variable, value):.5g}")
            rows.append([*start, variable.desc, shown, view.units(variable)])
            start = [None, None]
    yield Table("Equipment", ["Item", "Count", "Each", "Value", "Units"], rows)
