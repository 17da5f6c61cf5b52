"""`otec operate`."""

from enum import StrEnum
from typing import Annotated

import typer

import otec_mdao as otec
from otec_mdao.cli import common
from otec_mdao.core.caller import USUAL_CASES


class Pumps(StrEnum):
    """How the seawater pumps are run."""

    fixed = "fixed"
    best = "best"


def command(
    source: common.CaseArgument = None,
    series: Annotated[
        str | None,
        typer.Option(
            "--series",
            metavar="FILE",
            help="A table, an ocean file or a built-in site; by default the case's series or profile.",
        ),
    ] = None,
    pumps: Annotated[
        Pumps | None,
        typer.Option(
            "--pumps",
            case_sensitive=False,
            help="Keep the design's seawater flows (the default), or find each step's best speeds.",
        ),
    ] = None,
    at: common.AtOption = None,
    settings: common.SetOption = None,
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
    units: common.UnitsOption = common.Units.si,
    workers: common.WorkersOption = None,
    scheduler: common.SchedulerOption = None,
    resume: common.ResumeOption = False,
    cases: common.CasesOption = USUAL_CASES,
) -> None:
    """Run the sized plant through a time series."""
    result = otec.operate(
        source,
        series,
        pumps=pumps and pumps.value,
        workers=workers,
        scheduler=scheduler,
        resume=resume,
        cases=cases,
        at=at,
        **common.keywords(settings, out, units),
    )
    common.show(result, as_json, units)
