"""The sample run and the tables of Deeds, Jacobs and Boehm (1976), reduced again with CoolProp."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from otec_mdao.core.constants import HOUR, ZERO_CELSIUS
from otec_mdao.correlations.direct_contact import TESTED_FLUID, StantonLaw
from otec_mdao.properties.boiler_fluids import boiler_fluid
from otec_mdao.results.columns import FITS
from otec_mdao.studies.calibration.measurements import fitted_rows
from otec_mdao.studies.calibration.reduction import MEASURED, reduce_runs, refit
from otec_mdao.tables.table import Table, parse_table
from otec_mdao.validation.checks import Check, Miss, Validation, compare, known_miss
from otec_mdao.validation.published import published_text

Runs = dict[str, np.ndarray]

_SOURCE = "Deeds, Jacobs and Boehm (1976)"
_TWO_PERCENT: dict[str, Any] = {"relative": 0.02}
_KELVIN: dict[str, Any] = {"absolute": 0.4}
# The sample run of the report's program, model-transcribed: its inputs in SI, and its output.
_SAMPLE_RUN = (
    109.02092 / HOUR,
    17.006379 / HOUR,
    *(ZERO_CELSIUS + each for each in (76.020920, 67.934404, 32.233066, 57.533798)),
    100468.399,
)
_SAMPLE_OUTPUT = (
    ("steam_pressure", "Pa", 17817.415, _TWO_PERCENT),
    ("saturation_temperature", "degC", 41.541552, _KELVIN),
    ("steam_flow", "kg/h", 0.35215431, _TWO_PERCENT),
    ("preheat_rate", "W", 39.967946, _TWO_PERCENT),
    ("boiling_rate", "W", 702.66185, _TWO_PERCENT),
    ("fluid_heat_rate", "W", 793.17894, _TWO_PERCENT),
    ("water_heat_rate", "W", 799.46743, _TWO_PERCENT),
    ("log_mean_difference", "K", 26.188744, _KELVIN),
    ("conductance", "W/K", 30.287289, _TWO_PERCENT),
    ("pinch", "K", 26.789654, _KELVIN),
)
_COLUMNS: dict[str, tuple[str, dict[str, Any]]] = {
    "conductance": ("conductance [W/K]", _TWO_PERCENT),
    "stanton": ("Stanton number", _TWO_PERCENT),
    "approach": ("approach [K]", _KELVIN),
    "superheat": ("superheat [K]", _KELVIN),
    "pinch": ("pinch [K]", _KELVIN),
    "fluid_heat": ("fluid's heat [J/kg]", _TWO_PERCENT),
    "water_heat": ("water's heat [J/kg]", {"relative": 0.03}),
    "group": ("correlating group", {"relative": 0.015}),
}
_SWAPPED = "runs R31 and R32 seem to have each other's figure"
_KNOWN_MISSES = {
    ("sample run", "preheat_rate"): Miss(
        "the program's liquid specific heat is 2% below CoolProp's", 39.97, 41.6
    ),
    ("our", "scatter"): Miss(
        "ours are 1% below the printed ones, to which the constant 1.91 was fitted", 5, 5.6
    ),
    # Each is held to the other's printed figure, with the column's tolerance.
    ("R31", "water_heat"): Miss(_SWAPPED, 0.97 * 106e3, 1.03 * 106e3),
    ("R32", "water_heat"): Miss(_SWAPPED, 0.97 * 116e3, 1.03 * 116e3),
    ("R38", "pinch"): Miss(
        "the row's own temperatures and flows do not give the printed pinch", 21.6, 22.4
    ),
}
_NOTES = [
    "The report's enthalpies of R-113 are 1 to 2% above CoolProp's, which is most of each difference.",
    "Its liquid specific heat (921.1 J/(kg K)) and the vapour's properties in H (160.8 K) are not "
    "printed: they are inferred from Table 9, so the Stanton number and the group are not wholly "
    "independent checks.",
    "The printed figures are model-transcribed from OCR text.",
]


def printed_runs() -> Table:
    """The report's runs. `otec reduce` reads the same file."""
    return parse_table(published_text("deeds_runs.csv"), "deeds_runs.csv", MEASURED)


def validate() -> Validation:
    """Reduce every run, and judge the correlation on those of Table 9."""
    table, fluid = printed_runs(), boiler_fluid(TESTED_FLUID)
    measured = {name: table.quantity(table.need(name), each) for name, each in MEASURED.items()}
    points = reduce_runs(measured, fluid)
    ours = dict(points.values)
    ours["group"] = ours["correlation_stanton"] / StantonLaw().constant
    for side in ("fluid", "water"):
        ours[f"{side}_heat"] = ours[f"{side}_heat_rate"] / ours["fluid_flow"]
    printed = {name: table.numbers(table.need(f"printed_{name}"), {}) for name in _COLUMNS}
    boiled = np.isfinite(printed["stanton"])
    groups = ours["evaporation_number"][boiled], ours["flow_ratio"][boiled]
    fits = {
        "printed": refit(*groups, printed["stanton"][boiled]),
        "our": refit(*groups, ours["stanton"][boiled]),
    }
    checks = [*_sample_checks(), *_table_checks(table, printed, ours)]
    for whose, each in fits.items():
        rms = 100 * each["published"].rms
        quantity = f"scatter of the correlation on {whose} Stanton numbers [% rms]"
        check = Check(quantity, None, rms, rms <= 5, "at most 5", f"{_SOURCE}, Table 9")
        checks.append(_judged(check, whose, "scatter"))
    rows = [
        [f"{whose} Stanton numbers", FITS[name]]
        + [f"{term:.3f}" for term in fit.law]
        + [f"{fit.bias:+.1%}", f"{fit.rms:.1%}", f"{fit.worst:+.1%}"]
        for whose, each in fits.items()
        for name, fit in each.items()
    ]
    header = ["", "", "constant", "power of H", "power of flow ratio", "bias", "rms", "worst"]
    flagged = ~fitted_rows(points)
    build_up = (
        f"Our test for liquid build-up flags {(flagged & boiled).sum()} of the {boiled.sum()} runs that "
        f"the report kept for Table 9, and {(flagged & ~boiled).sum()} of the other {(~boiled).sum()}."
    )
    details = {
        "group": ours["group"][boiled].tolist(),
        "ours": ours["stanton"][boiled].tolist(),
        "printed": printed["stanton"][boiled].tolist(),
    }
    return Validation(
        f"{_SOURCE}: R-113 boiling on water",
        checks,
        [("The correlation on the runs of Table 9", header, rows)],
        [*_NOTES, build_up],
        details,
    )


def _judged(check: Check, run: str, name: str) -> Check:
    return known_miss(check, _KNOWN_MISSES.get((run, name)))


def _sample_checks() -> Iterator[Check]:
    measured = {name: np.array([x]) for name, x in zip(MEASURED, _SAMPLE_RUN, strict=True)}
    ours = reduce_runs(measured, boiler_fluid(TESTED_FLUID)).values
    for name, units, printed, tolerance in _SAMPLE_OUTPUT:
        value = ours[name].item() * (HOUR if units == "kg/h" else 1) - ZERO_CELSIUS * (
            units == "degC"
        )
        quantity = f"sample run: {name.replace('_', ' ')} [{units}]"
        source = f"{_SOURCE}, sample output"
        check = compare(quantity, printed, value, source=source, **tolerance)
        yield _judged(check, "sample run", name)


def _table_checks(table: Table, printed: Runs, ours: Runs) -> Iterator[Check]:
    runs, tables = table.need("run").cells, table.need("tables").cells
    for name, (words, tolerance) in _COLUMNS.items():
        for row in np.flatnonzero(np.isfinite(printed[name])):
            check = compare(
                f"run {runs[row]}: {words}",
                printed[name][row],
                ours[name][row],
                source=f"{_SOURCE}, Tables {tables[row].replace(' ', ', ')}",
                group=words,
                **tolerance,
            )
            yield _judged(check, runs[row], name)
