"""On a scheduler and workers of the tests' own, on the loopback address."""

import threading

import pytest

from rapcore import InputError
from rapcore.studies import cluster, plan_study, run_study
from tests.rapcore.studies.test_studies import BUDGETED, records

distributed = pytest.importorskip("distributed")


def local_cluster(workers, processes=False):
    loopback = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    return distributed.LocalCluster(
        n_workers=workers, processes=processes, threads_per_worker=2, scheduler_kwargs={"dashboard": False}, **loopback
    )


def test_a_cluster_gives_the_same_results():
    study = plan_study(BUDGETED, sweeps={"mutation": [0.2, 0.4]}, runs=2)
    here = run_study(study)
    with local_cluster(1, processes=True) as local, cluster.cluster_executor(local.scheduler_address) as executor:
        there = run_study(study, executor)
    assert [records(there, sheet) for sheet in range(3)] == [records(here, sheet) for sheet in range(3)]


def test_a_scheduler_that_stops_leaves_the_finished_runs(monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_WITHIN", 2)
    with local_cluster(1) as local, cluster.cluster_executor(local.scheduler_address) as executor:
        study = plan_study(BUDGETED, ["iega"], runs=5000, proof_effort=0)
        findings = run_study(study, executor, lambda done, _: done >= 3 and local.close())
    assert findings.stopped and 3 <= findings.runs < 5000 and "stopped answering" in findings.failure


def test_a_scheduler_without_workers_says_so():
    told, said = threading.Event(), []
    with (
        local_cluster(0) as local,
        cluster.cluster_executor(local.scheduler_address, lambda text: (said.append(text), told.set())) as executor,
    ):
        assert run_study(plan_study(BUDGETED, runs=1), executor, cancel=told).runs == 0
    assert len(said) == 1 and "has no workers" in said[0]


def test_a_worker_of_another_version_is_refused(monkeypatch):
    monkeypatch.setattr(cluster, "exact_version", lambda: "9.9")
    with (
        local_cluster(1) as local,
        cluster.cluster_executor(local.scheduler_address) as executor,
        pytest.raises(InputError, match=r"a worker has RAP Studio 0\..*this computer 9\.9"),
    ):
        run_study(plan_study(BUDGETED, runs=1), executor)
