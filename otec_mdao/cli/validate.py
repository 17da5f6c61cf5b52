"""`otec validate`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from otec_mdao.cli import common


def command(
    name: Annotated[
        str | None,
        typer.Argument(
            metavar="[NAME]",
            help="benton, sheppard, eldessouky, deeds, otex, turbine or costs; without it, all.",
        ),
    ] = None,
    as_json: common.JsonOption = False,
    out: Annotated[
        Path | None,
        typer.Option("--out", metavar="DIR", help="Record it there, for `otec report`."),
    ] = None,
    every: Annotated[
        bool, typer.Option("--all", help="List every cell, not a line for each group.")
    ] = False,
) -> None:
    """Show our figures beside published ones. Exit 1 if one that should hold does not."""
    from otec_mdao.report.render.json import print_json
    from otec_mdao.report.render.terminal import print_notes, print_table
    from otec_mdao.report.validation_tables import check_tables
    from otec_mdao.results.folder import result_folder
    from otec_mdao.results.interim import write_result
    from otec_mdao.results.result import Result
    from otec_mdao.validation.sources import SOURCES, run_validation

    names = [name.lower()] if name else SOURCES
    validations = {each: run_validation(each) for each in names}
    checks = [check for each in validations.values() for check in each.checks]
    notes = [note for each in validations.values() for note in each.notes]
    failed = sum(check.holds is False for check in checks)
    if out:
        details = {"validations": {key: asdict(each) for key, each in validations.items()}}
        with result_folder(out, "validate") as folder:
            write_result(
                folder.draft / "cases.sql", Result("validate", ", ".join(names), details=details)
            )
        common.say(f"Recorded in {folder.path}")
    if as_json:
        print_json(
            "failed" if failed else "ok", checks=[asdict(check) for check in checks], notes=notes
        )
    else:
        for validation in validations.values():
            print(validation.title)
            for title, header, rows in check_tables(validation, every):
                print_table(title, header, rows, left=range(len(header)))
            print_notes([*validation.notes, ""])
    if failed:
        common.say(f"{failed} of {len(checks)} checks that should hold do not.")
        raise typer.Exit(1)
