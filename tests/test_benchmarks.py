"""The benchmark's checks of agreement, on small data. Nothing here depends on a time."""

import pytest

from benchmarks import figures, jobs, measure, whole

SMALL = [
    jobs.Mmrm(80, target=10, visits=3),
    jobs.Nested(300, target=20),
    jobs.Mediation(80, target=100),
    jobs.Imputation(60, target=10),
    jobs.WordTable(4, target=20),
]


@pytest.fixture(autouse=True)
def _briefly(monkeypatch):
    monkeypatch.setattr(measure, "_LEAST_SECONDS", 1e-9)


@pytest.mark.parametrize("job", SMALL, ids=lambda job: job.peer)
def test_the_answers_agree_with_the_peers(job):
    found = measure.compare(job, runs=1, resamples=2)
    if found.theirs is None:
        pytest.skip(f"needs R and {job.peer}")
    assert found.gaps
    assert found.agrees, found.gaps


def test_there_is_no_ratio_without_a_peer_or_without_agreement(monkeypatch):
    monkeypatch.setenv("PATH", "")
    alone = figures.jobs_table([measure.compare(SMALL[0], runs=1)])
    assert alone.endswith("| nlme | Not installed |  | 10 | Not measured |")
    for estimate, ending in ((1.0, "| 8 | 10 | No |"), (1.1, "|  | 10 | No: the answers differ |")):
        found = measure.Comparison(SMALL[0], 0.5, 4, "3", (jobs.Gap.between("it", estimate, 1),))
        assert f"| 500 ms | nlme 3 | 4.0 s {ending}" in figures.jobs_table([found])


def test_the_whole_analysis_is_set_against_its_targets(trial):
    trial.save(simulation="{participants: 20}")
    assert whole.cost(trial.folder, 10, {}).participants == 200
    costs = whole.Cost(740, 21, 200), whole.Cost(7400, 105, 2500)
    rows = figures.whole_table(*costs, bootstrap=40).splitlines()[2:]
    assert [row.split()[-2] for row in rows] == ["No", "Yes", "Yes", "No"]
    assert "Not measured" in figures.whole_table(*costs, bootstrap=None)


def test_new_figures_replace_the_old_and_nothing_else(tmp_path):
    page, text = tmp_path / "speed.md", figures.PAGE.read_text("utf-8")
    page.write_text(text, "utf-8")
    figures.write("New", page)
    before, after = text.split(figures.START)[0], text.split(figures.END)[1]
    assert page.read_text("utf-8") == f"{before}{figures.START}\n\nNew\n\n{figures.END}{after}"
