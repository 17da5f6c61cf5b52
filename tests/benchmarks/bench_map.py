"""Maps against otex's grid search and our own SLSQP; their growth, and their workers."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
from peers import cpu_seconds, report

import otec_mdao as otec

PLANT = {"cost.model": "plant"}
LEVITUS = "/usr/share/ferret-vis/data/levitus_climatology.cdf"


def sites(count):
    random = np.random.default_rng(0)
    return random.uniform([24, 3.5, 2], [30, 6.5, 45], (count, 3)).round(3)


def map_command(sites, out, *options):
    program = [sys.executable, "-m", "otec_mdao", "map"]
    return [*program, "--sites", sites, "--set", "cost.model=plant", "--out", out, *options]


def run_map(folder, count, *options):
    """The whole command's CPU seconds, elapsed seconds and peak MB; its results.csv is kept."""
    table, out = folder / f"{count}.csv", folder / f"{count}{''.join(options)}"
    header = "warm_temperature [degC],cold_temperature [degC],distance_to_shore [km]"
    np.savetxt(table, sites(count), "%g", ",", header=header, comments="")
    command = map_command(table, out, *options)
    start = time.monotonic()
    _, status, usage = os.wait4(
        subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).pid, 0
    )
    elapsed = time.monotonic() - start
    assert status == 0
    (out / "results.nc").unlink()
    return usage.ru_utime + usage.ru_stime, elapsed, usage.ru_maxrss / 1e3, out / "results.csv"


def world_seconds(folder, workers):
    """The elapsed time of the world map, whose depth search makes it far more work for each row."""
    command = map_command(LEVITUS, folder / f"world{workers}", "--workers", workers)
    start = time.monotonic()
    subprocess.run(command, capture_output=True, check=True)
    return time.monotonic() - start


def compare_workers_on_the_world():
    with tempfile.TemporaryDirectory() as name:
        one, two = (world_seconds(Path(name), workers) for workers in "12")
    report(
        f"the world: two workers ({two:.0f} s), times faster than one",
        f"{one / two:.2f}",
        "1.6; aim 1.9",
    )


def otex_seconds_per_site(count=2000):
    from otex.config import parameters_and_constants
    from otex.plant.off_design_analysis import on_design_analysis

    warm, cold, distance = sites(count).T
    inputs = parameters_and_constants(p_gross=-14000)
    inputs["eff_trans"], inputs["dist_shore"] = np.full(count, 0.978), distance
    return cpu_seconds(lambda: on_design_analysis(warm, cold, inputs), 1) / count


def slsqp_optima(chosen):
    """Each site's best WPD, and the mean CPU time of its search, with set-up excluded."""
    best, seconds = [], 0.0
    for warm, cold, distance in chosen:
        site = {
            "site.warm_temperature": f"{warm} degC",
            "site.cold_temperature": f"{cold} degC",
            "cost.cable_length": f"{distance} km",
        }
        problem = otec.build_problem(otec.load_case(None, PLANT | site))
        problem.final_setup()
        start = time.process_time()
        assert problem.run_driver().success
        seconds += time.process_time() - start
        best.append(problem.get_val("cost.wpd").item())
    return np.array(best), seconds / len(chosen)


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cpu, _, memory, table = run_map(folder, 100_000)
        large_cpu, _, large_memory, large_table = run_map(folder, 1_000_000)
        _, one, _, first = run_map(folder, 1_000_000, "--workers", "1")
        _, two, _, second = run_map(folder, 1_000_000, "--workers", "2")
        identical = large_table.read_bytes() == first.read_bytes() == second.read_bytes()
        import pandas

        ours = pandas.read_csv(table)["cost.wpd [W/USD]"].to_numpy()[::500]
    per_site = cpu / 100_000
    best, slsqp = slsqp_optima(sites(100_000)[::500])
    report(
        f"100,000 sites ({cpu:.1f} s), times faster than otex's grid",
        f"{otex_seconds_per_site() / per_site:.1f}",
        "10; aim 40",
    )
    report(
        "the same, times faster than SLSQP site by site",
        f"{slsqp / per_site:,.0f}",
        "1,000; aim 5,000",
    )
    report(
        "worst gap to SLSQP's optimum on 200 sites", f"{np.abs(ours / best - 1).max():.0e}", "1e-5"
    )
    report(
        f"a million sites ({large_cpu:.0f} s), CPU over 100,000",
        f"{large_cpu / cpu:.1f}",
        "at most 11",
    )
    report(
        "peak MB of a million sites, and of 100,000",
        f"{large_memory:.0f}, {memory:.0f}",
        "under 2,000; aim the same",
    )
    report(
        f"a million sites: two workers ({two:.0f} s), times faster than one",
        f"{one / two:.2f}",
        "1.6; aim 1.9",
    )
    report(
        "results.csv with no, one and two workers",
        "identical" if identical else "DIFFERENT",
        "1e-6; aim identical",
    )
    compare_workers_on_the_world()


if __name__ == "__main__":
    main()
