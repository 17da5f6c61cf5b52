"""`otec map`."""

import math
from pathlib import Path
from typing import Annotated

import typer

from otec_mdao.cli import common
from otec_mdao.core.errors import InputError, NoPlantError, shorten


def command(
    sites_file: Annotated[
        Path, typer.Option("--sites", metavar="FILE", help="A table of sites, or an ocean grid.")
    ],
    source: common.CaseArgument = None,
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
    settings: common.SetOption = None,
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
    units: common.UnitsOption = common.Units.si,
    workers: common.WorkersOption = None,
    scheduler: common.SchedulerOption = None,
    resume: common.ResumeOption = False,
) -> None:
    """Find the best plant at every site of a table or an ocean grid."""
    from otec_mdao.studies.cluster import Execution

    execution, edges, bounds = Execution(workers, scheduler, resume), _box(box), _depths(depths)
    case = common.load(source, settings)
    from otec_mdao.report.json_output import print_json, result_json
    from otec_mdao.report.map_tables import map_json, ranked_table, status_table
    from otec_mdao.report.terminal import print_notes, print_table
    from otec_mdao.studies.chunks import fingerprint, study_folder
    from otec_mdao.studies.map import run_map
    from otec_mdao.studies.map_sites import open_sites

    with (
        open_sites(case, sites_file, edges, bounds) as sites,
        study_folder(
            out,
            case.name,
            fingerprint(sites.case, sites_file, edges, sites.depths, units),
            execution,
        ) as study,
        common.progress_bar("Mapping") as bar,
    ):
        result = run_map(sites, study, units, bar)
    summary = result.details["map"]
    if not summary["plants"]:
        raise NoPlantError(
            f"No plant at any of the {summary['count']:,} sites. Most often: {summary['statuses'][0][1]}. "
            f"Each one's reason is in {study.path / 'results.csv'}."
        )
    if as_json:
        print_json(**result_json(result, units), **map_json(result, units), folder=str(study.path))
    else:
        print(f"{case.name}: a plant at {summary['plants']:,} of {summary['count']:,} sites")
        print_table("The best sites", *ranked_table(result, units), left=())
        print_table("Every site's status", *status_table(result), left=(1,))
        print_notes(result.notes[:-1])
    common.finish(result, study.path)


def _box(typed: str | None) -> tuple[float, float, float, float] | None:
    if typed is None:
        return None
    from otec_mdao.ocean.position import parse_degrees

    words = typed.split(",")
    edges = [
        parse_degrees(word.strip(), kind)
        for word, kind in zip(words, ("NS", "NS", "EW", "EW"), strict=False)
    ]
    if len(words) != 4 or any(map(math.isnan, edges)) or edges[0] > edges[1]:
        raise InputError(
            "--box takes SOUTH,NORTH,WEST,EAST in degrees, as in --box 15,25,-162,-152, not "
            f"'{shorten(typed)}'."
        )
    return edges[0], edges[1], edges[2], edges[3]


def _depths(typed: str | None) -> tuple[float, float] | None:
    if typed is None:
        return None
    from otec_mdao.core.units import parse_quantity
    from otec_mdao.core.variable import Variable

    try:
        low, high = (parse_quantity(word, Variable("m", "Depth")) for word in typed.split(","))
    except ValueError:
        low = high = math.nan
    if not 0 < low <= high:
        raise InputError(
            "--depths takes two depths with units, shallower first, as in 600m,1200m, not "
            f"'{shorten(typed)}'."
        )
    return low, high
