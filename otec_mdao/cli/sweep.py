"""`otec sweep`."""

import os
from typing import Annotated

import typer

import otec_mdao as otec
from otec_mdao.cli import common
from otec_mdao.core.caller import USUAL_CASES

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
    cases: common.CasesOption = USUAL_CASES,
) -> None:
    """Size, or optimise, the plant over a grid of cases.

    For a trade-off front, sweep a limit, optimize.subject_to.NAME.max, with --optimize.
    """
    from otec_mdao.studies.sweep.axes import split_axes

    keys = list(arguments or ())
    source = keys.pop(0) if keys and ("=" not in keys[0] or os.path.isfile(keys[0])) else None
    result = otec.sweep(
        source,
        split_axes(keys),
        optimize=optimize,
        workers=workers,
        scheduler=scheduler,
        resume=resume,
        cases=cases,
        **common.keywords(settings, out, units),
    )
    from otec_mdao.report.render.json import print_json
    from otec_mdao.report.render.terminal import print_notes, print_table
    from otec_mdao.report.study_tables import (
        failure_rows,
        objective_words,
        sweep_json,
        sweep_order,
        sweep_table,
    )

    points = result.points
    count, best = len(points.status), result.details["sweep"]["best"]
    if as_json:
        print_json(**sweep_json(result, points, units), folder=str(result.folder))
    else:
        rows, order = sweep_order(result, points)
        shown = (
            {f"{result.case_name}: {count:,} points{order}": rows} if count <= _MOST_ROWS else {}
        )
        if best is not None and not (shown and order):
            shown[f"The best of {count:,} points, by {objective_words(result)}"] = [best]
        for title, rows in shown.items():
            header, cells = sweep_table(result, points, units, rows)
            print_table(title, header, cells, left=(len(header) - 1,))
        if count > _MOST_ROWS and (failures := failure_rows(points)):
            print_table("Points that are no plant", ["points", "for example"], failures, left=(1,))
        print_notes(result.notes)
    common.finish(result)
