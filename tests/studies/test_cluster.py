"""A user's own cluster that fails, on a scheduler and a worker in this process."""

import time
from pathlib import Path

import dask
import distributed
import pytest

from otec_mdao.core.errors import InputError
from otec_mdao.studies import cluster


@pytest.fixture
def own(monkeypatch):
    monkeypatch.setattr(cluster, "_REPLACEMENT_SECONDS", 0.2)
    monkeypatch.setattr(cluster, "_POLL_SECONDS", 0.1)
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 2)
    with (
        dask.config.set({"distributed.comm.timeouts.connect": "1s"}),
        distributed.LocalCluster(
            n_workers=1,
            threads_per_worker=1,
            processes=False,
            protocol="tcp",
            host="127.0.0.1",
            dashboard_address=None,
            worker_dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            local_directory=str(Path.cwd()),
        ) as running,
    ):
        yield running


def study(own, after_first=None):
    with cluster.open_mapper(
        cluster.Execution(scheduler=own.scheduler_address), Path.cwd()
    ) as mapper:
        for index, _ in mapper(time.sleep, enumerate([0.01] * 50)):
            if not index:
                after_first()


def test_workers_with_another_python_are_refused_by_name(own, monkeypatch):
    theirs = cluster._PYTHON
    monkeypatch.setattr(cluster, "_PYTHON", "3.99")
    with pytest.raises(InputError, match=rf"Python 3\.99 .* Its workers have Python {theirs}"):
        study(own)


def test_a_study_with_no_worker_left_stops_and_says_so(own):
    with pytest.raises(ConnectionError, match="every worker"):
        study(own, lambda: own.scale(0))


@pytest.mark.slow
def test_a_lost_scheduler_is_one_error(own):
    with pytest.raises(ConnectionError, match="was lost"):
        study(own, lambda: own.sync(own.scheduler.close))
