"""The optima of Sheppard (1975), found again by optimising, with the right answers beside them."""

from collections.abc import Iterator
from dataclasses import replace

from otec_mdao.core.constants import BTU_PER_HOUR_SQUARE_FOOT_DEGF, FOOT
from otec_mdao.validation import sheppard_program as program
from otec_mdao.validation.checks import Check, Miss, TextTable, Validation, compare, known_miss
from otec_mdao.validation.published import published_rows
from otec_mdao.validation.sheppard_program import DESIGN_UNITS, Model, Zone, optimum

Row = dict[str, str]

# Table III-4: seawater flow (1e6 lbm/hr), length, width and depth (ft). Model-transcribed.
STARTS = [
    *(tuple(x if i == place else 18 for i in range(4)) for x in (1, 5, 10) for place in range(4)),
    *((10, 5, 5, 5), (10, 5, 10, 10), (10, 5, 5, 10), (10, 10, 5, 5), (10, 10, 10, 10)),
    *((20, 1, 18, 18), (25, 5, 1, 8), (50, 18, 1, 18), (50, 1, 18, 18)),
]
# For each column: its unit in SI, the kind of tolerance, and that for tight rows and for loose ones.
_COLUMNS = {
    "fluid_flow": (program.MILLION_POUNDS_AN_HOUR, "absolute", 0.06, 0.06),
    "seawater_flow": (program.MILLION_POUNDS_AN_HOUR, "absolute", 0.06, 0.1),
    **dict.fromkeys(("length", "width", "depth"), (FOOT, "absolute", 0.06, 0.06)),
    **dict.fromkeys(
        ("fluid_reynolds", "seawater_reynolds", "tube_count"), (1.0, "relative", 0.001, 0.006)
    ),
    "area": (FOOT**2, "relative", 0.001, 0.006),
    "overall_coefficient": (BTU_PER_HOUR_SQUARE_FOOT_DEGF, "absolute", 1.0, 1.0),
    **dict.fromkeys(
        ("heater_cost", "seawater_pump_cost", "fluid_pump_cost"), (1.0, "absolute", 1e3, 2.5e3)
    ),
}
_MISPRINTS = {
    "slip": "apparently a slip of one digit, since the design of this row holds",
    "wrong": "no such change of the thesis's own model comes near the printed cost",
}
# What a separate program, written from the thesis's equations, gives for those rows.
_RECOMPUTED = {
    "fouling 0.004": 472_453,
    "seawater conductivity +10%": 429_797,
    "fluid viscosity +10%": 433_752,
    "seawater density +10%": 417_221,
}
_NOTES = [
    "The printed optima rest on an effectiveness with N*theta where crossflow has N/theta. "
    "They are reproduced with that error; the printed heaters would not do their duty.",
    "'Right effectiveness' corrects that alone. 'Our heater' is the part CrossflowHeater, which also "
    "takes the bank's Reynolds number and pitch on the outside diameter, and real properties.",
    "The thesis turns 44% of the heat into electricity, where Carnot allows 7.3%: "
    "none of these costs is a plant's.",
    "Units are the thesis's: 1975 dollars, ft, 1e6 lbm/hr, Btu/(hr ft2 degF). "
    "The printed figures are model-transcribed from OCR text.",
]


def printed_rows() -> list[Row]:
    """The thesis's optima."""
    return published_rows("sheppard_optima.csv")


def zone_of(row: Row) -> Zone:
    """The problem that a row answers."""
    hot, cold, bore, fouling, limit = (
        float(row[name]) for name in ("hot", "cold", "bore", "fouling", "limit")
    )
    return Zone(hot, cold, bore, fouling, limit).changed(row["changes"])


def validate() -> Validation:
    """Optimise every printed case, and the first from every printed start."""
    rows, answers = printed_rows(), []
    checks: list[Check] = []
    for row in rows:
        zone = zone_of(row)
        found = optimum(zone)
        checks += _row_checks(row, zone, found)
        if found:
            answers.append(_answers(row, zone, found))
    for start in STARTS:
        found = optimum(zone_of(rows[0]), start=start)
        labels = {"source": "Sheppard (1975), Table III-4", "group": "case 1 from each start"}
        checks.append(_cost_check(f"case 1 from {start}: cost", rows[0], found, labels))
    title = "Sheppard (1975): the cheapest crossflow heater and its pumps"
    return Validation(title, checks, _tables(answers), _NOTES, {"optima": answers})


def _cost_check(name: str, row: Row, found: dict[str, float] | None, labels: Row) -> Check:
    printed = float(row["cost"])
    if found is None:
        return Check(name, printed, None, False, reason="the search found no optimum", **labels)
    dollars = max(float(row["resolution"]), 150.0 if row["use"] == "loose" else 5.0)
    check = compare(name, printed, found["total"], relative=0.0, absolute=dollars, **labels)
    if row["use"] in _MISPRINTS:
        right = _RECOMPUTED[row["case"]]
        return known_miss(check, Miss(_MISPRINTS[row["use"]], right - 5, right + 5))
    return check


def _row_checks(row: Row, zone: Zone, found: dict[str, float] | None) -> Iterator[Check]:
    source = f"Sheppard (1975), {row['table']}"
    group = "" if row["group"] == "headline" else f"{row['group']}: cost"
    yield _cost_check(f"{row['case']}: cost", row, found, {"source": source, "group": group})
    if found is None:
        return
    # The thesis worked U out afterwards, with the wall that it states.
    stated = program.historical(replace(zone, wall=float(row["stated_wall"])), found)
    ours = found | {
        "fluid_flow": zone.fluid_flow,
        "overall_coefficient": stated["overall_coefficient"],
    }
    for name, (unit, kind, tight, loose) in _COLUMNS.items():
        if row[name]:
            tolerance = loose if row["use"] == "loose" else tight
            yield compare(
                f"{row['case']}: {name.replace('_', ' ')}",
                float(row[name]),
                ours[name] / unit,
                relative=tolerance * (kind == "relative"),
                absolute=tolerance * (kind == "absolute"),
                source=source,
                group=f"{row['group']}: design",
            )


def _best(zone: Zone, model: Model) -> dict[str, object]:
    """A model's optimum, or how far it falls short of the duty."""
    reach = program.greatest_effectiveness(zone, model)
    found = optimum(zone, model) if reach > zone.needed_effectiveness else None
    if found is None:
        short = reach <= zone.needed_effectiveness
        text = f"none: effectiveness {reach:.2f} at most" if short else "none found"
        return {"cost": None, "text": text}
    sizes = ", ".join(f"{found[name] / unit:.1f}" for name, unit in DESIGN_UNITS.items())
    return {"cost": found["total"], "text": f"{found['total']:,.0f} at {sizes}"}


def _answers(row: Row, zone: Zone, found: dict[str, float]) -> dict[str, object]:
    answers = {
        "case": row["case"],
        "group": row["group"],
        **{name: getattr(zone, name) for name in ("hot", "bore", "fouling", "limit")},
        "printed": float(row["cost"]),
        "historical": found["total"],
        "needed": zone.needed_effectiveness,
        "reached": float(program.right_effectiveness(zone, found)["effectiveness"]),
        "right": _best(zone, program.right_effectiveness),
    }
    return answers | (
        {"ours": _best(zone, program.our_heater)} if row["group"] == "headline" else {}
    )


def _tables(answers: list[dict]) -> list[TextTable]:
    header = ["", "printed $", "found $", "effectiveness needed", "reached", "right effectiveness"]

    def cells(each: dict) -> list[str]:
        costs = (f"{each[name]:,.0f}" for name in ("printed", "historical"))
        shares = (f"{each[name]:.3f}" for name in ("needed", "reached"))
        best = (each[name]["text"] for name in ("right", "ours") if name in each)
        return [each["case"], *costs, *shares, *best]

    legend = "right answers ($ at seawater flow, length, width, depth)"
    headlines = [cells(each) for each in answers if each["group"] == "headline"]
    sweeps = [cells(each) for each in answers if each["group"].endswith("sweep")]
    return [
        (f"The headline optima beside the {legend}", [*header, "our heater"], headlines),
        (f"The sweeps beside the {legend}", header, sweeps),
    ]
