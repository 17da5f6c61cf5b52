"""The printed Tables 2 to 5 of Benton (1977), and the replica beside each cell."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from otec_mdao.validation.benton_replica import Design, Replica, tube_length
from otec_mdao.validation.checks import Check, compare
from otec_mdao.validation.published import published_rows

COLD = {2: 46.0, 3: 46.0, 4: 38.0, 5: 38.0}
# Each column's name for people, and its tolerance. Shear is printed to two digits.
_PLANT = {"wpd": ("WPD [W/USD]", 0.015), "rpout": ("RPOUT [%]", 0.01)}
_EXCHANGER = {
    "reynolds": ("Reynolds number", 0.0005),
    "shear": ("wall shear [psi]", 0.05),
    "seawater_change": ("seawater change [degF]", 0.035),
    "film": ("film coefficient [Btu/(h ft2 degF)]", 0.015),
    "overall": ("overall coefficient [Btu/(h ft2 degF)]", 0.01),
    "area": ("area [ft2 h/lb]", 0.025),
    "metal": ("metal [h]", 0.025),
    "cost_share": ("cost share [%]", 0.015),
    "pump": ("pump [% of gross]", 0.03),
}
_COLUMNS = _PLANT | {
    f"{role}.{name}": (f"{role} {label}", tolerance)
    for role in ("evaporator", "condenser")
    for name, (label, tolerance) in _EXCHANGER.items()
}


@dataclass(frozen=True)
class Printed:
    """The columns of all four tables, with NaN for an empty cell."""

    values: dict[str, np.ndarray]
    marks: dict[str, np.ndarray]
    """Empty for a confirmed cell; the data file explains the others."""

    @property
    def design(self) -> Design:
        """The inputs of each row."""
        values, bore = self.values, self.values["bore"] / 12
        return Design(
            bore,
            tube_length(bore, 1 + 0.75 * values["length_index"]),
            *(
                values[f"{role}.{name}"]
                for name in ("temperature", "speed")
                for role in ("evaporator", "condenser")
            ),
        )


@cache
def printed_tables() -> Printed:
    """The transcribed tables."""
    rows = published_rows("benton_tables.csv")
    cells = {name: [row[name] for row in rows] for name in rows[0]}
    return Printed(
        {name: np.array([float(x.rstrip("*?!") or "nan") for x in cells[name]]) for name in cells},
        {
            name: np.array([x[-1:] if x[-1:] in "*?!" else "" for x in cells[name]])
            for name in cells
        },
    )


def replica_rows() -> dict[str, np.ndarray]:
    """The replica at each row's printed temperatures and velocities; NaN where one is illegible."""
    printed = printed_tables()
    cold = np.array([COLD[table] for table in printed.values["table"]])
    with np.errstate(invalid="ignore"):
        return Replica(cold=cold).run(printed.design)


def row_name(row: int) -> str:
    """Where a row is in the thesis."""
    printed = printed_tables()
    table, bore = (printed.values[name][row] for name in ("table", "bore"))
    return f"Table {table:g}, {bore:g} in, L/D {12 * printed.design.length[row] / bore:.0f}"


def cell_checks() -> list[Check]:
    """A check for each confirmed cell whose inputs are legible."""
    printed, ours, checks = printed_tables(), replica_rows(), []
    names = [row_name(row) for row in range(len(ours["wpd"]))]
    for column, (label, tolerance) in _COLUMNS.items():
        # No identity reaches the seawater's change, so those cells are taken unless suspect.
        trusted = np.isin(printed.marks[column], ("", "?") if "change" in column else ("",))
        for row in np.flatnonzero(trusted & np.isfinite(printed.values[column] + ours[column])):
            checks.append(
                compare(
                    f"{names[row]}: {label}",
                    printed.values[column][row],
                    ours[column][row],
                    relative=tolerance,
                    source=f"Benton (1977), {names[row].partition(',')[0]}",
                    group=f"replica: {label}",
                )
            )
    return checks
