"""Where a study's chunks run: in this process, on a local Dask cluster, or on the user's own."""

import asyncio
import concurrent.futures
import contextlib
import itertools
import logging
import os
import pkgutil
import platform
import re
import sys
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from numbers import Integral
from pathlib import Path
from typing import Any

from otec_mdao import __version__
from otec_mdao.core.caller import caller, option
from otec_mdao.core.errors import InputError, shorten

Mapper = Callable[[Callable[[Any], Any], Iterable[tuple[int, Any]]], Iterator[tuple[int, Any]]]
"""Applies a function to numbered items, and gives the numbered results as they come."""

MAX_WORKERS = 256
_CONNECT_SECONDS = 3
_WORKER_SECONDS = 20
_REPLACEMENT_SECONDS = 300
"""How long a study waits once it has no worker: a batch queue may be starting more."""
_POLL_SECONDS = 2.0
_PYTHON = ".".join(platform.python_version_tuple()[:2])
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
                f"give {option('workers')} for a local cluster "
                f"or {option('scheduler')} for your own, not both."
            )
        if self.workers is not None and self.workers not in range(1, MAX_WORKERS + 1):
            raise InputError(
                f"{option('workers')} is {self.workers!r}; allowed: 1 to {MAX_WORKERS}."
            )
        if self.cases is not None and not (isinstance(self.cases, Integral) and self.cases >= 0):
            raise InputError(
                f"{option('cases')} is {shorten(repr(self.cases))}; allowed: a whole number from 0."
            )
        if self.scheduler is not None and not _ADDRESS.fullmatch(str(self.scheduler)):
            raise InputError(
                f"{option('scheduler')} takes an address such as tcp://127.0.0.1:8786, "
                f"not '{shorten(self.scheduler)}'."
            )


@contextlib.contextmanager
def open_mapper(execution: Execution, scratch: Path) -> Iterator[Mapper]:
    """The workers, for as long as the study needs them. A local cluster keeps its files in `scratch`."""
    if execution.workers is None and execution.scheduler is None:
        yield lambda work, items: ((index, work(item)) for index, item in items)
        return
    with _settings_kept(), _cluster(execution, scratch) as client:
        yield partial(_map, client)


@contextlib.contextmanager
def _settings_kept() -> Iterator[None]:
    """Dask sets variables in the environment, and configures logging even as it is imported."""

    def loggers() -> list[logging.Logger]:
        named = logging.root.manager.loggerDict.values()
        return [logging.root, *(each for each in named if isinstance(each, logging.Logger))]

    environment = dict(os.environ)
    before = {each: (each.level, list(each.handlers), each.propagate) for each in loggers()}
    try:
        yield
    finally:
        for name in os.environ.keys() - environment.keys():
            del os.environ[name]
        os.environ.update(environment)
        for each in loggers():
            silent: list[logging.Handler] = [
                x for x in each.handlers if isinstance(x, logging.NullHandler)
            ]
            level, each.handlers, each.propagate = before.get(each, (logging.NOTSET, silent, True))
            each.setLevel(level)


@contextlib.contextmanager
def _cluster(execution: Execution, scratch: Path) -> Iterator[Any]:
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
        yield client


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
        with warnings.catch_warnings():
            # The versions that matter are checked below.
            warnings.simplefilter("ignore", distributed.versions.VersionMismatchWarning)
            client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, RuntimeError, TypeError, ValueError):
        raise InputError(
            f"no Dask scheduler answers at {address}. Start one with `dask scheduler`, "
            f"or use {option('workers')}."
        ) from None
    try:
        client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        # The standard library's functions travel by name, so any Python can answer.
        pythons = {
            ".".join(each[:2]) for each in client.run(platform.python_version_tuple).values()
        }
        releases = set(client.run(pkgutil.resolve_name, "otec_mdao:__version__").values())
    except (ImportError, OSError):
        pythons, releases = set(), set()
    if releases != {__version__} or pythons != {_PYTHON}:
        client.close()
        found = "".join(
            f" Its workers have {name} {shorten(', '.join(sorted(versions)))}."
            for name, versions, ours in (
                ("Python", pythons, _PYTHON),
                ("otec_mdao", releases, __version__),
            )
            if versions - {ours}
        )
        raise InputError(
            f"the scheduler at {address} needs workers, each with Python {_PYTHON} and otec_mdao "
            f"{__version__} installed.{found}"
        )
    return client


def _map(
    client: Any, work: Callable[[Any], Any], items: Iterable[tuple[int, Any]]
) -> Iterator[tuple[int, Any]]:
    """Keep every worker busy, with few chunks in flight so that memory stays level."""
    waiting, address = iter(items), client.scheduler.address
    running: dict[Any, int] = {}
    deserted: float | None = None
    while True:
        with _scheduler_needed(client, address):
            threads = sum(client.nthreads().values())
        for index, item in itertools.islice(waiting, max(2 * max(threads, 1) - len(running), 0)):
            with _scheduler_needed(client, address):
                fetching = _fetch(client.submit(work, item, pure=False))
                running[asyncio.run_coroutine_threadsafe(fetching, client.loop.asyncio_loop)] = (
                    index
                )
        if not running:
            return
        if not threads and deserted is None:
            caller.get().say(
                f"No worker is left; waiting {_REPLACEMENT_SECONDS} s for one to join."
            )
        deserted = None if threads else deserted or time.monotonic()
        if deserted and time.monotonic() - deserted > _REPLACEMENT_SECONDS:
            raise ConnectionError(
                f"every worker of {address} was lost, and none joined in {_REPLACEMENT_SECONDS} s"
            )
        for done in concurrent.futures.wait(running, _POLL_SECONDS, "FIRST_COMPLETED").done:
            with _scheduler_needed(client, address):
                result = done.result()
            yield running.pop(done), result


async def _fetch(future: Any) -> Any:
    """Waiting here, on Dask's own loop, never blocks the study: a result can be lost with its worker."""
    try:
        return await future.client.gather(future, asynchronous=True)
    finally:
        future.release()


@contextlib.contextmanager
def _scheduler_needed(client: Any, address: str) -> Iterator[None]:
    """Turn the many ways in which Dask reports a lost scheduler or chunk into one error."""
    import distributed

    try:
        yield
    except Exception as error:
        is_cut = isinstance(error, distributed.comm.CommClosedError)
        if is_cut or client.status != "running":
            raise ConnectionError(f"the scheduler at {address} was lost") from None
        if isinstance(error, distributed.KilledWorker | concurrent.futures.CancelledError):
            raise ConnectionError(f"the cluster lost a chunk ({shorten(error, 120)})") from None
        raise
