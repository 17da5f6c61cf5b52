"""How often a calibration's intervals hold the truth, and what fitting a year of hours costs."""

import runpy
import tempfile
from pathlib import Path

import numpy as np
import pandas
from peers import cpu_seconds, report

import otec_mdao as otec
from otec_mdao.search.infeasible import sized_plant
from otec_mdao.studies.calibration.calibration import calibrate_case
from otec_mdao.studies.operation.schedule import rated_plant

EXAMPLE = Path(__file__).parents[2] / "examples" / "calibration"
TRIALS = 200


def coverage(path):
    apart, case = (
        runpy.run_path(str(EXAMPLE / "make_log.py")),
        otec.load_case(EXAMPLE / "plant.yaml"),
    )
    exact, true = apart["exact_log"](), apart["TRUE"]
    inside = dict.fromkeys(true, 0)
    for seed in range(TRIALS):
        apart["with_noise"](exact, seed).to_csv(path, index=False)
        found = calibrate_case(case, path, dict.fromkeys(true), 0.2)
        for each, error in zip(found.parameters, found.fit.errors, strict=True):
            miss = abs(found.changes[each.name] - true[each.name])
            inside[each.name] += miss <= found.fit.coverage * error * each.scale
    for name, count in inside.items():
        report(f"{name} inside its 95% interval", f"{count / TRIALS:.1%}", "90 to 99%")


def year(path):
    """The default plant, fouled and worn, from reading its log to the end of the fit."""
    case, hours, noise = otec.load_case(), np.arange(8760), np.random.default_rng(0)
    sized, hardware = sized_plant(case).scalars(), rated_plant(case)
    sea = {
        "site.warm_temperature": 298.15 + 1.5 * np.sin(hours * 2 * np.pi / 8760),
        "site.cold_temperature": 277.65 + 0.2 * np.sin(hours / 2),
    }
    true = {
        "turbine.efficiency": 0.8,
        "evaporator.fouling_resistance": 1.2e-4,
        "condenser.fouling_resistance": 5e-5,
        "cold_pump.efficiency": 0.7,
    }
    steps = hardware.run(sized | true, sea).values
    log = {"time": pandas.date_range("2025-01-01", periods=8760, freq="h")}
    log |= {f"{name} [K]": values for name, values in sea.items()}
    for name, units, sigma in (
        ("plant.gross_power", "W", 5e4),
        ("plant.net_power", "W", 5e4),
        ("evaporator.saturation_pressure", "Pa", 2e3),
        ("condenser.saturation_pressure", "Pa", 2e3),
    ):
        log[f"{name} [{units}]"] = steps[name] + noise.normal(0, sigma, 8760)
    pandas.DataFrame(log).to_csv(path, index=False)
    solve = cpu_seconds(lambda: hardware.run(sized, sea))
    fit = cpu_seconds(lambda: calibrate_case(case, path, dict.fromkeys(true), 0.2), repeats=3)
    found = calibrate_case(case, path, dict.fromkeys(true), 0.2)
    worst = max(abs(found.changes[name] / value - 1) for name, value in true.items())
    report(
        "four inputs fitted to 8,760 rows, in solves of that year",
        f"{fit / solve:.0f}",
        "at most 60",
    )
    report(
        f"  in {fit:.2f} CPU-seconds and {found.model.solves} trials; the worst is off by",
        f"{worst:.2%}",
        "none",
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        year(Path(folder, "year.csv"))
        coverage(Path(folder, "log.csv"))
