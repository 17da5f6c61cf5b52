"""A map's best sites and its statuses."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from otec_mdao.core.errors import shorten
from otec_mdao.report.section import Data, Heading, Item, Medium, Table, Text, section
from otec_mdao.report.sections.summary import notes
from otec_mdao.report.titles import title_of
from otec_mdao.report.view import View
from otec_mdao.results.columns import LATITUDE, LONGITUDE

_ENERGY = "operation.annual_energy"
_SHOWN = (
    "site.warm_temperature",
    "site.cold_temperature",
    "site.cold_depth",
    "site.seabed_depth",
    "cost.cable_length",
    "site.storm_count",
    "site.wave_height",
    _ENERGY,
    "cost.wpd",
)
_HEADINGS = {LATITUDE: "latitude", LONGITUDE: "longitude"}
_MOST_LABELS, _ON_A_SCREEN = 3, 10


@section(1, Medium.PAGE, "map")
def answer(view: View) -> Iterator[Item]:
    """How many sites have a plant."""
    plants, count = view.details["map"]["plants"], view.details["map"]["count"]
    yield Text([f"There is a plant at {plants:,} of {count:,} sites."], "answer")


@section(41, Medium.PAGE, "map")
def tables(view: View) -> Iterator[Item]:
    """A row for each of the best sites, and how many sites have each kind of status."""
    summary = view.details["map"]
    if sites := summary["ranked"][: _ON_A_SCREEN if view.brief else None]:
        columns: dict[str, Sequence[str]] = {"rank": [str(x + 1) for x in range(len(sites))]}
        for label in list(sites[0]["labels"])[:_MOST_LABELS]:
            heading = "rank " if label == "rank" else _HEADINGS.get(label, shorten(label, 30))
            columns[heading] = [shorten(site["labels"][label], 30) for site in sites]
        if not sites[0]["labels"]:
            columns["row"] = [str(site["row"]) for site in sites]
        merit = "cost.lcoe" if summary["objective"] == "cost.wpd" else summary["objective"]
        ends = {f"{merit}_p10": "P10", f"{merit}_p90": "P90"}
        for name in (*_SHOWN, merit, *ends):
            values = [site["values"][name] for site in sites if name in site["values"]]
            # Plants that are sized for their year all make the same energy.
            if values and (name != _ENERGY or varies(values)):
                heading = view.heading(name, ends.get(name, ""))
                columns[heading] = [view.number(name, each) for each in values]
        yield Table.of_columns("The best sites", columns)
    rows = [[f"{count:,}", view.plainly(example)] for count, example in summary["statuses"]]
    yield Table("Every site's status", ["sites", "status, for example"], rows, wide=True)


@section(41, Medium.BRIEF, "map", alone=True)
def brief(view: View) -> Iterator[Item]:
    """The answer and the tables."""
    yield Heading(title_of(view))
    yield from (*answer(view), *tables(view), *notes(view))


@section(41, Medium.JSON, "map")
def members(view: View) -> Iterator[Item]:
    """Those that a map adds to its best site's."""
    summary = view.details["map"]
    ranked = [
        site | {"values": {name: view.json(name, x) for name, x in site["values"].items()}}
        for site in summary["ranked"]
    ]
    yield Data({"sites": summary["count"], "plants": summary["plants"], "ranked": ranked})


def varies(values: Any) -> bool:
    """Whether some sites' values differ by more than a solver's tolerance."""
    return bool(np.ptp(values) > 1e-5 * np.abs(values).max())
