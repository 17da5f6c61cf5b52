"""The open and hybrid cycles against the closed one, and their source's validation against TESPy."""

import warnings

import numpy as np
from peers import cpu_seconds, report, tespy_design_seconds

from otec_mdao import build_problem, load_case
from otec_mdao.validation.sources import run_validation

HOURS = 8760


def year_seconds(overrides):
    problem = build_problem(load_case(None, overrides), num_nodes=HOURS, mode="rating")
    season = np.sin(np.linspace(0, 2 * np.pi, HOURS))
    problem.set_val("site.warm_temperature", 26 + 3 * season, units="degC")
    problem.set_val("site.cold_temperature", 4.5 + 0.3 * season, units="degC")
    seconds = cpu_seconds(problem.run_model, repeats=9)
    assert not problem.get_val("plant.status").any()
    return seconds


def main():
    warnings.simplefilter("ignore")
    closed = year_seconds({})
    for name, overrides in {
        "open cycle": {"plant.cycle": "open"},
        "open cycle, direct contact": {"plant.cycle": "open", "condenser.type": "direct-contact"},
        "hybrid cycle": {"plant.cycle": "hybrid"},
    }.items():
        ratio = year_seconds(overrides) / closed
        report(f"A year of hours, {name}, over the closed cycle's", f"{ratio:.2f}", "at most 3")
    solves = cpu_seconds(lambda: run_validation("eldessouky")) / tespy_design_seconds()
    report("validate eldessouky, in TESPy design solves", f"{solves:.2f}", "under 300")


if __name__ == "__main__":
    main()
