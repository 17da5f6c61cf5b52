"""The best plant at every site of a table or an ocean grid."""

import contextlib
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.load import change_case
from otec_mdao.case.sections.location import CABLE
from otec_mdao.case.sections.site import PROFILE
from otec_mdao.core.caller import caller
from otec_mdao.core.errors import InputError, NoPlantError
from otec_mdao.core.messages import distinct, renumbered
from otec_mdao.core.variable import Variable
from otec_mdao.ocean import atlas
from otec_mdao.plants.annual import mean_rates, shares_of
from otec_mdao.plants.names import COLD, COLD_DEPTH, HEAD, MEAN_POWER, RECIRCULATION, SEABED, WARM
from otec_mdao.results.folder import GRID, TABLE
from otec_mdao.results.points import Points
from otec_mdao.results.points_csv import csv_header
from otec_mdao.results.points_netcdf import PointsFile
from otec_mdao.results.result import Result
from otec_mdao.results.statuses import StatusTally
from otec_mdao.search.optima import find_warm_start
from otec_mdao.search.outfalls import DEPTHS
from otec_mdao.search.problem import SearchProblem
from otec_mdao.studies.chunks import fingerprint
from otec_mdao.studies.design.plant_result import (
    add_case,
    add_plant_files,
    describe_case,
    plant_result,
)
from otec_mdao.studies.design.points import solve_year, with_their_plants
from otec_mdao.studies.job import Job
from otec_mdao.studies.maps.cells import CAUTION, KIND_OF_CABLE, CellSolver
from otec_mdao.studies.maps.chunk import SiteSolver, ranked_by
from otec_mdao.studies.maps.ground import EXCLUDED
from otec_mdao.studies.maps.sites import Limits, Sites, open_sites
from otec_mdao.studies.run import evaluate_without_rows
from otec_mdao.studies.unused import Uses, warn_of_unused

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
        self.variables, rows = points.variables, first + np.arange(len(points.status))
        self.warnings += renumbered(points.warnings, np.where(points.good, rows, -1))
        if self.is_cautious:
            self.cautions.update(filter(None, points.labels[CAUTION]))
        rank = self._sign * points.values[self.objective]
        if RECIRCULATION in points.values:
            # The other cells have not paid for any deeper outfall.
            rank = np.where(np.isnan(points.values[RECIRCULATION]), np.nan, rank)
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


def run_map(case: Case, job: Job, path: Path | None, limits: Limits) -> Result:
    """Optimise every site of a file, or of the atlas. The result's own figures are the best site's."""
    if path and atlas.is_atlas(str(path)) and not path.is_file():
        path = None
    with open_sites(case, path, limits) as sites:
        settled = sites.depths, sites.given, sites.direct is None, job.system
        digest = fingerprint(sites.case, path, *vars(limits).values(), *settled)
        study, solver = job.in_chunks(case.name, digest), _solver(sites, job.system)
        tally = _Tally(*ranked_by(case), sites.ground is not None)
        with caller.get().chunks("Mapping") as progress:
            chunks = study.run(solver, sites.chunks, progress, sites.chunk_count)
        kept = (study.cases.keep(each, same=sites.case.values) for each in chunks)
        _write(kept, sites, solver, tally, study.draft)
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
    result = _describe(sites, tally, summary, path)
    result.files |= {name: study.draft / name for name in (TABLE, GRID)}
    result.listed, study.cases.varied = study.cases, sites.given
    if not tally.best:
        commonest = tally.statuses.commonest()[0][1]
        job.failure = (
            f"Infeasible at every one of the {sites.count:,} sites. Most often: {commonest}."
        )
    return warn_of_unused(case, Uses.SEARCH | Uses.OFF_DESIGN, result, sites.replaced)


def _solver(sites: Sites, system: str) -> SiteSolver:
    case = sites.case
    if sites.depths is None or sites.ground is None:
        warm_start = find_warm_start(SearchProblem.of(case, sites.values, sites.count))
        return SiteSolver(case, sites.given, system, warm_start)
    return CellSolver(
        case,
        sites.given,
        system,
        depths=sites.depths,
        durations=sites.durations,
        ground=sites.ground,
        direct=sites.direct,
    )


def _write(
    chunks: Iterable[Points], sites: Sites, solver: SiteSolver, tally: _Tally, folder: Path
) -> None:
    title = f"The best plant at each site, for the case {sites.case.name}"
    shape = sites.count, sites.position or (), sites.depths is not None
    with (
        (folder / TABLE).open("w", encoding="utf-8", newline="") as table,
        contextlib.closing(PointsFile(folder / GRID, title, *shape, sites.case.values)) as netcdf,
    ):
        for index, points in enumerate(chunks):
            if not index:
                table.write(csv_header(points, solver.columns(points), solver.system))
            table.write(points.csv_rows)
            netcdf.add(points)
            tally.add(points)


def _describe(sites: Sites, tally: _Tally, summary: dict[str, Any], path: Path | None) -> Result:
    """The best site's plant is the result's own, and `otec run` on its case repeats it."""
    case, result = sites.case, describe_case("map", sites.case)
    result.notes += sites.notes
    row = tally.best[0]["row"] - 1 if tally.best else None
    named = with_their_plants(distinct(tally.warnings), summary["plants"], row, _rows_in_words)
    result.warnings += named + [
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
        add_case(case, result, None)
        return result
    best = tally.best[0]["values"]
    if sites.direct and tally.best[0]["labels"][KIND_OF_CABLE] == "dc":
        case = sites.direct
        result.choices |= case.stated_choices()
    case = case.copy()
    # The column of the seabed is the atlas's, whatever the case gives.
    found = (case.values.keys() & best.keys()) - ({SEABED} & case.entries.keys())
    case.values |= {name: best[name] for name in found}
    if sites.is_atlas or MEAN_POWER in best:
        case = _at_its_cell(case, sites, tally.best[0]["labels"], path)
    if MEAN_POWER in best and not case.operation.has_series:
        shares = shares_of(case.layout, best, mean_rates(case.layout, best))
        plant = plant_result("map", case, solve_year(case.model, best | case.values | shares))
    else:
        plant = evaluate_without_rows(case, "map")
    result.values, result.headlines = best | plant.values, plant.headlines
    result.variables |= plant.variables
    # The map's own rows say where the plant is.
    details = {k: x for k, x in plant.details.items() if k not in ("profile", "location", "place")}
    result.details = details | result.details
    if plumes := plant.details.get("plumes"):
        plumes["warnings"] = [f"At the best site: {each}" for each in plumes["warnings"]]
        result.warnings[:0] = plumes["warnings"]
    result.notes.append("The figures of a single plant are those of the best site.")
    add_plant_files(case, result)
    return result


def _rows_in_words(rows: np.ndarray) -> str:
    listed = ", ".join(str(each + 1) for each in rows[:3])
    return f"{'row' if len(rows) == 1 else 'rows'} {listed}{' and others' * (len(rows) > 3)} of the table"


def _at_its_cell(case: Case, sites: Sites, labels: dict[str, str], path: Path | None) -> Case:
    """The best plant with the grid as its profile, so that it can be run through its months."""
    north, east = list(labels.values())[:2]
    keys: dict[str, Any] = {
        PROFILE: str(path or atlas.NAME),
        "site.latitude": north,
        "site.longitude": east,
    }
    held = [COLD_DEPTH, *(x for x in DEPTHS if case.values.get(x) != case.loaded.get(x))]
    if HEAD in case.values and HEAD not in sites.given:
        held.append(HEAD)
    if CABLE in sites.given and sites.ground and sites.ground.landing:
        held.append(CABLE)
    keys |= {name: (case.values[name], case.layout.inputs[name].units) for name in held}
    try:
        placed = change_case(case, keys, check=False)
    except (InputError, NoPlantError):
        return case
    if any(abs(placed.values[name] - case.values[name]) > 0.01 for name in (WARM, COLD)):
        return case
    found = {k: x for k, x in case.values.items() if k in placed.values.keys() - placed.derived}
    placed.values |= found
    return placed
