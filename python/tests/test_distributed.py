"""Jobs on a real Dask cluster, on loopback, give the terms of a local run."""

import os
import signal
from pathlib import Path

import pytest
from distributed import Client, LocalCluster, WorkerPlugin

import genfun
from genfun import _spread

BELL = "E.g.f.: exp(exp(x)-1)"


@pytest.fixture(scope="module")
def client():
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.mark.parametrize(
    ("formula", "start"),
    [
        (BELL, None),
        ("x/(exp(x)-1)", 40),
        ("cot(x)^2 - exp(exp(x)-1)", None),
        # Zero modulo the first two primes that a job of this length takes, and undefined modulo them.
        ("exp(exp(x)-1) * (1073738753 * 1073732609)", None),
        ("exp(exp(x)-1) / (1073738753 * 1073732609)", None),
        # One term is far larger than the others.
        ("10^300*x^77 + Product_{k>=1} (1+x^k)", None),
    ],
)
def test_terms_are_those_of_a_local_run(client, capsys, formula, start):
    found = genfun.distributed.terms(formula, 150, start=start, client=client, method="residues", explain=True)
    assert found == genfun.terms(formula, 150, start=start, method="series")
    assert "on the cluster" in capsys.readouterr().err


def test_small_tasks_give_many_blocks_in_order(client, monkeypatch):
    monkeypatch.setattr(_spread, "TASK_BYTES", 4000)
    formula = "exp(exp(x)-1)/x^2"
    found = genfun.distributed.iter_terms(formula, 120, client=client, method="residues")
    assert list(found) == list(genfun.iter_terms(formula, 120))


def test_an_address_will_do(client):
    assert genfun.distributed.coeff(BELL, 700, client=client.scheduler.address) == genfun.coeff(BELL, 700)


def test_a_job_that_does_not_split_runs_here(client, capsys):
    assert genfun.distributed.terms(BELL, 6, mod=13, client=client, explain=True) == [1, 1, 2, 5, 2, 0]
    assert "in this process" in capsys.readouterr().err
    assert genfun.distributed.terms(BELL, 0, client=client) == []


def test_errors_are_genfuns_own(client):
    with pytest.raises(genfun.NoAnswerError):
        genfun.distributed.terms("exp(exp(x)-1)/(x-x)", 900, client=client)
    with pytest.raises(genfun.ArgumentTypeError):
        genfun.distributed.terms(BELL, 900, client=8786)


class DieOnce(WorkerPlugin):
    """Kills the first worker that begins a task of some name, with all the results that it holds."""

    def __init__(self, task, mark):
        self.task, self.mark = task, mark

    def transition(self, key, start, finish, **_):
        if finish == "executing" and key.startswith(self.task):
            try:
                self.mark.touch(exist_ok=False)
            except FileExistsError:
                return
            os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))


@pytest.mark.parametrize("task", ["piece", "rebuild"])
def test_a_worker_may_end_midway(client, task):
    mark = Path("died").absolute()
    client.wait_for_workers(2)
    client.register_plugin(DieOnce(task, mark), name="die-once")
    assert genfun.distributed.terms(BELL, 1500, client=client) == genfun.terms(BELL, 1500)
    assert mark.exists()
