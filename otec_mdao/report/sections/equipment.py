"""The equipment list of an engineered plant."""

from collections.abc import Iterator, Sequence
from typing import Any

from otec_mdao.core.variable import Variable
from otec_mdao.report.section import Item, Medium, Table, section
from otec_mdao.report.view import View
from otec_mdao.report.words import format_rounded, in_words

ASSUMED = "Materials and design conditions are assumed, and a code may ask for more."
PRESSURES = (
    "Design pressures are gauge, and all that holds working fluid must also stand a full vacuum."
)


def name_of(line: dict[str, Any]) -> str:
    """What a line of the list is of."""
    return f"{in_words(line['part'])} {line.get('item', '')}".strip()


def count_of(line: dict[str, Any]) -> str:
    """How many there are."""
    return f"{line['count']:,}" + (f" + {line['spare']} spare" if line.get("spare") else "")


def _listed(view: View, figures: Sequence[Any]) -> str:
    def text(value: float, variable: Variable) -> str:
        if variable.units == "unitless" and value % 1 == 0:
            return f"{value:,.0f}"
        return f"{format_rounded(view.shown(variable, value))} {view.units(variable)}".strip()

    return "; ".join(f"{x['desc']} {text(value, Variable(**x))}" for value, x in figures)


@section(140, Medium.PAGE, "equipment")
def figures(view: View) -> Iterator[Item]:
    """A row for each kind of item, and the net power of the plant that they make."""
    listed = view.details["equipment"]
    rows = [
        [
            name_of(each),
            count_of(each),
            _listed(view, each["figures"]),
            each.get("material", ""),
            _listed(view, each.get("ratings", ())),
            "yes" if each["priced"] else "no",
        ]
        for each in listed["items"]
    ]
    words = []
    if view.has("equipment.net_power"):
        change = view.values["equipment.net_power"] / view.values["plant.net_power"] - 1
        words.append(
            f"With these whole numbers and gauges, net power is {view.text('equipment.net_power')}"
            f", against {view.text('plant.net_power')} as designed ({change:+z.2%}). The generator "
            "keeps its rating, and duties and costs are those of the design."
        )
    if view.has("equipment.fluid_inventory"):
        words.append(
            f"It holds about {view.rounded('equipment.fluid_inventory')} of working fluid."
        )
    if unknown := listed.get("inventory_unknown"):
        parts = " and ".join(in_words(each).lower() for each in unknown)
        words.append(f"The working fluid held is not known for the {parts}, so no total is given.")
    if temperatures := listed.get("temperatures"):
        words += [
            f"For all that has a design pressure: {_listed(view, temperatures)}.",
            f"Spares are not in the cost. {ASSUMED} {PRESSURES}",
        ]
    header = ["", "Count", "Each", "Material", "Built for", "Priced"]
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
        start = [name_of(each), each.get("count")]
        for value, fields in each["figures"]:
            variable = Variable(**fields)
            shown = float(f"{view.shown(variable, value):.5g}")
            rows.append([*start, variable.desc, shown, view.units(variable)])
            start = [None, None]
    yield Table("Equipment", ["Item", "Count", "Each", "Value", "Units"], rows)
