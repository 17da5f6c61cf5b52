"""`otec assess island` against a bare `import openmdao.api`, in CPU time. The limit is 15 times."""

import os
import resource
import subprocess
import sys
import tempfile

# With bytecode cached, as a user has it.
ONE_THREAD = os.environ | {"OPENBLAS_NUM_THREADS": "1", "PYTHONDONTWRITEBYTECODE": ""}


def cpu_seconds(*arguments):
    def spent():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    with tempfile.TemporaryDirectory() as folder:
        before = spent()
        command = [sys.executable, *arguments]
        subprocess.run(command, cwd=folder, env=ONE_THREAD, check=True, capture_output=True)
        return spent() - before


if __name__ == "__main__":
    bare = min(cpu_seconds("-c", "import openmdao.api") for _ in range(3))
    assess = min(cpu_seconds("-m", "otec_mdao", "assess", "island") for _ in range(2))
    print(
        f"import openmdao.api {bare:.2f} s; otec assess island {assess:.2f} s: {assess / bare:.1f} times"
    )
