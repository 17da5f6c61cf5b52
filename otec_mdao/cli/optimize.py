"""`otec optimize`."""

import time
from typing import Annotated

import typer

from otec_mdao.cli import common

_SECONDS_BETWEEN_LINES = 0.25


def command(
    source: common.CaseArgument = None,
    series: Annotated[
        str | None,
        typer.Option(
            "--series", metavar="FILE", help="Design for this whole series; sets site.series."
        ),
    ] = None,
    settings: common.SetOption = None,
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
    units: common.UnitsOption = common.Units.si,
) -> None:
    """Find the best design."""
    case = common.load(source, [*(settings or ()), *([f"site.series={series}"] if series else [])])
    from otec_mdao.studies.folder import result_folder
    from otec_mdao.studies.optimize import optimize_design

    objective, due = case.settings["optimize"].objective, 0.0

    def progress(count: int, value: float | None) -> None:
        nonlocal due
        if time.monotonic() >= due:
            # Lines come ever more slowly, so that a long search does not flood a log.
            due = time.monotonic() + _SECONDS_BETWEEN_LINES * (1 + count / 50)
            trial = "no plant" if value is None else f"{objective} = {value:.6g}"
            common.say(f"Optimising: evaluation {count}, {trial}")

    with result_folder(out, case.name) as folder:
        if case.settings["operation"].has_series:
            from otec_mdao.studies.year_design import design_for_year

            result = design_for_year(case, folder.draft, progress, units)
        else:
            result = optimize_design(case, folder.draft, progress)
    common.show(result, folder.path, as_json, units)
