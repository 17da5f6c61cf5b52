"""The depth found against a fine scan, and the cost of the atlas: one design, and its whole map."""

import csv
import os
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
import pandas
from bench_map import otex_seconds_per_site
from peers import report

import otec_mdao as otec
from otec_mdao.ocean.atlas import geography
from otec_mdao.search.sea import ProfileSea
from otec_mdao.studies.design.points import optimize_points

DATA = Path(os.environ.get("OTEC_REFERENCE_DATA", Path(__file__).parents[3] / "shared")) / "ocean"
PLANT = {"cost.model": "plant", "optimize.objective": "lcoe"}
PICKS = {"whp_i06s_agulhas_hy1.csv": {"site.station": 4}}
DEPTH = "site.cold_depth"


def deep_casts():
    for folder in (DATA, DATA / "more"):
        with (folder / "manifest.csv").open(encoding="utf-8") as file:
            for name, row in {row["file"]: row for row in csv.DictReader(file)}.items():
                if row["expect"] == "ok" and not name.startswith("grid"):
                    yield {"site.profile": str(folder / name)} | PICKS.get(name, {})


def depth():
    """Each cast's optimum over the best of a scan in steps of 2 m, both in its mean sea."""
    gaps = []
    for keys in deep_casts():
        case = otec.load_case(None, PLANT | keys | {"site.series": "mean"})
        with warnings.catch_warnings(action="ignore"):
            found = otec.optimize(case).get_val("cost.lcoe", units="USD/(kW*h)")
        low, high = case.site.depth_bounds
        depths = np.r_[np.arange(max(low, 500), high, 2.0), high]
        scan = optimize_points(
            case, ProfileSea(case).water(depths, depths) | {DEPTH: depths}, len(depths)
        )
        gaps.append(found / scan.values["cost.lcoe"][scan.good].min() - 1)
    report(f"LCOE over a fine scan's, worst of {len(gaps)} casts", f"{max(gaps):+.4%}", "0.1%")


def command(*arguments):
    """The whole command's CPU seconds and peak MB."""
    settings = [f"--set={key}={value}" for key, value in PLANT.items()]
    program = [sys.executable, "-m", "otec_mdao", *map(str, arguments), *settings]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    _, status, usage = os.wait4(subprocess.Popen(program, **quiet).pid, 0)
    assert status == 0
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1e3


def design():
    cast = f"--set=site.profile={DATA / 'whp_p16_tahiti_ct1.csv'}"
    with tempfile.TemporaryDirectory() as folder:
        atlas, file = (
            min(command("optimize", option, "--out", f"{folder}/{name}{run}")[0] for run in "12")
            for name, option in (("atlas", "--at=-17.51,-150.48"), ("cast", cast))
        )
    report("a design from coordinates, over one from a cast", f"{atlas / file:.2f}", "1.5")


def whole_map():
    for basis in ("engineered", "ideal"):
        with tempfile.TemporaryDirectory() as folder:
            cpu, memory = command("map", f"--set=plant.basis={basis}", "--out", f"{folder}/map")
            rows = pandas.read_csv(f"{folder}/map/results.csv", low_memory=False)
        plants = rows[rows.status == "ok"]
        position = [plants.iloc[:, axis].to_numpy() for axis in (0, 1)]
        buried = plants[f"{DEPTH} [m]"] > geography.seabed_depth(*position)
        report(
            f"the atlas, {basis}: {len(plants):,} plants in {len(rows):,} cells ({cpu:.0f} s), CPU "
            "for each plant over otex's for a site",
            f"{cpu / len(plants) / otex_seconds_per_site():.2f}",
            "1; aim 0.33",
        )
        report("its peak MB", f"{memory:.0f}", "under 2,000")
        wrong = f"{geography.is_land(*position).sum()}, {buried.sum()}"
        report("its plants on land, and intakes under the seabed", wrong, "0, 0")


if __name__ == "__main__":
    for part in sys.argv[1:] or ("depth", "design", "whole_map"):
        globals()[part]()
