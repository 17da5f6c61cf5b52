"""The studies, each a function from a case to a result. The commands only parse and print."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from otec_mdao.api.job import Job, Out
from otec_mdao.case.case import Case
from otec_mdao.case.load import CaseSource, load_case
from otec_mdao.case.placing import At, load_case_at, read_position
from otec_mdao.core.caller import USUAL_CASES, caller, option
from otec_mdao.core.errors import InputError
from otec_mdao.core.units import unit_system
from otec_mdao.results.folder import result_folder
from otec_mdao.results.result import Result
from otec_mdao.studies.chunks import fingerprint, study_folder
from otec_mdao.studies.cluster import Execution
from otec_mdao.studies.unused import YEAR, Uses

Overrides = Mapping[str, Any] | None


def _load(
    source: CaseSource, overrides: Overrides, key: str, keyword: str, value: Any, at: At = None
) -> Case:
    """The case, with a keyword that stands for one of its keys."""
    if value is None or not isinstance(overrides, Mapping | None):
        return load_case_at(source, overrides, at)
    if key in (overrides or {}):
        raise InputError(
            f"{option(keyword)} and {key} in {option('set')} say the same thing; give one of them."
        )
    return load_case_at(source, {**(overrides or {}), key: value}, at)


def _execution(
    out: Out,
    workers: int | None = None,
    scheduler: str | None = None,
    resume: bool = False,
    cases: int = USUAL_CASES,
) -> Execution:
    """Without `out` nobody sees the case database, so no point is listed there."""
    execution = Execution(workers, scheduler, resume, cases)
    return replace(execution, cases=None) if out is None else execution


def run(
    case: CaseSource = None,
    *,
    at: At = None,
    overrides: Overrides = None,
    out: Out = None,
    units: str = "si",
) -> Result:
    """Size and evaluate the plant as written. A case with a series is operated through it.

    Parameters
    ----------
    case
        A case, a result, or whatever `load_case` takes.
    at
        The plant's latitude and longitude, such as `(13.4, 144.6)`. Its water comes from the atlas,
        unless the case has a profile.
    overrides
        Keys to change, as for `load_case`.
    out
        A folder to record the result in; True for a new one, named after the case. Without it,
        nothing is written.
    units
        `si` or `us`, for `results.csv`.
    """
    from otec_mdao.studies.design.sizing import run_design

    case, system = load_case_at(case, overrides, at), unit_system(units)
    with Job(out) as job:
        if case.operation.has_series:
            return job.result(_operate(case, job, _execution(out), system), case, YEAR)
        with result_folder(job.out, case.name) as folder:
            run_design(case, folder.draft)
        return job.result(folder.path, case, Uses.NOTHING)


def optimize(
    case: CaseSource = None,
    *,
    series: Any = None,
    at: At = None,
    overrides: Overrides = None,
    out: Out = None,
    units: str = "si",
) -> Result:
    """Find the best design. Raises `NoPlantError` if there is none.

    Parameters
    ----------
    case
        A case, a result, or whatever `load_case` takes.
    series
        The sea through time, to design for the whole of it: a path, a built-in site, a pandas
        DataFrame or an xarray Dataset.
    at
        The plant's latitude and longitude, such as `(13.4, 144.6)`. Its water comes from the atlas,
        unless the case has a profile.
    overrides
        Keys to change, as for `load_case`.
    out
        A folder to record the result in; True for a new one, named after the case. Without it,
        nothing is written.
    units
        `si` or `us`, for `results.csv`.
    """
    from otec_mdao.studies.design.optimize import optimize_design

    with Job(out) as job:
        source = None if series is None else job.file_of(series, "series")
        case, system = (
            _load(case, overrides, "site.series", "series", source, at),
            unit_system(units),
        )
        objective = case.search.objective

        def progress(count: int, value: float | None) -> None:
            caller.get().trial(objective, count, value)

        with result_folder(job.out, case.name) as folder:
            if case.operation.has_series:
                from otec_mdao.studies.operation.year_design import design_for_year

                design_for_year(case, folder.draft, progress, system)
            else:
                optimize_design(case, folder.draft, progress)
        return job.result(folder.path, case, _searching(case))


def operate(
    case: CaseSource = None,
    series: Any = None,
    *,
    pumps: str | None = None,
    at: At = None,
    overrides: Overrides = None,
    out: Out = None,
    units: str = "si",
    workers: int | None = None,
    scheduler: str | None = None,
    resume: bool = False,
    cases: int = USUAL_CASES,
) -> Result:
    """Run the sized plant through a time series.

    Parameters
    ----------
    case
        A case, a result, or whatever `load_case` takes.
    series
        A path, a built-in site, a pandas DataFrame or an xarray Dataset; by default the case's own
        series or profile. A frame has a time, `warm_temperature [degC]` and
        `cold_temperature [degC]`; a dataset's variables state their `units`.
    pumps
        `fixed` keeps the design's seawater flows, and `best` finds each step's best speeds.
    at
        The plant's latitude and longitude, such as `(13.4, 144.6)`. Its water comes from the atlas,
        unless the case has a profile.
    overrides
        Keys to change, as for `load_case`.
    out
        A folder to record the result in; True for a new one, named after the case. Without it,
        nothing is written.
    units
        `si` or `us`, for `results.csv`.
    workers, scheduler
        The size of a local Dask cluster, or the address of your own.
    resume
        Finish the interrupted study in `out`.
    cases
        How many points, from the first, `cases.sql` lists for `om.CaseReader`.
    """
    from otec_mdao.case.sections.operation import choose_series

    case = _load(case, overrides, "operation.pumps", "pumps", pumps, at)
    execution, system = _execution(out, workers, scheduler, resume, cases), unit_system(units)
    with Job(out, resume) as job:
        choose_series(case, None if series is None else job.file_of(series, "series"))
        return job.result(_operate(case, job, execution, system), case, YEAR)


def _searching(case: Case) -> Uses:
    return Uses.SEARCH | (
        Uses.SERIES | Uses.OFF_DESIGN if case.operation.has_series else Uses.NOTHING
    )


def _operate(case: Case, job: Job, execution: Execution, system: str) -> Path:
    from otec_mdao.studies.operation.operate import operate_plant

    with caller.get().chunks("Operating") as progress:
        return operate_plant(case, job.out, execution, progress, system)[1]


def sweep(
    case: CaseSource,
    axes: Mapping[str, Any],
    *,
    optimize: bool = False,
    overrides: Overrides = None,
    out: Out = None,
    units: str = "si",
    workers: int | None = None,
    scheduler: str | None = None,
    resume: bool = False,
    cases: int = USUAL_CASES,
) -> Result:
    """Size, or optimise, the plant at every combination of some keys' values.

    Parameters
    ----------
    case
        A case, a result, or whatever `load_case` takes.
    axes
        For each key, its values: a list, a pair of numbers and their units such as
        `([24, 26], "degC")`, or text as on the command line, such as `"24:28:5 degC"`.
    optimize
        Optimise the other design variables at each point.
    overrides
        Keys to change, as for `load_case`.
    out
        A folder to record the result in; True for a new one, named after the case. Without it,
        nothing is written.
    units
        `si` or `us`, for `results.csv`.
    workers, scheduler
        The size of a local Dask cluster, or the address of your own.
    resume
        Finish the interrupted study in `out`.
    cases
        How many points, from the first, `cases.sql` lists for `om.CaseReader`.
    """
    from otec_mdao.studies.sweep.axes import read_axes
    from otec_mdao.studies.sweep.sweep import plan_sweep, run_sweep

    typed, system = read_axes(axes), unit_system(units)
    case, execution = load_case(case, overrides), _execution(out, workers, scheduler, resume, cases)
    with Job(out, resume) as job:
        grid = plan_sweep(case, typed, optimize)
        digest = fingerprint(case, typed, optimize, [each.values for each, _ in grid.cases])
        with (
            study_folder(job.out, case.name, digest, execution) as study,
            caller.get().chunks("Sweeping") as progress,
        ):
            points = run_sweep(case, grid, optimize, study, system, progress)[1]
        if not points.good.any():
            count, first = len(points.status), points.status[0]
            message = f"No plant at any of the {count:,} points. At the first: {first}."
            raise job.no_plant(message, study.path)
        del points
        return job.result(study.path, case, _searching(case) if optimize else Uses.NOTHING, typed)


def uncertainty(
    case: CaseSource = None,
    *,
    overrides: Overrides = None,
    out: Out = None,
    units: str = "si",
    workers: int | None = None,
    scheduler: str | None = None,
    resume: bool = False,
    cases: int = USUAL_CASES,
) -> Result:
    """Find percentiles and Sobol indices for the case's uncertain inputs, or for a default set.

    They are in the result's `details["uncertainty"]`, in SI, and the samples are its rows.

    Parameters
    ----------
    case
        A case, a result, or whatever `load_case` takes.
    overrides
        Keys to change, as for `load_case`.
    out
        A folder to record the result in; True for a new one, named after the case. Without it,
        nothing is written.
    units
        `si` or `us`, for `results.csv`.
    workers, scheduler
        The size of a local Dask cluster, or the address of your own.
    resume
        Finish the interrupted study in `out`.
    cases
        How many points, from the first, `cases.sql` lists for `om.CaseReader`.
    """
    from otec_mdao.studies.uncertainty.assumed import with_assumed_inputs
    from otec_mdao.studies.uncertainty.uncertainty import plan_samples, run_uncertainty

    case, system = with_assumed_inputs(load_case(case, overrides)), unit_system(units)
    execution, plan = _execution(out, workers, scheduler, resume, cases), plan_samples(case)
    with Job(out, resume) as job:
        with (
            study_folder(job.out, case.name, fingerprint(case, "uncertainty"), execution) as study,
            caller.get().chunks("Sampling") as progress,
        ):
            found = run_uncertainty(case, plan, study, system, progress)
        if found.details["uncertainty"]["failed"] == plan.count:
            raise job.no_plant(f"No plant at any of the {plan.count:,} samples.", study.path)
        return job.result(study.path, case, Uses.SAMPLES | Uses.OFF_DESIGN)


def map_sites(
    case: CaseSource = None,
    sites: Any = None,
    *,
    box: str | Sequence[float] | None = None,
    depths: str | Sequence[Any] | None = None,
    country: str | None = None,
    landing: At = None,
    exclude: str | Path | None = None,
    overrides: Overrides = None,
    out: Out = None,
    units: str = "si",
    workers: int | None = None,
    scheduler: str | None = None,
    resume: bool = False,
    cases: int = USUAL_CASES,
) -> Result:
    """Find the best plant at every site of the atlas, a table or an ocean grid.

    Parameters
    ----------
    case
        A case, a result, or whatever `load_case` takes.
    sites
        A path, a pandas DataFrame or an xarray Dataset; by default the atlas.
    box
        The part of a grid: south, north, west and east, in degrees.
    depths
        The bounds of a grid's cold intake, such as `("600 m", "1200 m")`.
    country
        Keep only the cells whose cable lands there: an English name or an ISO code.
    landing
        The latitude and longitude at which every cable lands, in place of the nearest town.
    exclude
        A GeoJSON file of polygons to keep out of.
    overrides
        Keys to change, as for `load_case`.
    out
        A folder to record the result in; True for a new one, named after the case. Without it,
        nothing is written.
    units
        `si` or `us`, for `results.csv`.
    workers, scheduler
        The size of a local Dask cluster, or the address of your own.
    resume
        Finish the interrupted study in `out`.
    cases
        How many points, from the first, `cases.sql` lists for `om.CaseReader`.
    """
    from otec_mdao.ocean.atlas import is_atlas
    from otec_mdao.studies.maps.map import run_map
    from otec_mdao.studies.maps.options import read_box, read_depths
    from otec_mdao.studies.maps.sites import Limits, open_sites

    limits = Limits(
        read_box(box),
        read_depths(depths),
        None if landing is None else read_position(landing),
        None if country is None else str(country),
        None if exclude is None else Path(str(exclude)).expanduser(),
    )
    execution, system = _execution(out, workers, scheduler, resume, cases), unit_system(units)
    case = load_case(case, overrides)
    with Job(out, resume) as job:
        path = None if sites is None else Path(job.file_of(sites, "sites"))
        if path and is_atlas(str(path)) and not path.is_file():
            path = None
        with open_sites(case, path, limits) as found:
            settled = found.depths, found.given, found.direct is None, system
            digest = fingerprint(found.case, path, *vars(limits).values(), *settled)
            with (
                study_folder(job.out, case.name, digest, execution) as study,
                caller.get().chunks("Mapping") as progress,
            ):
                summary = run_map(found, study, system, progress).details["map"]
        if not summary["plants"]:
            count, commonest = summary["count"], summary["statuses"][0][1]
            message = f"No plant at any of the {count:,} sites. Most often: {commonest}."
            raise job.no_plant(message, study.path)
        return job.result(study.path, case, Uses.SEARCH | Uses.OFF_DESIGN)


def compare(
    case: CaseSource = None,
    cycles: str | Iterable[str] | None = None,
    *,
    at: At = None,
    overrides: Overrides = None,
    out: Out = None,
    units: str = "si",
) -> Result:
    """Optimise every cycle at the case's site, under one cost model.

    Parameters
    ----------
    case
        A case, a result, or whatever `load_case` takes.
    cycles
        Only these, such as `["closed", "closed-2", "kalina"]`.
    at
        The plant's latitude and longitude, such as `(13.4, 144.6)`. Its water comes from the atlas,
        unless the case has a profile.
    overrides
        Keys to change, as for `load_case`.
    out
        A folder to record the result in; True for a new one, named after the case. Without it,
        nothing is written.
    units
        `si` or `us`, for `results.csv`.
    """
    from otec_mdao.studies.design.comparison import choose_cycles, compare_cycles

    case, system = load_case_at(case, overrides, at), unit_system(units)
    if isinstance(cycles, Iterable) and not isinstance(cycles, str):
        cycles = ",".join(map(str, cycles))
    chosen = choose_cycles(None if cycles is None else str(cycles))
    with Job(out) as job:
        with result_folder(job.out, case.name) as folder:
            compare_cycles(case, chosen, folder.draft, system, caller.get().say)
        return job.result(folder.path, case, _searching(case), ["plant.cycle", "plant.fluid"])
