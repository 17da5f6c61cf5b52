"""The closed cycle against TESPy, and the program's start-up against a bare import of OpenMDAO."""

import resource
import subprocess
import sys
import tempfile
from statistics import median

import numpy as np
from peers import TespyCycle, cpu_seconds, report, tespy_design_seconds

import otec_mdao as otec

HOURS = 8760
SEASON = 26 + 2 * np.sin(2 * np.pi * np.arange(HOURS) / HOURS)


def year_problem():
    problem = otec.build_problem(otec.load_case(), num_nodes=HOURS, mode="rating")
    problem.set_val("site.warm_temperature", SEASON, units="degC")
    problem.set_val("site.cold_temperature", 4.5 + 0.3 * np.cos(np.arange(HOURS)), units="degC")
    return problem


def command_seconds(*arguments):
    def once():
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(
                [sys.executable, *arguments], cwd=folder, capture_output=True, check=True
            )
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

    return median(once() for _ in range(5))


def main():
    subprocess.run([sys.executable, __file__, "memory"], check=True)
    bare = command_seconds("-c", "import openmdao.api")
    report(
        "otec optimize, over import openmdao.api",
        f"{command_seconds('-m', 'otec_mdao', 'optimize') / bare:.2f}",
        "at most 4",
    )
    report(
        "otec --help, over import openmdao.api",
        f"{command_seconds('-m', 'otec_mdao', '--help') / bare:.2f}",
        "under 0.5",
    )

    design = otec.build_problem(otec.load_case(), num_nodes=1)
    ours, theirs = cpu_seconds(design.run_model, 21), tespy_design_seconds()
    report(
        f"one design ({ours * 1e3:.1f} ms), times faster than TESPy",
        f"{theirs / ours:.1f}",
        "at least 2",
    )

    peer, hours = TespyCycle(), iter(SEASON[::40] + 273.15)
    peer.design()
    sized = peer.network.save(as_dict=True)
    theirs = HOURS * cpu_seconds(lambda: peer.rate(next(hours), sized), 40)
    ours = cpu_seconds(year_problem().run_model, 9)
    report(
        f"8,760 rating points ({ours * 1e3:.0f} ms), times faster than TESPy",
        f"{theirs / ours:,.0f}",
        "at least 2,000; aim 5,000",
    )


if __name__ == "__main__":
    if sys.argv[1:] == ["memory"]:
        year_problem().run_model()
        report(
            "peak memory of 8,760 rating points, MB",
            f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f}",
            "under 500",
        )
    else:
        main()
