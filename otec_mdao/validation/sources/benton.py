"""The study of Benton (1977, 1979): its tables rerun, its errata undone, and its claims judged."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from otec_mdao.search.historical import schemes
from otec_mdao.validation.benton_claims import claims, method_tables
from otec_mdao.validation.benton_errata import STEPS, Corrections, fix_errata, search, searched_at
from otec_mdao.validation.benton_replica import Replica, tube_length
from otec_mdao.validation.benton_runs import (
    SPRAY,
    Setting,
    Study,
    range_notes,
    runs_table,
    study_runs,
)
from otec_mdao.validation.benton_tables import (
    COLD,
    cell_checks,
    printed_tables,
    replica_rows,
    row_name,
)
from otec_mdao.validation.checks import Check, TextTable, Validation, compare

_FIGURES = {2: Setting("ammonia"), 3: Setting("propane"), 4: Setting("ethane"), 5: SPRAY}
# Table 3's cycle, 75.9 and 56.7 degF, on the schemes' lattice. No stopping rule leads to it.
_TABLE_3 = (8, 43, 10, 8)
_NOTES = [
    "The replica keeps four errata of the 1977 program, so its figures are not design figures. "
    "Its constants were inferred from the tables that it is checked against.",
    "The printed figures are model-transcribed from OCR text. Cells that are illegible, repaired or "
    "unconfirmed, or whose inputs are illegible, are not checked.",
    "WPD is net watts per 1977 dollar of exchanger. Aluminium's and plastic's prices are assumed.",
]


def validate() -> Validation:
    """The replica, its errata, the 17 runs and the claims."""
    studies = study_runs()
    corrected = {
        fluid: fix_errata(fluid, studies[Setting(fluid)].case) for fluid in ("ammonia", "propane")
    }
    return Validation(
        "Benton (1977, 1979): heat exchangers of a closed-cycle plant",
        [*cell_checks(), *_own_checks(corrected, studies), *claims(studies)],
        [_wpd_table(), _errata_table(corrected), runs_table(studies), *method_tables()],
        _NOTES + range_notes(studies),
        _figure_data(studies),
    )


def _own_checks(
    corrected: Mapping[str, Corrections], studies: Mapping[Setting, Study]
) -> Iterator[Check]:
    for fluid, series in corrected.items():
        for design, steps in vars(series).items():
            yield compare(
                f"{fluid}, {design} design: the last step's WPD against our plant's",
                *steps[-2:],
                relative=0.01,
                source="the errata fixed, not a published figure",
                group="errata: last step against our plant",
            )
    for setting, each in studies.items():
        scheme = max(each.by_scheme)
        stepped, free = each.by_scheme[scheme].best["cost.wpd"], each.free["cost.wpd"]
        yield Check(
            f"{setting.fluid}, {setting.evaporator}, {setting.cold:g} degF: free against scheme {scheme}",
            f"at least {stepped:.4f}",
            free if np.isfinite(free) else None,
            bool(free >= stepped),
            source="our plant, not a published figure",
            group="runs: free optimum no worse than the scheme",
        )


def _wpd_table() -> TextTable:
    printed, ours = printed_tables(), replica_rows()["wpd"]
    cells: dict[str, dict[int, str]] = {}
    for row in np.lexsort((printed.values["length_index"], printed.values["bore"])):
        stated, mark = printed.values["wpd"][row], printed.marks["wpd"][row]
        pair = (f"{x:.3f}" if np.isfinite(x) else "-" for x in (stated, ours[row]))
        tube = row_name(row).partition(", ")[2]
        cells.setdefault(tube, {})[int(printed.values["table"][row])] = (
            f"{next(pair)}{mark} / {next(pair)}"
        )
    return (
        "WPD, printed / replica (- illegible, * repaired, ? unconfirmed, ! suspect)",
        ["tube", *(f"Table {table}" for table in COLD)],
        [[tube, *(found.get(table, "") for table in COLD)] for tube, found in cells.items()],
    )


def _errata_table(corrected: Mapping[str, Corrections]) -> TextTable:
    columns = {
        f"{fluid}, {design}": x
        for fluid, each in corrected.items()
        for design, x in vars(each).items()
    }
    steps = [*STEPS.values(), "our OpenMDAO plant"]
    return (
        "The errata in turn, in W/USD: with the replica's best design held, and the best by scheme 2",
        ["step", *columns],
        [[step, *(f"{x[row]:.3f}" for x in columns.values())] for row, step in enumerate(steps)],
    )


def _plain(values: np.ndarray) -> list[float | None]:
    return [float(x) if np.isfinite(x) else None for x in values]


def _figure_data(studies: Mapping[Setting, Study]) -> dict[str, Any]:
    """WPD for each tube of the grid, by panel and by series."""
    inches, ratios = schemes.tube_grid()
    printed, panels = printed_tables(), {}
    tube = np.searchsorted(inches, printed.values["bore"]) + printed.values["length_index"].astype(
        int
    )
    for table, cold in COLD.items():
        replica, scheme = Replica(cold=cold), 1 + table % 2
        found = search(replica)[scheme]
        if table == 3:
            found = searched_at(
                replica, schemes.best_velocities(replica, np.tile(_TABLE_3, (len(inches), 1)))
            )
        series = {"replica": found.wpd}
        for name, marks in (("printed", ("",)), ("unconfirmed", ("*", "?"))):
            rows = (printed.values["table"] == table) & np.isin(printed.marks["wpd"], marks)
            series[name] = np.full(len(inches), np.nan)
            series[name][tube[rows]] = printed.values["wpd"][rows]
        panels[f"Table {table}: propane, scheme {scheme}, {cold:g} °F"] = series
    for figure, setting in _FIGURES.items():
        panels[f"Figure {figure}: {setting.fluid}, {setting.evaporator}, scheme 2, 46 °F"] = {
            "replica": search(Replica(setting.fluid, spray=setting == SPRAY))[2].wpd,
            "ours": studies[setting].by_scheme[2].wpd,
        }
    return {
        "bore": inches.tolist(),
        "slenderness": (tube_length(inches / 12, ratios) / (inches / 12)).tolist(),
        "panels": {
            title: {name: _plain(x) for name, x in each.items()} for title, each in panels.items()
        },
    }
