"""The basis of design: the site and its storm, a data sheet for each item, and the discharge."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from otec_mdao.core.variable import Variable
from otec_mdao.report.section import Item, Medium, Table, section
from otec_mdao.report.sections.equipment import ASSUMED, PRESSURES, count_of, name_of
from otec_mdao.report.sections.survival import leading_warnings, sea_sentences
from otec_mdao.report.view import LENGTH, TEMPERATURE, Quantity, View
from otec_mdao.report.words import format_rounded, in_words

_CONCEPT = "At concept level: for budget quotations, and not for construction."
_SITE = {
    "plant.net_power": "Net power at the design point",
    "site.warm_depth": "Depth of the warm intake",
    "site.warm_temperature": "Warm water, mean",
    "site.cold_depth": "Depth of the cold intake",
    "site.cold_temperature": "Cold water, mean",
    "site.salinity": "Salinity",
    "mooring.depth": "Depth of the seabed",
    "cost.lifetime": "Life of the plant",
    "site.wind_speed": "100-year storm: wind, mean of ten minutes",
    "site.wave_height": "100-year storm: significant wave height",
    "site.wave_period": "100-year storm: peak period",
    "site.storm_current": "100-year storm: surface current",
    "cold_pipe.axial_period": "Cold pipe: axial period",
    "cold_pipe.strain": "Cold pipe: strain, on the hull assumed",
    "cold_pipe.allowable_heave": "Hull: allowable amplitude of heave",
    "cold_pipe.allowable_surge": "Hull: allowable amplitude of surge",
    "equipment.fluid_inventory": "Working fluid held",
}
_THROUGH_THE_YEAR = {
    "plant.net_power": "Net power",
    "site.warm_temperature": "Warm water",
    "site.cold_temperature": "Cold water",
}
_SIDES = {"warm": "evaporator", "cold": "condenser"}
_DAILY, _SPEED = Variable("m**3/s", "Volume", shown="m**3/d"), Variable("m/s", "Speed")
_CHANGE, _NUMBER = TEMPERATURE.change, Variable("unitless", "Number")
_DOSE = Variable("mg/kg", "Dose")
_OF_PLUMES = {
    "trap_depth": "Settles at a depth of",
    "dilution": "Dilution there",
    "temperature_anomaly": "Warmer than the sea by",
}
_STATES = ("flow", "temperature", "liquid_temperature", "saturation_temperature", "pressure")
_DUTIES = {
    "heat_rate": "Duty, in all",
    "velocity": "Velocity, as designed",
    "pressure_drop": "Pressure drop, as designed",
    "overall_coefficient": "Overall coefficient, fouled",
    "fouling_resistance": "Fouling resistance",
    "efficiency": "Efficiency, as assumed",
}

Row = list[Any]
"""Words, then numbers or None, then units."""


def _row(view: View, words: str, quantity: Quantity, *values: float | None) -> Row:
    """Three significant figures, since no more are known; whole numbers and ratings as they are."""
    variable = view.variable(quantity)
    shown = (None if x is None or math.isnan(x) else float(view.shown(variable, x)) for x in values)
    is_count = variable.units == "unitless"
    numbers = (x and (x if is_count and x % 1 == 0 else float(f"{x:.3g}")) for x in shown)
    return [words, *numbers, view.units(variable)]


def _as_text(rows: Sequence[Row]) -> list[list[str]]:
    def cell(x: Any) -> str:
        if isinstance(x, float):
            return f"{x:,.0f}" if x % 1 == 0 else format_rounded(x)
        return "–" if x is None else str(x)

    return [[cell(x) for x in row] for row in rows]


def _sea_rows(view: View, side: str, words: str) -> list[Row]:
    """The design point's temperature, and the year's ends."""
    name = f"site.{side}_temperature"
    rows = [_row(view, f"{words}, mean", name, view.values[name])]
    for end, value in _seasons(view, name).items():
        rows.append(_row(view, f"{words}, {end} in the year", name, value))
    return rows


def _seasons(view: View, name: str) -> dict[str, float]:
    if "operation" not in view.details or name not in view.points.values:
        return {}
    steps = view.points.values[name][view.points.good]
    return {"least": float(np.nanmin(steps)), "greatest": float(np.nanmax(steps))}


def _site_rows(view: View) -> list[Row]:
    rows: list[Row] = []
    if place := view.details.get("location"):
        rows += [[x.capitalize(), f"{place[x]:.3f}", "°"] for x in ("latitude", "longitude")]
        rows.append(["Nearest town", place["town"], ""])
    rows += [[in_words(x), view.result.choices[x], ""] for x in ("plant.cycle", "plant.fluid")]
    for name in filter(view.has, _SITE):
        rows.append(_row(view, _SITE[name], name, view.values[name]))
        start = _THROUGH_THE_YEAR.get(name)
        for end, value in _seasons(view, name).items() if start else ():
            rows.append(_row(view, f"{start}, {end} in the year", name, value))
    return rows


def _discharge_rows(view: View) -> list[Row]:
    values = view.values

    def both(words: str, form: str) -> Row:
        names = [form.format(side=side, exchanger=x) for side, x in _SIDES.items()]
        return _row(view, words, names[0], *(values[name] for name in names))

    leaving = [values[f"{x}.seawater_outlet_temperature"] for x in _SIDES.values()]
    drawn = [values[f"site.{side}_temperature"] for side in _SIDES]
    pipes = [
        [values[f"{side}_discharge.{x}"] for x in ("count", "diameter", "velocity")]
        for side in _SIDES
    ]
    rows = [
        _row(
            view,
            "Volume a day, while running",
            _DAILY,
            *(n * v * math.pi / 4 * d**2 for n, d, v in pipes),
        ),
        both("Drawn from a depth of", "site.{side}_depth"),
        both("Temperature as drawn", "site.{side}_temperature"),
        both("Temperature as discharged", "{exchanger}.seawater_outlet_temperature"),
        _row(
            view,
            "Change in the plant",
            _CHANGE,
            *(x - y for x, y in zip(leaving, drawn, strict=True)),
        ),
        both("Depth of the outfall", "{side}_discharge.depth"),
        both("Ports", "{side}_discharge.count"),
        both("Bore of each", "{side}_discharge.diameter"),
        both("Velocity at the port", "{side}_discharge.velocity"),
    ]
    names = [f"{x}.seawater_outlet_temperature" for x in _SIDES.values()]
    warm, cold = (_seasons(view, name) for name in names)
    rows[4:4] = [_row(view, f"The same, {x} in the year", names[0], warm[x], cold[x]) for x in warm]
    if view.has("chlorination.mass_rate"):
        rate, dose, duty = (values[f"chlorination.{x}"] for x in ("mass_rate", "dose", "duty"))
        rows += [
            _row(view, "Chlorine used", "chlorination.mass_rate", rate, 0.0),
            _row(view, "Chlorine while dosing, before the sea's demand", _DOSE, 1e6 * dose, 0.0),
            _row(view, "Dosing a day", Variable("h", "Time"), 24 * duty, 0.0),
        ]
    if not (plumes := view.details.get("plumes")):
        return rows
    speeds = (view.shown(_SPEED, plumes[x]) for x in ("current", "strongest_current"))
    usual, most = (f"{each:.2g} {view.units(_SPEED)}" for each in speeds)
    rows += [
        both(f"{x}, in {usual}", f"{{side}}_discharge.{name}") for name, x in _OF_PLUMES.items()
    ]
    for name, words in (
        _OF_PLUMES | {"recirculation_ratio": "Recirculation ratio (clear under 1)"}
    ).items():
        quantity = f"warm_discharge.{name}" if name in _OF_PLUMES else _NUMBER
        worst = (plumes[side]["worst"][name] for side in _SIDES)
        rows.append(_row(view, f"{words}, at worst in 0 to {most}", quantity, *worst))
    if least := plumes["minimum_trap_depth"]:
        rows.append(_row(view, "The permit's least depth", LENGTH, None, least))
    return rows


def _discharge_words(view: View) -> list[str]:
    if not (plumes := view.details.get("plumes")):
        return ["The plumes are not followed, since the case has no profile of its sea."]
    months = plumes["months"]
    when = f"the worst of {months} months" if months > 1 else "the profile's one sea"
    return [
        *leading_warnings(view),
        "Flows and temperatures are the design point's unless they say otherwise, and each figure "
        f"of a plume is for {when}. "
        "The plumes are a screen at concept level, good to about 15 m and 30%, and checked against "
        "other models but no measurement. Nutrients and living things are not modelled.",
    ]


@section(139, Medium.PAGE, "equipment")
def site_and_storm(view: View) -> Iterator[Item]:
    """The basis of design's first table, and its discharge sheet."""
    yield Table("Basis of design: site and storm", [], _as_text(_site_rows(view)), _CONCEPT)
    rows, caption = _as_text(_discharge_rows(view)), " ".join(_discharge_words(view))
    yield Table("Basis of design: discharge", ["", "Warm", "Cold", ""], rows, caption)


@section(10, Medium.VENDORS, "equipment")
def worksheets(view: View) -> Iterator[Item]:
    """A sheet for the site, the discharge and each part. None has a price."""
    words = [_CONCEPT, *leading_warnings(view), *sea_sentences(view)]
    yield Table(
        "Site and storm", ["Site and storm", "Value", "Units"], _site_rows(view), " ".join(words)
    )
    header, caption = ["Discharge", "Warm", "Cold", "Units"], " ".join(_discharge_words(view))
    yield Table("Discharge", header, _discharge_rows(view), caption)
    parts: dict[str, list[dict[str, Any]]] = {}
    for each in view.details["equipment"]["items"]:
        parts.setdefault(each["part"], []).append(each)
    listed = [[name_of(x), count_of(x), x.get("material")] for each in parts.values() for x in each]
    yield Table("Equipment", ["Item", "Count", "Material"], listed, _CONCEPT)
    for part, lines in parts.items():
        header, rows = [in_words(part), "Value", "Units"], _data_sheet(view, part, lines)
        words = [_CONCEPT, ASSUMED, *[PRESSURES] * bool(lines[0].get("ratings"))]
        yield Table(in_words(part), header, rows, " ".join(words))


def _data_sheet(view: View, part: str, lines: list[dict[str, Any]]) -> list[Row]:
    def figures(listed: Sequence[Any], start: str = "") -> list[Row]:
        return [
            _row(view, start + in_words(x["desc"]), Variable(**x), value) for value, x in listed
        ]

    rows: list[Row] = []
    for each in lines:
        rows.append([f"{name_of(each)}, in service", each["count"], ""])
        rows += [["  Spare", each["spare"], ""]] if each.get("spare") else []
        rows += [["  Material", each["material"], ""]] if each.get("material") else []
        rows += figures(each["figures"], "  ")
    if pressures := lines[0].get("ratings"):
        rows += figures([*pressures, *view.details["equipment"].get("temperatures", ())])
    duties = {f"{part}.{name}": words for name, words in _DUTIES.items()}
    rows += [_row(view, words, x, view.values[x]) for x, words in duties.items() if view.has(x)]
    for side in (side for side, exchanger in _SIDES.items() if exchanger == part):
        rows += _sea_rows(view, side, f"{side.capitalize()} water at the intake")
    for stream in view.details["flowsheet"]["streams"]:
        if part in (stream["from"], stream["to"]) and "power" not in stream["state"]:
            start = f"{in_words(stream['medium'])} {'in' if stream['to'] == part else 'out'}"
            state = {x: stream["state"][x] for x in _STATES if view.has(stream["state"].get(x, ""))}
            for quantity, name in state.items():
                words = {"flow": "flow, in all", "pressure": "absolute pressure"}.get(quantity)
                words = f"{start}: {words or in_words(quantity, capital=False)}"
                rows.append(_row(view, words, name, view.values[name]))
    return rows
