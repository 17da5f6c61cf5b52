"""The whole plant against two other programs, and against the ranges of published plants."""

from typing import Any

from otec_mdao.case.load import load_case
from otec_mdao.studies.optimize import optimize_design
from otec_mdao.studies.run import run_design
from otec_mdao.validation.checks import Check, Miss, Validation, compare, known_miss
from otec_mdao.validation.otex_plant import size_as_otex, size_as_other_program
from otec_mdao.validation.published import published_rows

_TOLERANCE = 1e-3
# Column: group, our name, and SI over the column's units.
_COLUMNS = {
    "net_at_plant_MW": ("net power", "plant.net_power", 1e6),
    "net_at_shore_MW": ("net power", "net_at_shore", 1e6),
    "capex_MUSD": ("CAPEX", "cost.total", 1e6),
    "lcoe_USct_kWh": ("LCOE", "cost.lcoe", 1e-2),
    "m_NH3_kg_s": ("flows", "turbine.flow", 1),
    "m_warm_kg_s": ("flows", "evaporator.seawater_flow", 1),
    "m_cold_kg_s": ("flows", "condenser.seawater_flow", 1),
    "A_evap_m2": ("sizes", "evaporator.area", 1),
    "A_cond_m2": ("sizes", "condenser.area", 1),
    "D_cold_m": ("sizes", "cold_pipe.diameter", 1),
    "pump_warm_kW": ("pumps", "warm_pump.power", 1e3),
    "pump_cold_kW": ("pumps", "cold_pump.power", 1e3),
    "capex_turbine_MUSD": ("cost items", "cost.turbine", 1e6),
    "capex_pump_MUSD": ("cost items", "cost.pumps", 1e6),
    "capex_pipes_MUSD": ("cost items", "cost.pipes", 1e6),
    "capex_mooring_MUSD": ("cost items", "cost.mooring", 1e6),
    "capex_platform_MUSD": ("cost items", "cost.platform", 1e6),
    "capex_deploy_MUSD": ("cost items", "cost.deployment", 1e6),
    "capex_controls_MUSD": ("cost items", "cost.controls", 1e6),
    "capex_cable_MUSD": ("cost items", "cost.cable", 1e6),
    "capex_extra_MUSD": ("cost items", "cost.extras", 1e6),
    "opex_MUSD_yr": ("cost items", "cost.operating", 1e6),
}
_LEAN = Miss(
    "The optimum runs its seawater slower than those designs do, and this plant has no screens, "
    "discharge pipes or auxiliary loads.",
    0.8,
    0.88,
)
_NOTES = [
    "This is agreement between programs. No built plant's full heat and mass balance has been "
    "checked, since none could be read.",
    "Our prices are otex's own, so the cost checks show that they are applied alike, not that they "
    "are right.",
    "These runs take otex's overall coefficients, pinches and losses as given, so they test no film, "
    "fouling, exchanger pressure drop, density head, part load or optimum of ours.",
]


def validate() -> Validation:
    """Every check."""
    rows = published_rows("otex.csv")
    checks = [check for row in rows for check in _against_otex(row)]
    checks.append(_feed_pump(rows[0]))
    shift = max(
        abs(_sized(row, True)["plant.net_power"] / 1e6 / float(row["net_at_plant_MW"]) - 1)
        for row in rows
        if row["cost_level"] == "low_cost"
    )
    note = (
        f"otex holds the seawater's density and specific heat constant, and so do these runs. With "
        f"our own seawater, net power differs from otex's by up to {shift:.2%}."
    )
    return Validation(
        "The whole plant against otex 0.5.3, and against published plants",
        [*checks, *_against_other_program(), *_against_published_plants()],
        notes=[*_NOTES, note],
    )


def _sized(row: dict[str, str], own_seawater: bool = False) -> dict[str, Any]:
    warm, cold, shaft = (float(row[name]) for name in ("T_warm_C", "T_cold_C", "gross_shaft_MW"))
    prices = row["cost_level"].removesuffix("_cost")
    return size_as_otex(prices, warm, cold, shaft * 1e6, own_seawater)


def _against_otex(row: dict[str, str]) -> list[Check]:
    values = _sized(row)
    values["net_at_shore"] = values["plant.net_power"] * values["cost.transmission_efficiency"]
    plant = "{T_warm_C}/{T_cold_C} degC, {gross_shaft_MW} MW, {cost_level}".format(**row)
    return [
        compare(
            f"{plant}: {column}",
            float(row[column]),
            values[name] / scale,
            relative=_TOLERANCE,
            source="otex 0.5.3",
            group=f"otex: {group}",
        )
        for column, (group, name, scale) in _COLUMNS.items()
    ]


def _feed_pump(row: dict[str, str]) -> Check:
    """At the coldest condenser, where the two programs differ most."""
    ours = float(_sized(row)["feed_pump.power"]) / 1e3
    reason = (
        "otex's figures imply liquid ammonia of 625 kg/m3 at any temperature; ours is CoolProp's."
    )
    published = float(row["pump_NH3_electric_kW"])
    check = compare(
        "28/4 degC, 10 MW: feed pump, kW", published, ours, relative=_TOLERANCE, source="otex"
    )
    return known_miss(check, Miss(reason, 0.99 * published, published))


def _against_other_program() -> list[Check]:
    """It shares no code or prices with otex. It takes 2% of gross power for auxiliaries."""
    gross = 12066e3
    values = size_as_other_program(gross)
    cells = {
        "net power, kW": (10000, (values["plant.net_power"] - 0.02 * gross) / 1e3),
        "warm flow, m3/s": (
            30.01,
            values["evaporator.seawater_flow"] / values["warm_pipe.density"],
        ),
        "cold flow, m3/s": (28.95, values["condenser.seawater_flow"] / values["cold_pipe.density"]),
        "condenser area, m2": (39502, values["condenser.area"]),
    }
    name = "OTEC_Computer_Model"
    checks = [
        compare(f"{name}: {quantity}", *pair, relative=3e-3, source=name, group=name)
        for quantity, pair in cells.items()
    ]
    reason = "It gives the cold feed a zone of its own; ours is all at the boiling point."
    area = 29746.0
    check = compare(
        f"{name}: evaporator area, m2", area, values["evaporator.area"], relative=3e-3, source=name
    )
    return [*checks, known_miss(check, Miss(reason, area, 1.05 * area))]


def _within(
    quantity: str, low: float, high: float, ours: float, source: str, why: Miss | None = None
) -> Check:
    """A range; `why` is the known cause of a miss."""
    check = Check(
        quantity, f"{low:g} to {high:g}", ours, bool(low <= ours <= high), "in range", source
    )
    return known_miss(check, why)


def _against_published_plants() -> list[Check]:
    def plant(megawatts: float, optimise: bool) -> dict[str, float]:
        settings = {"cost.prices": "low", "plant.rated_power": f"{megawatts} MW"}
        case = load_case(None, settings | {"optimize.method": "batched", "plant.basis": "ideal"})
        return (optimize_design(case) if optimise else run_design(case)).values

    checks, designs = [], "Tahiti 5 MW; Lockheed 50 MW; 100 MW studies (second-hand)"
    best = plant(10.6, True)
    for name, values, why in (
        ("default 10.6 MW plant", plant(10.6, False), None),
        ("optimised 10.6 MW plant", best, _LEAN),
    ):
        fraction, efficiency = values["plant.net_fraction"], values["plant.thermal_efficiency"]
        checks += [
            _within(f"{name}: net over gross", 0.67, 0.8, fraction, designs, why),
            _within(f"{name}: cycle efficiency", 0.025, 0.053, efficiency, "Aresti et al. (2023)"),
        ]
    for values, capital, energy in (
        (best, (21606, 27012), (492, 615)),
        (plant(53.5, True), (11223, 16578), (256, 378)),
    ):
        kilowatts = values["plant.net_power"] / 1e3
        for quantity, ends, name, scale in (
            ("USD/kW", capital, "cost.total", 1 / kilowatts),
            ("USD/MWh", energy, "cost.lcoe", 1e3),
        ):
            low, high = (values[f"{name}_{each}"] * scale for each in ("low", "high"))
            check = Check(
                f"optimised {kilowatts / 1e3:g} MW plant: {quantity}",
                f"{ends[0]} to {ends[1]}",
                f"{low:.0f} to {high:.0f}",
                bool(low <= ends[0] and ends[1] <= high),
                "between our low and high",
                "Vega and Martin (2024), second-hand",
            )
            reason = "Our low figure is just above theirs. Their kW may be gross; ours is net."
            miss = Miss(reason, ends[0], 1.05 * ends[0]) if ends[1] <= high else None
            checks.append(known_miss(check, miss, low))
    return checks
