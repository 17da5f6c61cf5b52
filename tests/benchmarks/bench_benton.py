"""The whole of `otec validate benton`, start-up included, against TESPy's design solve."""

import resource
import subprocess
import sys
from statistics import median

from peers import report, tespy_design_seconds


def command_seconds():
    def used():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    start = used()
    command = [sys.executable, "-m", "otec_mdao", "validate", "benton"]
    subprocess.run(command, check=True, capture_output=True)
    return used() - start


def main():
    ours, peer = median(command_seconds() for _ in range(3)), tespy_design_seconds()
    what = f"otec validate benton ({ours:.1f} s), in TESPy design solves ({1e3 * peer:.0f} ms)"
    report(what, f"{ours / peer:.0f}", "under 400")


if __name__ == "__main__":
    main()
