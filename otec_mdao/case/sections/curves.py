"""`<part>.curve`: a vendor's table of a pump, a turbine or an exchanger against its flow."""

import math
from dataclasses import replace

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry
from otec_mdao.core.errors import InputError
from otec_mdao.core.units import conversion
from otec_mdao.core.variable import Variable
from otec_mdao.correlations.curves import Curve
from otec_mdao.plants.given.curves import Curves
from otec_mdao.tables.table import Column, Table, read_table

MAX_POINTS = 1000
_PUMP = "In a rating, a table of the pump's head and efficiency against its flow"
_EXCHANGER = (
    "In a rating, a table of a fixed exchanger's coefficient and pressure drop against flow"
)
KEYS = {
    "evaporator.curve": _EXCHANGER,
    "condenser.curve": _EXCHANGER,
    "turbine.curve": "In a rating, a table of the turbine's efficiency against its flow",
    "warm_pump.curve": _PUMP,
    "cold_pump.curve": _PUMP,
}

_SOME = (0.0, math.inf)
_FLOWS = ("flow", "seawater_flow", "mass_flow", "volume_flow", "flow_rate", "capacity")
_COLUMNS = {
    "head": (("head", "pressure_rise", "total_head"), Variable("Pa", "", limits=_SOME)),
    "efficiency": (("efficiency",), Variable("unitless", "", limits=(0, 1))),
    "overall_coefficient": (
        ("overall_coefficient", "coefficient"),
        Variable("W/(m**2*K)", "", limits=(10, 1e5)),
    ),
    "pressure_drop": (("pressure_drop",), Variable("Pa", "", limits=(0, 1e6))),
}
_REPLACED = (
    *_COLUMNS,
    "part_load_loss",
    "speed_ratio_loss",
    "design_pressure_rise",
    "area_per_flow",
)


def override(entries: dict[str, Entry], overrides: dict[str, Entry]) -> None:
    """A curve that is set replaces the file's figures of that part."""
    for key in KEYS.keys() & overrides.keys():
        if overrides[key].typed is not None:
            prefix = key.removesuffix(".curve")
            for word in (*_REPLACED, *["design_flow"] * KEYS[key].count("pump's")):
                entries.pop(f"{prefix}.{word}", None)


def before_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Read the tables."""
    curves = {}
    for key in KEYS:
        if (entry := entries.pop(key, None)) and entry.typed is not None:
            if case.mode != "rating":
                raise entry.error("a curve is of given hardware: set plant.mode to rating")
            wanted = [*_FLOWS, *(name for names, _ in _COLUMNS.values() for name in names)]
            table = read_table(entry.path(), wanted)
            curves[key.removesuffix(".curve")] = read_curves(table, case.warnings)
    if curves:
        case.plant_options["curves"] = curves


def write(case: Case) -> dict[str, object]:
    """The tables' paths."""
    keys = (f"{prefix}.curve" for prefix in case.plant_options.get("curves", ()))
    return {key: case.entries[key].path() for key in keys}


def read_curves(table: Table, warnings: list[str]) -> Curves:
    """The curves of a table, whose rows may be in any order. An empty cell is no point."""
    if len(table) > MAX_POINTS:
        raise table.error(f"a curve has at most {MAX_POINTS:,} points, and this has {len(table):,}")
    along = table.need(*_FLOWS)
    by_volume = _is_in(along, "m**3/s")
    flows = table.quantity(along, Variable("m**3/s" if by_volume else "kg/s", "", limits=_SOME))
    order = np.argsort(flows, kind="stable")
    for row in order[1:][np.diff(flows[order]) == 0]:
        raise table.error("this flow is in an earlier row too; keep one", row)
    columns, used, in_metres = {}, [along], False
    for name, (spellings, variable) in _COLUMNS.items():
        if not (column := table.find(*spellings)):
            continue
        if name == "head" and (in_metres := _is_in(column, "m")):
            variable = replace(variable, units="m")
        faults: dict[int, str] = {}
        values = table.quantity(column, variable, faults)
        for row in (row for row in sorted(faults) if column.cells[row].strip()):
            hint = ". For percentages, write 'efficiency [%]'" * (name == "efficiency")
            raise table.error(faults[row] + hint, row)
        rows = order[np.isfinite(values[order])]
        if len(rows) < 2 or not values[rows].any():
            raise table.error(f"{column.name} needs at least two points, not all zero")
        columns[name] = Curve(tuple(flows[rows].tolist()), tuple(values[rows].tolist()))
        used.append(column)
    if not columns:
        raise table.error(f"beside the flow, a curve needs one of: {', '.join(_COLUMNS)}")
    if others := table.others(*used):
        warnings.append(f"{table.source}: these columns are not used: {', '.join(others)}.")
    return Curves(columns, by_volume, in_metres)


def _is_in(column: Column, units: str) -> bool:
    try:
        return bool(column.units and conversion(column.units, units))
    except InputError:
        return False
