"""The result's own table in `cases.sql`, written and read as JSON, so nothing is unpickled."""

import contextlib
import json
import os
import sqlite3
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from otec_mdao import __version__
from otec_mdao.core.currency import Currency
from otec_mdao.core.errors import InputError, shorten
from otec_mdao.core.paths import database_uri
from otec_mdao.core.variable import Variable

FORMAT = 1
_PLAIN = ("command", "case_name", "values", "choices", "headlines", "notes", "warnings", "details")
FIELDS = (*_PLAIN, "variables")
"""Those of a result that its record holds."""


def write_record(database: Path, fields: Mapping[str, Any]) -> None:
    """Put a result's `FIELDS` in a case database, or in a new one."""
    record, variables = dict(fields), fields["variables"]
    record["variables"] = {
        name: {
            "units": each.units,
            "desc": each.desc,
            "difference": each.difference,
            "shown": each.shown,
        }
        for name, each in variables.items()
    }
    if money := {name: x.currency for name, x in variables.items() if x.currency}:
        record["currencies"] = {name: [each.code, each.rate] for name, each in money.items()}
    with contextlib.closing(sqlite3.connect(database)) as connection, connection:
        connection.execute("DROP TABLE IF EXISTS otec_result")
        connection.execute("CREATE TABLE otec_result (format INTEGER, release TEXT, record TEXT)")
        connection.execute(
            "INSERT INTO otec_result VALUES (?, ?, ?)", (FORMAT, __version__, json.dumps(record))
        )


def read_record(path: str | os.PathLike[str]) -> dict[str, Any]:
    """The `FIELDS` of the result in a folder, or in its `cases.sql`. This runs no code from it."""
    path = os.path.expanduser(path)
    database = Path(path, "cases.sql") if os.path.isdir(path) else Path(path)
    if not database.is_file():
        raise InputError(f"{database} does not exist. Give the folder that a run wrote.")
    try:
        uri = f"{database_uri(database.resolve())}?mode=ro&immutable=1"
        with contextlib.closing(sqlite3.connect(uri, uri=True)) as connection:
            # A view of this name could compute for ever; only a table is ours.
            kind = connection.execute(
                "SELECT type FROM sqlite_master WHERE name = 'otec_result'"
            ).fetchone()
            if kind != ("table",):
                raise ValueError("it has no result")
            version, release, text = connection.execute(
                "SELECT format, release, record FROM otec_result"
            ).fetchone()
        if version <= FORMAT:
            record = json.loads(text)
            money = {name: Currency(*x) for name, x in record.get("currencies", {}).items()}
            variables = {
                name: Variable(**each, currency=money.get(name))
                for name, each in record["variables"].items()
            }
            return {name: record[name] for name in _PLAIN} | {"variables": variables}
    except (
        sqlite3.Error,
        AttributeError,
        KeyError,
        RecursionError,
        TypeError,
        ValueError,
    ) as error:
        raise InputError(f"{database} is not a whole otec result: {shorten(error)}.") from None
    raise InputError(
        f"{database} has result format {shorten(version)}, from otec_mdao {shorten(release)}; "
        f"this release reads up to format {FORMAT}. Upgrade otec_mdao."
    )
