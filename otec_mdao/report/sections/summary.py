"""One plant's figures by part, every value, the notes, and the same as JSON."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from otec_mdao.ocean.atlas import TOWNS_CREDIT
from otec_mdao.report.section import Data, Item, Medium, Table, Text, section
from otec_mdao.report.view import View
from otec_mdao.report.words import in_words

_PAIRS = {
    "Exchangers": ("evaporator", "condenser"),
    "Pipes": ("warm_pipe", "cold_pipe"),
    "Discharge pipes": ("warm_discharge", "cold_discharge"),
    "Headers": ("warm_headers", "cold_headers"),
    "Ducts": ("inlet_duct", "exhaust_duct"),
}
_TITLES = {"plant": "Power balance", "equipment": "With the listed equipment"}
_UNROUNDED = "As designed. The equipment list rounds these to whole numbers and standard gauges."
_JSON_TOPICS = ("sensitivities", "sumt", "coordination", "finance", "risk", "plumes")


@section(235)
def main_figures(view: View) -> Iterator[Item]:
    """The headline figures, with like parts side by side. The last column holds the units."""
    if view.brief and "flowsheet" in view.details:
        return  # the digest stands in
    groups: dict[str, list[str]] = {"site": [], "operation": [], "plant": []}
    flowsheet = view.details.get("flowsheet", {})
    powers = {"turbine.power", *(each["power"] for each in flowsheet.get("loads", ()))}
    alike = _PAIRS | {f"{in_words(x)} by stage": y for x, y in flowsheet.get("stages", {}).items()}
    for name in view.result.headlines:
        if view.has(name) and not view.result.lacks(name):
            part = "plant" if name in powers else name.rpartition(".")[0]
            groups.setdefault(part, []).append(name)
    while groups:
        title, parts = _side_by_side(next(iter(groups)), list(groups), alike)
        rows: dict[str, list[str]] = {}
        for column, part in enumerate(parts):
            for name in groups.pop(part):
                row = rows.setdefault(
                    _label(view, name, part), [*[""] * len(parts), view.units(name)]
                )
                row[column] = view.number(name)
        header = ["", *(in_words(x.partition(".")[0]) for x in parts), ""] if parts[1:] else []
        if rows:
            caption = _UNROUNDED * (title == "Exchangers" and "equipment" in view.details)
            yield Table(title, header, [[name, *cells] for name, cells in rows.items()], caption)


def _label(view: View, name: str, part: str) -> str:
    if name in view.details.get("flowsheet", {}).get("costs", ()):
        return view.description(name)
    return in_words(name, part)


def _side_by_side(
    part: str, parts: list[str], alike: Mapping[str, Sequence[str]]
) -> tuple[str, list[str]]:
    """The title of the table that `part` is in, and the parts that are its columns."""
    for title, group in alike.items():
        if part in group and len(columns := [each for each in group if each in parts]) > 1:
            return title, columns
    return _TITLES.get(part) or in_words(part), [part]


@section(240, Medium.PAGE)
def every_value(view: View) -> Iterator[Item]:
    """The plant's choices and every value."""
    if choices := view.result.choices:
        yield Table("Choices", [], list(choices.items()), wide=True, folded=True)
    if rows := [[x, view.text(x), view.variable(x).desc] for x in sorted(view.values)]:
        yield Table("Every value", ["name", "value", "meaning"], rows, wide=True, folded=True)


@section(900, Medium.BRIEF)
def notes(view: View) -> Iterator[Item]:
    """What the result rests on; on one screen, where to find that."""
    if not view.brief:
        yield Text(view.result.notes)
        return
    lines = ["Add --all for every table, and for the notes on what these figures rest on."]
    yield Text(lines + [TOWNS_CREDIT] * (TOWNS_CREDIT in view.result.notes))


@section(0, Medium.JSON)
def members(view: View) -> Iterator[Item]:
    """Those that every study has."""
    result = view.result
    found: dict[str, Any] = {
        "warnings": result.warnings,
        "notes": result.notes,
        "choices": result.choices,
        "values": {name: view.json(name, value) for name, value in view.values.items()},
    }
    found |= {topic: view.details[topic] for topic in _JSON_TOPICS if topic in view.details}
    yield Data(found | ({"folder": str(result.folder)} if result.folder else {}))
