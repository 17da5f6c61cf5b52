"""The options that commands share, and how they end."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from otec_mdao.core.caller import Caller
from otec_mdao.core.errors import InputError, printable, shorten

if TYPE_CHECKING:
    from otec_mdao.results.result import Result

_SECONDS_BETWEEN_LINES = 0.25


class Units(StrEnum):
    """The units of what is printed."""

    si = "si"
    us = "us"


CaseArgument = Annotated[
    str | None,
    typer.Argument(
        metavar="[CASE]",
        help="A case file or a built-in case; without it, the default.",
        show_default=False,
    ),
]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a key of the case. Repeatable."),
]
AtOption = Annotated[
    str | None,
    typer.Option(
        "--at",
        metavar="LAT,LON",
        help="The plant's position; in the atlas, unless the case has a profile.",
    ),
]
JsonOption = Annotated[
    bool, typer.Option("--json", help="Print one JSON object instead of tables.")
]
OutOption = Annotated[
    Path | None,
    typer.Option("--out", metavar="DIR", help="Folder for the results; by default a new one."),
]
UnitsOption = Annotated[
    Units, typer.Option("--units", case_sensitive=False, help="Units of the output.")
]
WorkersOption = Annotated[
    int | None,
    typer.Option("--workers", metavar="N", help="Run on a local Dask cluster of N processes."),
]
SchedulerOption = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run on your own Dask cluster.")
]
CasesOption = Annotated[
    int, typer.Option("--cases", metavar="N", help="List the first N points in cases.sql.")
]
ResumeOption = Annotated[
    bool, typer.Option("--resume", help="Finish the interrupted study in --out.")
]


def parse_settings(settings: list[str] | None) -> dict[str, str]:
    """The `--set` options as overrides."""
    overrides: dict[str, str] = {}
    for setting in settings or ():
        key, equals, value = (each.strip() for each in setting.partition("="))
        if not equals or not key:
            raise InputError(
                f"--set takes KEY=VALUE, as in --set \"plant.rated_power=5 MW\", not '{shorten(setting)}'."
            )
        if key in overrides:
            raise InputError(f"--set: {shorten(key)} is repeated.")
        overrides[key] = value
    return overrides


def say(message: str) -> None:
    """Print a message, a warning or progress."""
    print(printable(message), file=sys.stderr, flush=True)


def warn(warnings: Iterable[str]) -> None:
    """Give warnings, after whatever has been printed."""
    sys.stdout.flush()
    for warning in warnings:
        say(f"Warning: {warning}")


class Terminal(Caller):
    """Shows a study's progress on the standard error."""

    is_terminal = True
    _due = 0.0

    def say(self, message: str) -> None:
        say(message)

    def trial(self, objective: str, count: int, value: float | None) -> None:
        if time.monotonic() >= self._due:
            # Lines come ever more slowly, so that a long search does not flood a log.
            self._due = time.monotonic() + _SECONDS_BETWEEN_LINES * (1 + count / 50)
            trial = "no plant" if value is None else f"{objective} = {value:.6g}"
            say(f"Optimising: evaluation {count}, {trial}")

    @contextmanager
    def chunks(self, what: str) -> Iterator[Callable[[int, int], None]]:
        """A bar on a terminal, and a few lines in a log."""
        if sys.stderr.isatty():
            from rich.console import Console
            from rich.progress import Progress

            with Progress(console=Console(stderr=True), transient=True) as bar:
                task = bar.add_task(what, total=None)
                yield lambda done, total: bar.update(task, completed=done, total=total)
            return
        shown = -1

        def line(done: int, total: int) -> None:
            nonlocal shown
            tenths = 10 * done // total if total else 10
            if tenths > shown:
                shown = tenths
                say(f"{what}: {done} of {total} chunks")

        yield line


def keywords(settings: list[str] | None, out: Path | None, units: Units) -> dict[str, Any]:
    """The options that every study has, as its function's keywords."""
    return {"overrides": parse_settings(settings), "out": out or True, "units": units.value}


def show(result: "Result", as_json: bool, units: Units) -> None:
    """Print a result, its warnings, and where it is recorded."""
    from otec_mdao.report.answer import answer_sentences
    from otec_mdao.report.render.json import print_json, result_json
    from otec_mdao.report.render.terminal import print_result

    if as_json:
        print_json(**result_json(result, units), folder=str(result.folder))
    else:
        print_result(result, units, answer_sentences(result, units))
    finish(result)


def finish(result: "Result") -> None:
    """After the output, give the warnings and say where the result is recorded."""
    warn(result.warnings)
    say(f"Recorded in {result.folder}")
