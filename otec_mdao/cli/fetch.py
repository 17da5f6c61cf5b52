"""`otec fetch`."""

from pathlib import Path
from typing import Annotated

import typer

from otec_mdao.cli import common


def command(
    kind: Annotated[
        str, typer.Argument(metavar="KIND", help="bathymetry, argo, grid or copernicus.")
    ],
    at: Annotated[str, typer.Option("--at", metavar="LAT,LON", help="The middle of the area.")],
    server: Annotated[
        str | None, typer.Option("--server", metavar="URL", help="Another ERDDAP server.")
    ] = None,
    dataset: Annotated[
        str | None, typer.Option("--dataset", metavar="ID", help="The server's name for the data.")
    ] = None,
    variables: Annotated[
        list[str] | None,
        typer.Option("--variable", metavar="NAME", help="Of a grid; by default all. Repeatable."),
    ] = None,
    radius: Annotated[
        str | None,
        typer.Option("--radius", metavar="LENGTH", help="Half the area's side: '50 km'."),
    ] = None,
    start: Annotated[str | None, typer.Option(metavar="DATE", help="The first date.")] = None,
    end: Annotated[str | None, typer.Option(metavar="DATE", help="The last date.")] = None,
    out: Annotated[
        Path | None, typer.Option("--out", metavar="FILE", help="A new file; by default KIND.nc.")
    ] = None,
    as_json: common.JsonOption = False,
) -> None:
    """Download a tile of the seabed, Argo profiles or an ocean grid.

    No other command uses the network. For Copernicus, which needs an account, this prints their command.
    """
    from otec_mdao.api.fetching import fetch_file
    from otec_mdao.report.render.json import print_json

    done = fetch_file(kind, at, server, dataset, variables or (), radius, start, end, out)
    if as_json:
        members = {"command": done.command} if done.command else {"file": str(done.path)}
        print_json(warnings=done.warnings, **members)
    else:
        print(done.command or done.path)
    common.warn(done.warnings)
    common.say(done.advice)
