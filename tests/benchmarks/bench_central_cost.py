"""The central cost against the low prices: whole commands, in turn, as medians of five runs."""

import tempfile
from pathlib import Path
from statistics import median

import numpy as np
from bench_assess import cpu_seconds
from bench_map import sites
from peers import report


def ratio(*command):
    times = {"central": [], "low": []}
    for _ in range(5):
        for prices, found in times.items():
            found.append(cpu_seconds("-m", "otec_mdao", *command, f"--set=cost.prices={prices}"))
    central, low = map(median, times.values())
    return f"{central:.1f} s / {low:.1f} s = {central / low:.2f}"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "sites.csv")
        header = "warm_temperature [degC],cold_temperature [degC],distance_to_shore [km]"
        np.savetxt(table, sites(20_000), "%g", ",", header=header, comments="")
        cpu_seconds("-m", "otec_mdao", "optimize")  # so that the bytecode is cached
        for what, command in {
            "otec run": ["run"],
            "otec optimize": ["optimize"],
            "a map of 20,000 sites": ["map", "--sites", table],
            "a map of 2,000 cells of the atlas": ["map", "--box", "5.5,9.5,120.5,125.5"],
        }.items():
            report(what, ratio(*command), "1.25")
