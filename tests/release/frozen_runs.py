"""The commands whose figures are frozen, and how their figures are read.

`python tests/release/frozen_runs.py`, with commit e3a444b installed, wrote `figures.json.xz`. That
file is never made again.
"""

import contextlib
import io
import json
import lzma
import tempfile
from pathlib import Path

import xarray
from sample_inputs import CYCLES, RISK, TABLES, VARIANTS

from otec_mdao.cli.main import main

FIGURES = Path(__file__).with_name("figures.json.xz")
WHOLE = {"cost.model": "plant", "optimize.objective": "lcoe"}


def runs():
    """By name: the case's keys, the command's arguments, and whether it searches for an optimum."""
    found = {}
    for name, keys in (CYCLES | VARIANTS).items():
        found[f"run {name}"] = (keys, ["run"], False)
        found[f"run {name} whole"] = (keys | WHOLE, ["run"], False)
        found[f"operate {name}"] = (keys | WHOLE, ["operate", "--series", "series.csv"], False)
    for name, keys in CYCLES.items():
        keys = keys | WHOLE
        found[f"optimize {name}"] = (keys, ["optimize"], True)
        found[f"sweep {name}"] = (keys, ["sweep", "site.warm_temperature=25,27 degC"], False)
        found[f"uncertainty {name}"] = (keys | RISK, ["uncertainty"], False)
        found[f"map {name}"] = (keys, ["map", "--sites", "sites.csv"], True)
    found["optimize exchangers"] = ({}, ["optimize"], True)
    found["optimize year"] = (WHOLE, ["optimize", "--series", "series.csv"], True)
    found["compare"] = (WHOLE, ["compare", "--cycles", "closed,open"], True)
    return found


def figures_of(keys, arguments):
    """Each printed value with its units, and the first rows of each column of a study."""
    lines = ["format: 1", *(f"{key}: {value}" for key, value in keys.items())]
    for name, text in (TABLES | {"case.yaml": "\n".join(lines)}).items():
        Path(name).write_text(text, encoding="utf-8")
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
        main([arguments[0], "case.yaml", *arguments[1:], "--json", "--out", "out"])
    printed = json.loads(out.getvalue())
    assert printed["status"] == "ok", printed
    values = printed.get("values", {})
    figures = {name: [[each["value"]], each["units"]] for name, each in values.items()}
    if Path("out/results.nc").exists():
        with xarray.open_dataset("out/results.nc", decode_timedelta=False) as study:
            for name, column in study.data_vars.items():
                if "otec_units" in column.attrs:
                    figures[f"rows of {name}"] = [column.values.ravel()[:4].tolist(), column.units]
    return figures


if __name__ == "__main__":
    frozen = {}
    for name, (keys, arguments, _) in runs().items():
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            frozen[name] = figures_of(keys, arguments)
    FIGURES.write_bytes(lzma.compress(json.dumps(frozen).encode()))
