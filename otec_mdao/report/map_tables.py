"""A map's best sites and its statuses, as tables of text or as JSON."""

from typing import Any

from otec_mdao.core.errors import shorten
from otec_mdao.core.units import display_units, to_display
from otec_mdao.report.render.json import json_value
from otec_mdao.report.render.terminal import format_units, format_value, label
from otec_mdao.results.result import Result

_SHOWN = (
    "site.warm_temperature",
    "site.cold_temperature",
    "site.cold_depth",
    "site.seabed_depth",
    "cost.cable_length",
    "site.storm_count",
    "operation.annual_energy",
    "cost.wpd",
)
_MOST_LABELS = 3


def ranked_table(result: Result, system: str) -> tuple[list[str], list[list[str]]]:
    """The header, and a row for each of the best sites."""
    summary = result.details["map"]
    sites = summary["ranked"]
    merit = "cost.lcoe" if summary["objective"] == "cost.wpd" else summary["objective"]
    wanted = dict.fromkeys([*_SHOWN, merit, f"{merit}_p10", f"{merit}_p90"])
    names = [name for name in wanted if name in sites[0]["values"]]
    labels = list(sites[0]["labels"])[:_MOST_LABELS]
    header = ["rank", *(shorten(each.partition(" [degrees")[0], 30) for each in labels or ["row"])]
    for name in names:
        units = format_units(display_units(result.variables[name], system))
        header.append(f"{label(name.partition('.')[2])} [{units}]")
    rows = [
        [
            str(rank),
            *([shorten(site["labels"][each], 30) for each in labels] or [str(site["row"])]),
            *(
                format_value(to_display(site["values"][name], variable, system), variable)
                for name in names
                for variable in [result.variables[name]]
            ),
        ]
        for rank, site in enumerate(sites, 1)
    ]
    return header, rows


def status_table(result: Result) -> tuple[list[str], list[list[str]]]:
    """How many sites have each kind of status, with one example."""
    return ["sites", "status, for example"], [
        [f"{count:,}", example] for count, example in result.details["map"]["statuses"]
    ]


def map_json(result: Result, system: str) -> dict[str, Any]:
    """The members that a map adds to its best site's JSON object."""
    summary = result.details["map"]
    ranked = []
    for site in summary["ranked"]:
        values = {n: json_value(x, result.variables[n], system) for n, x in site["values"].items()}
        ranked.append(site | {"values": values})
    return {"sites": summary["count"], "plants": summary["plants"], "ranked": ranked}
