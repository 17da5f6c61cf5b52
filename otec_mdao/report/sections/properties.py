"""Benton's polynomial properties beside CoolProp's."""

from collections.abc import Iterator

from otec_mdao.report.section import Data, Item, Medium, Table, Text, section
from otec_mdao.report.view import View
from otec_mdao.report.words import in_words

_COLUMNS = {
    "coolprop": ("CoolProp", ""),
    "polynomial": ("polynomial", ""),
    "polynomial_difference": ("polynomial differs", "+.2%"),
    "fit_difference": ("our fit differs", "+.0e"),
}


@section(20, Medium.BRIEF | Medium.JSON, "properties", alone=True)
def comparison(view: View) -> Iterator[Item]:
    """A row for each property."""

    def cell(name: str, form: str) -> str:
        if not view.has(name):
            return ""
        return format(view.values[name], form) if form else view.number(name)

    rows = [
        [view.heading(f"coolprop.{name}", in_words(name))]
        + [cell(f"{column}.{name}", form) for column, (_, form) in _COLUMNS.items()]
        for name in view.details["properties"]
    ]
    fluid, notes = view.result.case_name, view.result.notes
    yield Table(fluid, ["", *(heading for heading, _ in _COLUMNS.values())], rows)
    yield Text(notes)
    values = {name: view.json(name, value) for name, value in view.values.items()}
    yield Data({"fluid": fluid, "notes": notes, "values": values})
