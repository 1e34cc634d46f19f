"""Work gives the same bits wherever it runs."""

import os
import socket
import sys
from contextlib import contextmanager
from functools import partial
from operator import call, getitem
from types import SimpleNamespace

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits
from typer.testing import CliRunner

from sapreport import SapreportError, analyse, parallel
from sapreport.cli import app
from sapreport.parallel import spread, workers
from sapreport.power.study import simulate_power
from tests.test_plugins import PLUGIN

pytestmark = pytest.mark.filterwarnings("ignore::sapreport.SapreportWarning")

PLAN = {
    "visits": "{v0: {baseline: true}, v1: {day: 180}, v2: {day: 365}}",
    "variables": """{age: {range: [18, 99]}, work: {levels: [Desk, Manual]},
        therapist: {type: text, arms: a}, care: {visits: follow-up, range: [0, 900]}}""",
    "outcomes": """{y: {better: lower}, m: {}, u: {range: [0, 1]}, q: {qalys: u},
        cost: {total_cost: {of: care}}, nmb: {net_benefit: {cost: cost, qalys: q}}}""",
    "analyses": """{
        nested: {method: mmrm, outcomes: y, adjust: [baseline, age], cluster: therapist,
            covariance_by_arm: true},
        plain: {method: ancova, outcomes: y, adjust: baseline},
        paths: {method: mediation, outcomes: y, mediators: m, visit: v2, bootstrap: 600},
        mi: {method: imputation, analysis: nested, imputations: 7, cycles: 2,
            auxiliary: {include: work}, scenarios: {mar: {}, worse: {delta: {a: 2}}}},
        many: {method: imputation, analysis: plain, imputations: 55, cycles: 2},
        who: {method: subgroup_rules, outcomes: y, visits: v2, candidates: [age, work],
            permutations: 120, folds: 3},
        value: {method: cost_effectiveness, outcomes: nmb},
        whom: {method: economic_rules, analysis: value, candidates: [age, work],
            permutations: 120, folds: 3, treatments: [c, a]}}""",
    "simulation": """{participants: 150, missing: 0.1,
        variables: {y: {cluster: {variable: therapist, icc: 0.1}, effects: {a: -3}}}}""",
}
PROCESS_IDS = (call, [os.getpid] * 4)


@contextmanager
def cluster_of(count):
    """The address of a cluster of our own, which only this machine can reach."""
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=count,
        threads_per_worker=2,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        # Without this, the scheduler's status pages would take the dashboard's usual port.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        yield cluster.scheduler_address


@pytest.fixture(scope="module")
def scheduler():
    with cluster_of(1) as address:
        yield address


@pytest.fixture(params=["processes", "cluster"])
def away(request):
    if request.param == "processes":
        return {"jobs": 2}
    return {"scheduler": request.getfixturevalue("scheduler")}


@pytest.fixture
def sent(monkeypatch):
    """The names of the functions that did leave this process."""
    names, elsewhere = set(), parallel._elsewhere

    def watched(chosen, function, pieces):
        outcomes = elsewhere(chosen, function, pieces)
        assert outcomes is not None, function
        names.add(getattr(function, "func", function).__qualname__)
        return outcomes

    monkeypatch.setattr(parallel, "_elsewhere", watched)
    return names


def test_results_are_the_same_bit_for_bit(trial, away, sent):
    plan = trial.plan(**PLAN)
    here = analyse(plan, "simulated", jobs=1).results
    assert not sent
    there = analyse(plan, "simulated", **away).results
    assert sent == {"MediationFit._refit", "_Chain.run", "_refitted", "Design._block"}
    assert here.equals(there)
    assert not here[here.statistic == "estimate"].query("analysis != 'whom'").value.isna().any()


def test_power_is_the_same_bit_for_bit(trial, away, sent):
    plan = trial.plan(**PLAN)
    with workers(jobs=1):
        here = simulate_power(plan, "plain", replicates=9)
    with workers(**away):
        there = simulate_power(plan, "plain", replicates=9)
    assert sent == {"Experiment.replicate"}
    assert repr(here.effects) == repr(there.effects)


def test_answers_keep_their_order_up_to_the_first_error(away):
    with workers(**away):
        assert os.getpid() not in spread(*PROCESS_IDS)
        answers = spread(int, ["1", "2", "three", "4", "five"])
        assert [next(answers), next(answers)] == [1, 2]
        with pytest.raises(ValueError, match="three"):
            next(answers)


def test_linear_algebra_has_one_thread_only_while_a_piece_runs():
    values = np.random.default_rng(1).normal(size=(2, 200_000))
    with workers(jobs=2):
        there = list(spread(partial(np.dot, values[0]), values))
    with threadpool_limits(2), workers(jobs=1):
        before = threadpool_info()
        assert list(spread(partial(np.dot, values[0]), values)) == there
        assert threadpool_info() == before


@pytest.mark.parametrize(("seconds_each", "kept"), [(0.01, 100), (1, 2)])
def test_by_default_only_long_work_leaves_this_process(monkeypatch, seconds_each, kept):
    clock = partial(next, iter(np.arange(1000) * seconds_each))
    monkeypatch.setattr(parallel, "time", SimpleNamespace(perf_counter=clock))
    monkeypatch.setattr("joblib.cpu_count", lambda: 2)
    assert list(spread(call, [os.getpid] * 100)).count(os.getpid()) == kept


def test_a_plugins_work_stays_in_this_process(trial, away):
    trial.write("extras.py", PLUGIN)
    own = "{r: {method: ratio-of-means, outcomes: y}, a: {method: ancova, outcomes: y}, "
    own += "mi: {method: imputation, analysis: a, imputations: 3}}"
    plan = trial.plan(plugins="extras.py", analyses=own)
    assert analyse(plan, "final", **away).results.equals(analyse(plan, "final", jobs=1).results)
    with workers(**away):
        # A copy from a worker would be equal to the plan, but would not be the plan.
        assert all(each is plan for each in spread(partial(getitem, [plan]), [0, 0]))
        assert set(spread(lambda _: os.getpid(), range(3))) == {os.getpid()}


def test_the_commands_take_the_options(trial):
    trial.save()
    for command in ("build", "power"):
        arguments = [command, str(trial.folder), "--jobs", "2", "--scheduler", ""]
        assert "not both" in str(CliRunner().invoke(app, arguments).exception)
    with pytest.raises(SapreportError, match="1 or more"):
        analyse(trial.folder, jobs=0)


def test_a_missing_extra_is_named(trial, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(SapreportError, match=r"pip install 'sapreport\[dask\]'"):
        analyse(trial.save(), scheduler="")


def test_a_scheduler_that_does_not_answer_is_explained(trial, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(parallel, "_SECONDS_TO_ANSWER", 0.3)
    with socket.socket() as reserved:  # bound but not listening, so nothing else can be there
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(SapreportError, match=f"No Dask scheduler answered at '{address}'"):
            analyse(trial.save(), scheduler=address)


def test_a_cluster_that_cannot_do_the_work_is_explained(trial, scheduler, monkeypatch):
    monkeypatch.setattr(parallel, "__version__", "0.0.1")
    with pytest.raises(SapreportError, match=r"has workers without sapreport 0\.0\.1"):
        analyse(trial.save(), scheduler=scheduler)
    monkeypatch.setattr(parallel, "_SECONDS_TO_ANSWER", 1)
    with cluster_of(0) as empty, pytest.raises(SapreportError, match="has no workers"):
        analyse(trial.save(), scheduler=empty)
