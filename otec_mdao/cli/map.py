"""`otec map`."""

from pathlib import Path
from typing import Annotated

import typer

import otec_mdao as otec
from otec_mdao.cli import common
from otec_mdao.core.caller import USUAL_CASES


def command(
    source: common.CaseArgument = None,
    sites_file: Annotated[
        Path | None,
        typer.Option(
            "--sites",
            metavar="FILE",
            help="A table of sites, or an ocean grid; by default the atlas.",
        ),
    ] = None,
    box: Annotated[
        str | None,
        typer.Option(
            "--box", metavar="SOUTH,NORTH,WEST,EAST", help="The part of a grid, in degrees."
        ),
    ] = None,
    depths: Annotated[
        str | None,
        typer.Option(
            "--depths", metavar="LOW,HIGH", help="Bounds of a grid's cold intake, as in 600m,1200m."
        ),
    ] = None,
    country: Annotated[
        str | None,
        typer.Option("--country", metavar="NAME", help="Only cells whose cable lands there."),
    ] = None,
    landing: Annotated[
        str | None,
        typer.Option("--landing", metavar="LAT,LON", help="Where cables land, in place of a town."),
    ] = None,
    exclude: Annotated[
        Path | None,
        typer.Option("--exclude", metavar="FILE", help="GeoJSON polygons to keep out of."),
    ] = None,
    settings: common.SetOption = None,
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
    units: common.UnitsOption = common.Units.si,
    workers: common.WorkersOption = None,
    scheduler: common.SchedulerOption = None,
    resume: common.ResumeOption = False,
    cases: common.CasesOption = USUAL_CASES,
) -> None:
    """Find the best plant at every site of the atlas, a table or an ocean grid."""
    result = otec.map_sites(
        source,
        sites_file,
        box=box,
        depths=depths,
        country=country,
        landing=landing,
        exclude=exclude,
        workers=workers,
        scheduler=scheduler,
        resume=resume,
        cases=cases,
        **common.keywords(settings, out, units),
    )
    from otec_mdao.report.map_tables import map_json, ranked_table, status_table
    from otec_mdao.report.render.json import print_json, result_json
    from otec_mdao.report.render.terminal import print_notes, print_table

    summary = result.details["map"]
    if as_json:
        print_json(
            **result_json(result, units), **map_json(result, units), folder=str(result.folder)
        )
    else:
        print(f"{result.case_name}: a plant at {summary['plants']:,} of {summary['count']:,} sites")
        print_table("The best sites", *ranked_table(result, units), left=())
        print_table("Every site's status", *status_table(result), left=(1,))
        print_notes(result.notes[:-1])
    common.finish(result)
