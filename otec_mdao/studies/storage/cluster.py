"""Where a study's chunks run: in this process, on a local Dask cluster, or on the user's own."""

import contextlib
import itertools
import logging
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from numbers import Integral
from pathlib import Path
from typing import Any

from otec_mdao import __version__
from otec_mdao.core.errors import InputError, shorten

Mapper = Callable[[Callable[[Any], Any], Iterable[tuple[int, Any]]], Iterator[tuple[int, Any]]]
"""Applies a function to numbered items, and gives the numbered results as they come."""

MAX_WORKERS = 256
_CONNECT_SECONDS = 3
_WORKER_SECONDS = 20
_ADDRESS = re.compile(r"(?:(?:tcp|tls)://)?(?:[\w.-]+|\[[0-9a-fA-F:]+\]):\d{1,5}/?")


@dataclass(frozen=True)
class Execution:
    """How a study is run. Its results do not depend on this."""

    workers: int | None = None
    scheduler: str | None = None
    resume: bool = False
    cases: int | None = None
    """How many points `cases.sql` lists at most; None for a folder that nobody will see."""

    def __post_init__(self) -> None:
        if self.workers is not None and self.scheduler is not None:
            raise InputError(
                "give --workers for a local cluster or --scheduler for your own, not both."
            )
        if self.workers is not None and self.workers not in range(1, MAX_WORKERS + 1):
            raise InputError(f"--workers is {self.workers!r}; allowed: 1 to {MAX_WORKERS}.")
        if self.cases is not None and not (isinstance(self.cases, Integral) and self.cases >= 0):
            raise InputError(
                f"--cases is {shorten(repr(self.cases))}; allowed: a whole number from 0."
            )
        if self.scheduler is not None and not _ADDRESS.fullmatch(str(self.scheduler)):
            raise InputError(
                f"--scheduler takes an address such as tcp://127.0.0.1:8786, not '{shorten(self.scheduler)}'."
            )


@contextlib.contextmanager
def open_mapper(execution: Execution, scratch: Path) -> Iterator[Mapper]:
    """The workers, for as long as the study needs them. A local cluster keeps its files in `scratch`."""
    if execution.workers is None and execution.scheduler is None:
        yield lambda work, items: ((index, work(item)) for index, item in items)
        return
    import dask
    import distributed

    # Workers read their settings from the environment as they start.
    os.environ["DASK_LOGGING__DISTRIBUTED"] = "critical"
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    settings = {
        "temporary-directory": str(scratch),
        "distributed.admin.large-graph-warning-threshold": "1GB",
        "distributed.worker.profile.enabled": False,
        # Dask's default makes the allocator return every array to the system, which slows NumPy.
        "distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": 2**29,
        "distributed.nanny.pre-spawn-environ.MALLOC_MMAP_THRESHOLD_": 2**25,
    }
    with contextlib.ExitStack() as stack:
        stack.enter_context(dask.config.set(settings))
        if execution.scheduler is None:
            stack.enter_context(_script_hidden())
            cluster = distributed.LocalCluster(
                n_workers=execution.workers,
                threads_per_worker=1,
                host="127.0.0.1",
                dashboard_address=None,
                worker_dashboard_address="127.0.0.1:0",
                scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
                memory_limit=None,
                silence_logs=logging.CRITICAL,
            )
            client = stack.enter_context(
                distributed.Client(stack.enter_context(cluster), set_as_default=False)
            )
        else:
            client = stack.enter_context(_join(execution.scheduler))
        yield partial(_map, client)


@contextlib.contextmanager
def _script_hidden() -> Iterator[None]:
    """Keep new workers from running the user's script again, as Python would have them do."""
    script = vars(sys.modules["__main__"])
    hidden: dict[str, Any] = {
        name: script.pop(name) for name in ("__file__", "__spec__") if name in script
    }
    script["__spec__"] = None
    try:
        yield
    finally:
        script.update(hidden)


def _join(address: str) -> Any:
    import distributed

    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, RuntimeError, TypeError, ValueError):
        raise InputError(
            f"no Dask scheduler answers at {address}. Start one with `dask scheduler`, or use --workers."
        ) from None
    try:
        client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        # A lambda travels whole, so a worker without the package fails plainly, in the import.
        found = client.run(lambda: __import__("otec_mdao").__version__)
        releases = set(found.values())
    except (ImportError, TimeoutError):
        releases = set()
    if releases != {__version__}:
        client.close()
        raise InputError(
            f"the scheduler at {address} needs workers, each with otec_mdao {__version__} installed."
        )
    return client


def _map(
    client: Any, work: Callable[[Any], Any], items: Iterable[tuple[int, Any]]
) -> Iterator[tuple[int, Any]]:
    """Keep every worker busy, with few chunks in flight so that memory stays level."""
    import distributed

    waiting = iter(items)
    numbers: dict[str, int] = {}
    running = distributed.as_completed(loop=client.loop)

    def fill() -> None:
        room = 2 * max(sum(client.nthreads().values()), 1) - len(numbers)
        for index, item in itertools.islice(waiting, max(room, 0)):
            future = client.submit(work, item, pure=False)
            numbers[future.key] = index
            running.add(future)

    fill()
    for future in running:
        try:
            result = future.result()
        except (distributed.KilledWorker, distributed.client.FutureCancelledError) as error:
            raise OSError(f"the cluster lost a chunk ({shorten(error, 120)})") from None
        index = numbers.pop(future.key)
        future.release()
        fill()
        yield index, result
