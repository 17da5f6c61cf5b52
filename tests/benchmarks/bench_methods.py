"""SUMT and the coordination methods beside SLSQP, and two validations beside TESPy."""

import resource
import subprocess
import sys

from peers import report, tespy_design_seconds

from otec_mdao import load_case
from otec_mdao.studies.optimize import optimize_design

CASES = {"Exchangers": {"cost.model": "exchangers"}, "Whole plant": {}}


def compare_methods(name, settings):
    best = None
    for method in ("slsqp", "sumt", "model-coordination", "goal-coordination"):
        result = optimize_design(load_case(None, settings | {"optimize.method": method}))
        search = result.details["search"]
        found = result.values[search["objective"]]
        best = best or found
        zones = result.details.get("coordination", {}).get("zones", ())
        counts = "+".join(str(each["evaluations"]) for each in (search, *zones))
        report(f"{name} by {method}, {counts} evaluations", f"{found / best - 1:+.0e}", "0.5%")


def validation_seconds(name):
    """The whole command, start-up included."""
    start = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    command = [sys.executable, "-m", "otec_mdao", "validate", name]
    subprocess.run(command, check=True, capture_output=True)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - start


def main():
    for name, settings in CASES.items():
        compare_methods(name, settings)
    peer = tespy_design_seconds()
    for name in ("sheppard", "deeds"):
        ratio = min(validation_seconds(name) for _ in range(2)) / peer
        report(f"otec validate {name}, in TESPy design solves", f"{ratio:.0f}", "under 300")


if __name__ == "__main__":
    main()
