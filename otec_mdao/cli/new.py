"""`otec new`."""

from pathlib import Path
from typing import Annotated

import typer

import otec_mdao as otec
from otec_mdao.cli import common
from otec_mdao.core.errors import InputError, shorten, suggest


def command(
    name: Annotated[
        str, typer.Argument(help="A built-in case; `otec cases` lists them.")
    ] = "default",
    settings: common.SetOption = None,
    out: Annotated[
        Path | None,
        typer.Option("--out", metavar="PATH", help="A .yaml file, or a folder for NAME.yaml."),
    ] = None,
) -> None:
    """Write a built-in case out as NAME.yaml, commented, to edit."""
    from otec_mdao.case.builtin import builtin_cases, case_title

    cases = builtin_cases()
    if name.lower() not in cases:
        raise InputError(f"no built-in case is called '{shorten(name)}'. {suggest(name, cases)}")
    source = cases[name.lower()]
    case = otec.load_case(source, common.parse_settings(settings))
    from otec_mdao.case.write import case_text

    path = out if out and out.suffix.lower() in (".yaml", ".yml") else (out or Path()) / source.name
    text = case_text(case, case_title(source))
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        path.touch(exist_ok=False)
    except FileExistsError:
        raise InputError(
            f"{path} exists, and is never overwritten. Name another file with --out."
        ) from None
    try:
        path.write_text(text, encoding="utf-8")
    except BaseException:
        # Half a case would still open, with defaults for the rest.
        path.unlink()
        raise
    common.say(f"Wrote {path}. Edit it, then: otec optimize {path}")
