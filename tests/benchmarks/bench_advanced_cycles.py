"""A year of hours for stages, Kalina and Uehara, against the closed cycle's and against four years."""

import warnings

import numpy as np
from peers import cpu_seconds, report

from otec_mdao import build_problem, load_case

HOURS = 8760
CYCLES = {
    "two stages": {"plant.stages": 2},
    "four stages": {"plant.stages": 4},
    "Kalina": {"plant.cycle": "kalina"},
    "Uehara": {"plant.cycle": "uehara"},
}


def seconds(overrides, years=1, repeats=5):
    problem = build_problem(load_case(None, overrides), num_nodes=HOURS * years, mode="rating")
    season = np.sin(np.linspace(0, 2 * np.pi * years, HOURS * years))
    problem.set_val("site.warm_temperature", 26 + 3 * season, units="degC")
    problem.set_val("site.cold_temperature", 4.5 + 0.3 * season, units="degC")
    taken = cpu_seconds(problem.run_model, repeats)
    assert not problem.get_val("plant.status").any()
    return taken


def main():
    warnings.simplefilter("ignore")
    closed = seconds({}, repeats=9)
    for name, overrides in CYCLES.items():
        year = seconds(overrides)
        ratio, growth = year / closed, seconds(overrides, 4, repeats=1) / year
        report(f"A year of hours, {name}, over the closed cycle's", f"{ratio:.1f}", "at most 20")
        report(f"Four years, {name}, over one", f"{growth:.1f}", "about 4")


if __name__ == "__main__":
    main()
