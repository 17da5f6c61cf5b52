"""`otec site`."""

from typing import Annotated

import typer

from otec_mdao.cli import common


def command(
    source: Annotated[
        str | None,
        typer.Argument(
            metavar="[FILE]",
            help="An ocean file or a built-in site; without it, list the built-in sites.",
            show_default=False,
        ),
    ] = None,
    at: Annotated[
        str | None,
        typer.Option("--at", metavar="LAT,LON", help="Use the nearest station or wet cell."),
    ] = None,
    settings: common.SetOption = None,
    as_json: common.JsonOption = False,
    units: common.UnitsOption = common.Units.si,
) -> None:
    """Show what an ocean file says at the intake depths."""
    overrides = common.parse_settings(settings)
    from otec_mdao.report import site_tables
    from otec_mdao.studies.site import builtin_results, site_result

    if source is None:
        site_tables.print_sites(builtin_results(overrides), units, as_json)
        return
    result = site_result(source, overrides, at)
    site_tables.print_site(result, units, as_json)
    common.warn(result.warnings)
