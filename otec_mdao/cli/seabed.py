"""`otec seabed`."""

from pathlib import Path
from typing import Annotated

import typer

from otec_mdao.cli import common


def command(
    source: Annotated[
        Path, typer.Argument(metavar="FILE", help="A tile, or a table of depth against distance.")
    ],
    at: Annotated[
        str | None,
        typer.Option(
            "--at", metavar="LAT,LON", help="A landing point; without it, the whole coast."
        ),
    ] = None,
    settings: common.SetOption = None,
    as_json: common.JsonOption = False,
    units: common.UnitsOption = common.Units.si,
) -> None:
    """Find the shortest pipes over a seabed, and rank its landing points."""
    overrides = common.parse_settings(settings)
    from otec_mdao.report.render.json import print_json
    from otec_mdao.report.render.terminal import print_notes, print_table
    from otec_mdao.report.seabed_tables import shown_rows, text_table, units_of
    from otec_mdao.studies.seabed import survey_seabed

    found = survey_seabed(source, overrides, at)
    if as_json:
        columns = {name for row in (*found.routes, *found.landings) for name in row}
        print_json(
            warnings=found.warnings,
            notes=found.notes,
            units={name: units_of(name, units) for name in sorted(columns)},
            routes=shown_rows(found.routes, units),
            landings=shown_rows(found.landings, units),
        )
    else:
        for title, rows in (
            ("The shortest route to each depth, and its intake", found.routes),
            (
                f"The landing points nearest to open water {found.cold_depth:g} m deep",
                found.landings,
            ),
        ):
            if rows:
                print_table(title, *text_table(rows, units), left=())
        print_notes(found.notes)
    common.warn(found.warnings)
