import pytest

from sapreport import pipeline
from sapreport.modes import Mode
from sapreport.simulation.cohort import Cohort


def test_a_stream_depends_on_the_seed_and_the_words_and_is_not_a_simulations(trial):
    data = trial.data(seed="7")
    assert data.random("a", "b").random() == data.random("a", "b").random()
    generators = [
        data.random("a", "b"),
        data.random("b", "a"),
        data.random(),
        trial.data(seed="8").random("a", "b"),
        Cohort(data.plan, 7).random("a", "b"),
        Cohort(data.plan, 7).random(),
    ]
    assert len({number for each in generators for number in each.random(50)}) == 300


@pytest.mark.parametrize("mode", [Mode.FINAL, Mode.SIMULATED])
def test_the_builds_seed_reaches_the_analyses(trial, monkeypatch, mode):
    seen = []
    monkeypatch.setattr(pipeline, "review", lambda data: seen.append(data.seed) or [])
    for seed in (None, 0):
        pipeline.prepare(trial.plan(seed="7"), mode, seed=seed)
    assert seen == [7, 0]
