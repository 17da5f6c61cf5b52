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

from otec_mdao.cli.main import main

FIGURES = Path(__file__).with_name("figures.json.xz")
CYCLES = {
    "closed": {},
    "closed-2": {"plant.stages": 2},
    "open": {"plant.cycle": "open"},
    "hybrid": {"plant.cycle": "hybrid"},
    "kalina": {"plant.cycle": "kalina"},
    "uehara": {"plant.cycle": "uehara"},
}
VARIANTS = {
    "closed-4": {"plant.stages": 4, "evaporator.type": "fixed", "condenser.type": "plate"},
    "hybrid-2": {"plant.cycle": "hybrid", "plant.stages": 2},
    "open-direct": {"plant.cycle": "open", "condenser.type": "direct-contact"},
    "kalina-plate": {
        "plant.cycle": "kalina",
        "evaporator.type": "plate",
        "condenser.type": "fixed",
    },
    "plate": {"evaporator.type": "plate", "condenser.type": "plate", "plant.fluid": "R32"},
    "pool": {"evaporator.type": "pool", "evaporator.bundle_height": "1 m", "cost.siting": "shore"},
    "honeycomb": {"evaporator.type": "honeycomb", "condenser.type": "honeycomb"},
    "boiler": {"evaporator.type": "direct-contact", "plant.fluid": "R113"},
    "kona": {"site.profile": "kona", "evaporator.material": "aluminium"},
}
WHOLE = {"cost.model": "plant", "optimize.objective": "lcoe"}
RISK = {
    "uncertainty.samples": 1,
    "uncertainty.inputs.site.warm_temperature.normal": "[26 degC, 0.5 K]",
    "uncertainty.inputs.generator.efficiency.uniform": "[0.93, 0.96]",
}
TABLES = {
    "series.csv": "time,warm_temperature [degC],cold_temperature [degC]\n"
    "2024-01-01,24.5,4.4\n2024-04-01,25.8,4.5\n2024-07-01,27.9,4.6\n2024-10-01,26.1,4.5\n",
    "sites.csv": "warm_temperature [degC],cold_temperature [degC]\n25,5\n28,4\n",
}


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
