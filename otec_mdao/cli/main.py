"""The `otec` program: its commands, and how each failure ends."""

import gc
import os
import signal
import sqlite3
import sys
from typing import Annotated, NoReturn

import typer

from otec_mdao import __version__
from otec_mdao.cli.common import Terminal
from otec_mdao.core.caller import caller
from otec_mdao.core.errors import InputError, NoPlantError, printable
from otec_mdao.core.registry import load

_COMMANDS = (
    "run",
    "optimize",
    "assess",
    "calibrate",
    "cases",
    "new",
    "compare",
    "fetch",
    "map",
    "operate",
    "properties",
    "reduce",
    "report",
    "seabed",
    "site",
    "sweep",
    "uncertainty",
    "validate",
)
"""Each is a module here, with a function `command`."""


def _show_version(asked: bool) -> None:
    if asked:
        print(f"otec_mdao {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Design an ocean thermal energy plant, from tube to cost of energy.

    Exit status: 0 done, 2 bad input, 3 no such plant.
    """


def make_app() -> typer.Typer:
    """The program with every command."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_options)
    for name in _COMMANDS:
        command = load(f"cli.{name}:command")
        # Without a summary of its own, the list of commands cuts each one short.
        app.command(name, short_help=(command.__doc__ or "").partition("\n")[0])(command)
    return app


def main(arguments: list[str] | None = None) -> None:
    """Run one command, and exit with its status."""
    arguments = sys.argv[1:] if arguments is None else arguments
    # The matrices are tiny: more threads only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Dual numbers are many and short-lived, and each collection walks all the libraries' objects.
    gc.set_threshold(20_000)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    as_json = "--json" in arguments
    command = typer.main.get_command(make_app())
    before = caller.set(Terminal())
    try:
        command.main(arguments, prog_name="otec")
    except SystemExit as stop:
        if stop.code == 128 + signal.SIGINT:
            print(
                _with_notes("Interrupted. No finished result was changed.", stop), file=sys.stderr
            )
        elif isinstance(stop.__context__, BrokenPipeError):
            message = "The output was closed early. Any result is recorded whole."
            _fail(2, "not finished", message, as_json=False)
        _flush()
        raise
    except InputError as error:
        _fail(2, "bad input", _with_notes(str(error), error), as_json)
    except NoPlantError as error:
        _fail(3, "no plant", str(error), as_json)
    except UnicodeEncodeError as error:
        line = error.object[max(error.start - 60, 0) : error.end + 20]
        message = f"a file or folder's name is not {error.encoding} text: {line}. Rename it."
        _fail(2, "bad input", message, as_json)
    except (OSError, sqlite3.OperationalError) as error:
        where = f" ({error.filename})" if isinstance(error, OSError) and error.filename else ""
        _flush()
        message = f"Cannot finish: {getattr(error, 'strerror', None) or error}{where}."
        _fail(2, "not finished", _with_notes(message, error), as_json)
    finally:
        caller.reset(before)


def _with_notes(message: str, error: BaseException | None) -> str:
    """The message, and the notes that were added to the error or its causes on their way up."""
    while error is not None:
        message = " ".join([message.strip(), *getattr(error, "__notes__", ())])
        error = error.__cause__ or error.__context__
    return message


def _flush() -> None:
    """Send what is left of the output; if its reader has gone, do not try again at exit."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _fail(code: int, status: str, message: str, as_json: bool) -> NoReturn:
    print(*map(printable, message.strip().split("\n")), sep="\n", file=sys.stderr)
    if as_json:
        from otec_mdao.report.render.json import print_json

        print_json(status, message=message.strip(), values={})
    _flush()
    sys.exit(code)
