"""`otec calibrate`."""

from typing import Annotated

import typer

import otec_mdao as otec
from otec_mdao.cli import common


def command(
    data: Annotated[
        str,
        typer.Option(
            "--data",
            metavar="FILE",
            help="A table: columns named as inputs are conditions, and as results, measurements.",
        ),
    ],
    fit: Annotated[
        list[str],
        typer.Option(
            "--fit", metavar="KEY", help="An input to fit, or KEY=LOW:HIGH to bound it. Repeatable."
        ),
    ],
    source: common.CaseArgument = None,
    holdout: Annotated[
        float,
        typer.Option("--holdout", metavar="SHARE", help="Rows kept out of the fit, to test it."),
    ] = 0.2,
    settings: common.SetOption = None,
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
    units: common.UnitsOption = common.Units.si,
) -> None:
    """Fit a built plant's inputs to its measurements."""
    from otec_mdao.report.calibration_tables import calibration_json, calibration_tables
    from otec_mdao.report.render.json import print_json, result_json
    from otec_mdao.report.render.terminal import print_notes, print_table

    keywords = common.keywords(settings, out, units)
    result = otec.calibrate(source, data, fit, holdout=holdout, **keywords)
    if as_json:
        members = result_json(result, units) | calibration_json(result, units)
        print_json(**members, folder=str(result.folder))
    else:
        print(f"{result.case_name}: the fitted case is {result.folder / 'case.yaml'}")
        for title, header, rows, _ in calibration_tables(result, units):
            print_table(title, header, rows, left=(0, len(header) - 1))
        print_notes(result.notes)
    common.finish(result)
