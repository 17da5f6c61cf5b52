"""`otec compare`."""

from typing import Annotated

import typer

from otec_mdao.cli import common


def command(
    source: common.CaseArgument = None,
    cycles: Annotated[
        str | None,
        typer.Option(
            "--cycles",
            metavar="A,B",
            help="Only these cycles; closed-2 is the closed with two stages.",
        ),
    ] = None,
    settings: common.SetOption = None,
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
    units: common.UnitsOption = common.Units.si,
) -> None:
    """Optimise every cycle at the case's site, under one cost model."""
    case = common.load(source, settings)
    from otec_mdao.report.comparison_tables import comparison_json, comparison_table, verdict
    from otec_mdao.report.json_output import print_json
    from otec_mdao.report.terminal import print_notes, print_table
    from otec_mdao.studies.comparison import choose_cycles, compare_cycles
    from otec_mdao.studies.folder import result_folder

    chosen = choose_cycles(cycles)
    with result_folder(out, case.name) as folder:
        result, points = compare_cycles(
            case, chosen, folder.draft, units, lambda name: common.say(f"Optimising {name}")
        )
    if as_json:
        print_json(**comparison_json(result, points, units), folder=str(folder.path))
    else:
        header, rows = comparison_table(points, units)
        print_table(f"{case.name}: each cycle at its optimum", header, rows, (0, len(header) - 1))
        print(f"\n{verdict(result, points)}")
        print_notes(result.notes)
    common.finish(result, folder.path)
