"""`otec sweep`."""

import os
from typing import Annotated

import typer

from otec_mdao.cli import common

_MOST_ROWS = 60


def command(
    arguments: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[CASE] KEY=VALUES...",
            help="VALUES is a,b,c or first:last:count.",
            show_default=False,
        ),
    ] = None,
    optimize: Annotated[
        bool, typer.Option("--optimize", help="Optimise the other design variables at each point.")
    ] = False,
    settings: common.SetOption = None,
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
    units: common.UnitsOption = common.Units.si,
    workers: common.WorkersOption = None,
    scheduler: common.SchedulerOption = None,
    resume: common.ResumeOption = False,
) -> None:
    """Size, or optimise, the plant over a grid of cases.

    For a trade-off front, sweep a limit, optimize.subject_to.NAME.max, with --optimize.
    """
    from otec_mdao.case.sweep_axes import read_axes

    keys = list(arguments or ())
    source = keys.pop(0) if keys and ("=" not in keys[0] or os.path.isfile(keys[0])) else None
    typed = read_axes(keys)
    case = common.load(source, settings)
    from otec_mdao.core.errors import NoPlantError
    from otec_mdao.report.json_output import print_json
    from otec_mdao.report.study_tables import (
        failure_rows,
        objective_words,
        sweep_json,
        sweep_order,
        sweep_table,
    )
    from otec_mdao.report.terminal import print_notes, print_table
    from otec_mdao.studies.chunks import fingerprint, study_folder
    from otec_mdao.studies.cluster import Execution
    from otec_mdao.studies.sweep import plan_sweep, run_sweep

    execution, grid = Execution(workers, scheduler, resume), plan_sweep(case, typed, optimize)
    digest = fingerprint(case, typed, optimize, [each.values for each, _ in grid.cases])
    with (
        study_folder(out, case.name, digest, execution) as study,
        common.progress_bar("Sweeping") as bar,
    ):
        result, points = run_sweep(case, grid, optimize, study, units, bar)
    count, best = len(points.status), result.details["sweep"]["best"]
    if not points.good.any():
        raise NoPlantError(
            f"No plant at any of the {count:,} points. At the first: {points.status[0]}. "
            f"Each one's reason is in {study.path / 'results.csv'}."
        )
    if as_json:
        print_json(**sweep_json(result, points, units), folder=str(study.path))
    else:
        rows, order = sweep_order(result, points)
        shown = {f"{case.name}: {count:,} points{order}": rows} if count <= _MOST_ROWS else {}
        if best is not None and not (shown and order):
            shown[f"The best of {count:,} points, by {objective_words(result)}"] = [best]
        for title, rows in shown.items():
            header, cells = sweep_table(result, points, units, rows)
            print_table(title, header, cells, left=(len(header) - 1,))
        if count > _MOST_ROWS and (failures := failure_rows(points)):
            print_table("Points that are no plant", ["points", "for example"], failures, left=(1,))
        print_notes(result.notes)
    common.finish(result, study.path)
