"""`otec optimize`."""

from typing import Annotated

import typer

import otec_mdao as otec
from otec_mdao.cli import common


def command(
    source: common.CaseArgument = None,
    series: Annotated[
        str | None,
        typer.Option(
            "--series", metavar="FILE", help="Design for this whole series; sets site.series."
        ),
    ] = None,
    at: common.AtOption = None,
    settings: common.SetOption = None,
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
    units: common.UnitsOption = common.Units.si,
) -> None:
    """Find the best design."""
    result = otec.optimize(
        source, series=series or None, at=at, **common.keywords(settings, out, units)
    )
    common.show(result, as_json, units)
