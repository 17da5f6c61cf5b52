"""The best plant at every site of a table or an ocean grid."""

import contextlib
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.load import change_case
from otec_mdao.case.many import WARM_START_FROM, ManySearches
from otec_mdao.case.objectives import OBJECTIVE
from otec_mdao.case.sections.location import CABLE
from otec_mdao.case.sections.site import PROFILE
from otec_mdao.core.errors import InputError, NoPlantError
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.model.warn_once import muted
from otec_mdao.ocean import atlas
from otec_mdao.plants.names import COLD_DEPTH, HEAD
from otec_mdao.results.points import Points, distinct_warnings
from otec_mdao.results.points_csv import csv_header
from otec_mdao.results.result import Result
from otec_mdao.results.statuses import StatusTally
from otec_mdao.studies.chunks import Progress, Study
from otec_mdao.studies.design.sizing import (
    collect_result,
    describe_case,
    finish_record,
    save_result,
    solved_plant,
)
from otec_mdao.studies.maps.cells import CAUTION, KIND_OF_CABLE, CellSolver, least_difference
from otec_mdao.studies.maps.chunk import YEARLY_LCOE, SiteSolver
from otec_mdao.studies.maps.files import MapFile
from otec_mdao.studies.maps.ground import EXCLUDED
from otec_mdao.studies.maps.sites import Sites

RANKED = 20


class _Tally:
    """The best sites so far, and how many have each kind of status."""

    def __init__(self, objective: str, maximise: bool, is_cautious: bool) -> None:
        self.is_cautious = is_cautious
        self.objective, self._sign = objective, -1 if maximise else 1
        self.best: list[dict[str, Any]] = []
        self.statuses = StatusTally()
        self.variables: dict[str, Variable] = {}
        self.warnings: list[str] = []
        self.cautions: Counter[str] = Counter()

    def add(self, points: Points) -> None:
        first = self.statuses.counts.total()
        self.statuses.add(points.status)
        self.variables, self.warnings = (
            points.variables,
            distinct_warnings([*self.warnings, *points.warnings]),
        )
        if self.is_cautious:
            self.cautions.update(filter(None, points.labels[CAUTION]))
        rank = self._sign * points.values[self.objective]
        self.best += [
            {
                "row": first + row + 1,
                "labels": {name: str(cells[row]) for name, cells in points.labels.items()},
                "values": {name: float(x[row]) for name, x in points.values.items()},
            }
            for row in np.argsort(rank, kind="stable")[:RANKED].tolist()
            if np.isfinite(rank[row])
        ]
        self.best = sorted(self.best, key=lambda site: self._sign * site["values"][self.objective])[
            :RANKED
        ]


def run_map(sites: Sites, study: Study, system: str, progress: Progress | None = None) -> Result:
    """Optimise every site, and write the study's files. The result's own figures are the best site's."""
    case, search = sites.case, sites.case.search
    solver = _solver(sites, system)
    objective, maximise = search.objective, search.maximise
    if "cost.lcoe" in case.layout.outputs:
        if sites.durations is not None:
            objective, maximise = YEARLY_LCOE, False
        elif OBJECTIVE not in case.entries:
            # WPD leaves out the cable's loss, which differs from site to site.
            objective, maximise = "cost.lcoe", False
    tally = _Tally(objective, maximise, sites.ground is not None)
    chunks = study.run(solver, sites.chunks, progress, sites.chunk_count)
    _write(
        (study.cases.keep(each, same=case.values) for each in chunks),
        sites,
        solver,
        tally,
        study.draft,
    )
    columns = solver.columns(Points([], variables=tally.variables))
    summary = {
        "count": sites.count,
        "plants": tally.statuses.counts["ok"],
        "objective": tally.objective,
        "is_grid": sites.depths is not None,
        "statuses": tally.statuses.commonest(),
        "ranked": [
            site | {"values": {name: site["values"][name] for name in columns}}
            for site in tally.best
        ],
    }
    return _record(sites, tally, summary, study.draft)


def _solver(sites: Sites, system: str) -> SiteSolver:
    case, is_large = sites.case, sites.count >= WARM_START_FROM
    if sites.depths is None or sites.ground is None:
        searches = ManySearches(case, sites.values, sites.count)
        warm_start = searches.warm_start() if is_large and case.search.bounds else None
        return SiteSolver(case, sites.given, system, warm_start)
    return CellSolver(
        case,
        sites.given,
        system,
        depths=sites.depths,
        durations=sites.durations,
        ground=sites.ground,
        direct=sites.direct,
        least_difference=least_difference(case, sites.given, sites.depths[0]) if is_large else 1.0,
        thorough=not is_large,
    )


def _write(
    chunks: Iterable[Points], sites: Sites, solver: SiteSolver, tally: _Tally, folder: Path
) -> None:
    try:
        with (
            (folder / "results.csv").open("w", encoding="utf-8", newline="") as table,
            contextlib.closing(MapFile(folder / "results.nc", sites)) as netcdf,
        ):
            for index, points in enumerate(chunks):
                if not index:
                    table.write(csv_header(points, solver.columns(points), solver.system))
                table.write(points.csv_rows)
                netcdf.add(points)
                tally.add(points)
    except RuntimeError as error:  # how the netCDF library reports a full disk
        raise OSError(f"results.nc: {error}") from None


def _record(sites: Sites, tally: _Tally, summary: dict[str, Any], folder: Path) -> Result:
    """Record the best site's plant as the case `final`, so that `otec run` on case.yaml repeats it."""
    case, result = sites.case, describe_case("map", sites.case)
    result.notes += sites.notes
    result.warnings += tally.warnings + [
        f"{count:,} of the plants {'is' if count == 1 else 'are'} {caution}. See the column {CAUTION}."
        for caution, count in tally.cautions.most_common()
    ]
    if sites.ground and sites.ground.exclusions and not tally.statuses.counts[EXCLUDED]:
        result.warnings.append(
            f"{sites.ground.exclusions.source} excludes nothing: no centre of a deep enough cell is "
            "in its polygons. In GeoJSON the longitude comes first."
        )
    result.variables, result.details["map"] = dict(tally.variables), summary
    if not tally.best:
        save_result(folder, case, result)
        return result
    best = tally.best[0]["values"]
    if sites.direct and tally.best[0]["labels"][KIND_OF_CABLE] == "dc":
        case = sites.direct
        result.choices |= case.stated_choices()
    case = replace(
        case, values={name: best.get(name, value) for name, value in case.values.items()}
    )
    if sites.is_atlas:
        case = _at_its_cell(case, sites, tally.best[0]["labels"])
    with solved_plant(case, folder) as problem, muted():
        plant = collect_result("map", case, problem)
        result.values, result.headlines = best | plant.values, plant.headlines
        result.variables |= plant.variables
        # The map's own rows say where the plant is.
        details = {k: x for k, x in plant.details.items() if k not in ("profile", "location")}
        result.details = details | result.details
        result.notes.append("The figures of a single plant are those of the best site.")
        finish_record(problem, folder, case, result)
    return result


def _at_its_cell(case: Case, sites: Sites, labels: dict[str, str]) -> Case:
    """The best plant with the atlas as its profile, so that it can be run through its months."""
    north, east = list(labels.values())[:2]
    keys: dict[str, Any] = {PROFILE: atlas.NAME, "site.latitude": north, "site.longitude": east}
    held = [COLD_DEPTH]
    if HEAD in case.values and HEAD not in sites.given:
        held.append(HEAD)
    if CABLE in sites.given and sites.ground and sites.ground.landing:
        held.append(CABLE)
    keys |= {name: (case.values[name], case.layout.inputs[name].units) for name in held}
    try:
        placed = change_case(case, keys, check=False)
    except (InputError, NoPlantError):
        return case
    found = {k: x for k, x in case.values.items() if k in placed.values.keys() - placed.derived}
    return replace(placed, values=placed.values | found)
