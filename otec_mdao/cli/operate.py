"""`otec operate`."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from otec_mdao.cli import common

if TYPE_CHECKING:
    from otec_mdao.case.case import Case
    from otec_mdao.studies.cluster import Execution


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
    settings: common.SetOption = None,
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
    units: common.UnitsOption = common.Units.si,
    workers: common.WorkersOption = None,
    scheduler: common.SchedulerOption = None,
    resume: common.ResumeOption = False,
) -> None:
    """Run the sized plant through a time series."""
    case = common.load(
        source, [*(settings or ()), *([f"operation.pumps={pumps}"] if pumps else [])]
    )
    from otec_mdao.case.sections.operation import choose_series
    from otec_mdao.studies.cluster import Execution

    choose_series(case, series)
    operate_and_show(case, Execution(workers, scheduler, resume), out, as_json, units)


def operate_and_show(
    case: "Case", execution: "Execution", out: Path | None, as_json: bool, units: common.Units
) -> None:
    """Run a case that has a series, and print its year."""
    from otec_mdao.studies.operate import operate_plant

    with common.progress_bar("Operating") as progress:
        result, folder = operate_plant(case, out, execution, progress, units)
    common.show(result, folder, as_json, units)
