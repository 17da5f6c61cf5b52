"""`<part>.curve`: a vendor's table of a pump, a turbine or an exchanger against its flow."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry
from otec_mdao.components.base import EFFICIENCY
from otec_mdao.core.errors import InputError, shorten
from otec_mdao.core.variable import Variable
from otec_mdao.correlations.curves import Curve, Curves
from otec_mdao.tables.amounts import is_like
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
_FLOWS = ("flow", "seawater_flow", "mass_flow", "volume_flow", "flow_rate", "capacity", "q")
_COLUMNS = {
    "head": (("head", "pressure_rise", "total_head", "tdh", "h"), Variable("Pa", "", limits=_SOME)),
    "efficiency": (
        ("efficiency", "pump_efficiency", "eff", "eta", "η"),
        Variable("unitless", "", limits=(0, 1)),
    ),
    "overall_coefficient": (
        ("overall_coefficient", "coefficient"),
        Variable("W/(m**2*K)", "", limits=(10, 1e5)),
    ),
    "pressure_drop": (("pressure_drop",), Variable("Pa", "", limits=(0, 1e6))),
}
_REVERSAL = 1.3
"""A curve may turn against its trend, as a head does at stall, but not by this factor in one step."""
_LEAP = 3.0
_DIP = 0.1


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
    by_volume = is_like(table.amounts(along).unit().text, "m**3/s")
    flows = table.quantity(along, Variable("m**3/s" if by_volume else "kg/s", "", limits=_SOME))
    found = {name: x for name, (names, _) in _COLUMNS.items() if (x := table.find(*names))}
    found = {name: x for name, x in found.items() if any(map(str.strip, x.cells))}
    if not found:
        raise table.error(f"beside the flow, a curve needs one of: {', '.join(_COLUMNS)}")
    others = table.others(along, *found.values())
    _check_one_curve(table, flows, others)
    order = np.argsort(flows, kind="stable")
    if len(repeated := order[1:][np.diff(flows[order]) == 0]):
        raise table.error("this flow is in an earlier row too; keep one", repeated[0])
    in_metres = "head" in found and is_like(table.amounts(found["head"]).unit().text, "m")
    columns, used = {}, set[int]()
    for name, column in found.items():
        variable = _COLUMNS[name][1]
        variable = replace(variable, units="m") if name == "head" and in_metres else variable
        values = _points(table, column, variable)
        rows = order[np.isfinite(values[order])]
        if len(rows) < 2 or not values[rows].any():
            raise table.error(f"{column.name} needs at least two points, not all zero")
        if name == "efficiency":
            _check_efficiency(table, column, rows, flows[rows], values[rows])
        else:
            _check_trend(table, column, rows, values[rows], falls=name == "head")
        columns[name] = Curve(tuple(flows[rows].tolist()), tuple(values[rows].tolist()))
        used.update(rows.tolist())
    if others:
        warnings.append(f"{table.source}: these columns are not used: {', '.join(others)}.")
    warnings += table.account(dict.fromkeys(set(range(len(table))) - used, "it has only a flow"))
    return Curves(columns, by_volume, in_metres)


def _points(table: Table, column: Column, variable: Variable) -> np.ndarray:
    """NaN at an empty cell. Any other that cannot be used is refused."""
    faults: dict[int, str] = {}
    values = table.quantity(column, variable, faults)
    if bad := column.filled(faults):
        is_plain = variable.units == "unitless" and not column.units
        hint = ". For percentages, write 'efficiency [%]'" if is_plain else ""
        raise table.error(faults[min(bad)] + hint, min(bad))
    return values


def _check_one_curve(table: Table, flows: np.ndarray, others: dict[str, list[str]]) -> None:
    """Refuse a family of curves, as for several impellers or speeds, which a column tells apart."""
    for heading, cells in others.items():
        groups: dict[str, list[float]] = {}
        label = ""
        for cell, flow in zip(cells, flows.tolist(), strict=True):
            label = cell or label  # it may be named on its first row only
            groups.setdefault(label, []).append(flow)
        spans = sorted((min(each), max(each)) for each in groups.values())
        # A quantity that rises and falls, such as power, repeats a value now and then.
        if min(map(len, groups.values())) > 1 and any(
            later[0] < earlier[1] for earlier, later in pairwise(spans)
        ):
            raise table.error(
                f"the column '{shorten(heading)}' divides the rows into {len(groups)} curves "
                f"({shorten(', '.join(groups))}). Keep the rows of one"
            )


def _check_efficiency(
    table: Table, column: Column, rows: np.ndarray, flows: np.ndarray, values: np.ndarray
) -> None:
    """It is zero only at the ends, and has one hump."""
    least = EFFICIENCY[0]
    if values.max() <= least or len(low := rows[(flows > 0) & (values > 0) & (values < least)]):
        row = rows[values.argmax()] if values.max() <= least else low[0]
        raise table.error(
            f"{column.name} {shorten(column.cells[row].strip())} is read as {least:.0%} or less. "
            "Write percentages under 'efficiency [%]', or fractions under 'efficiency'",
            row,
        )
    before, after = np.maximum.accumulate(values), np.maximum.accumulate(values[::-1])[::-1]
    dips = np.minimum(before, after) - values
    if dips.max() > _DIP:
        raise _stray(table, column, rows[dips.argmax()])


def _check_trend(
    table: Table, column: Column, rows: np.ndarray, values: np.ndarray, falls: bool
) -> None:
    """A head falls with the flow, and a coefficient or a drop rises."""
    rows, values = (rows, values) if falls else (rows[::-1], values[::-1])
    against = values[1:] > _REVERSAL * values[:-1] + 0.02 * np.median(values)
    if against.any():
        step = int(against.argmax())
        # Of the two points, the stray one is that without which the rest keep the trend.
        is_dip = step > 0 and values[step + 1] <= values[step - 1]
        raise _stray(table, column, rows[step if is_dip else step + 1])
    if np.count_nonzero(np.diff(values[1:] > 1.03 * values[:-1])) > 4:
        raise table.error(
            f"{column.name} zigzags with the flow, as if the rows were of several curves. Keep one"
        )
    if falls and len(values) > 3 and values[0] > _LEAP * values[1] > 0:
        raise _stray(table, column, rows[0])


def _stray(table: Table, column: Column, row: int) -> InputError:
    return table.error(
        f"{column.name} {shorten(column.cells[row].strip())} is far off the curve through the other "
        "rows. Correct or empty it, and check that all the rows are of one curve",
        row,
    )
