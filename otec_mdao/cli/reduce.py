"""`otec reduce`."""

from pathlib import Path
from typing import Annotated

import typer

from otec_mdao.cli import common


def command(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE",
            help="A table with the columns water_flow, fluid_flow, water_inlet_temperature, "
            "water_outlet_temperature, fluid_inlet_temperature, fluid_outlet_temperature and "
            "vessel_pressure (absolute), each with its units in square brackets.",
        ),
    ],
    fluid: Annotated[
        str, typer.Option("--fluid", metavar="NAME", help="The CoolProp fluid that boils.")
    ] = "R113",
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
    units: common.UnitsOption = common.Units.si,
) -> None:
    """Reduce the measurements of a direct-contact boiler, and refit its correlation."""
    from otec_mdao.studies.calibration.measurements import reduce_file, save_reduction

    result, points = reduce_file(file, fluid)
    from otec_mdao.report.reduction_tables import print_reduction
    from otec_mdao.report.render.html import report_html, write_report
    from otec_mdao.report.render.json import print_json, result_json
    from otec_mdao.report.view import View
    from otec_mdao.results.folder import result_folder
    from otec_mdao.results.result import read_result

    with result_folder(out, result.case_name) as folder:
        save_reduction(folder.draft, result, points, units)
        html, faults = report_html(View(read_result(folder.draft), units))
        write_report(html, folder.draft)
    if as_json:
        print_json(**result_json(result, units), folder=str(folder.path))
    else:
        print_reduction(result, points, units)
    common.warn(result.warnings + faults)
    common.say(f"Recorded in {folder.path}: the rows in results.csv, the plots in report.html")
