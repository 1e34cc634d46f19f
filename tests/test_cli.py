import os
import subprocess
import sys
import zipfile

import pytest

from tests.references import ROOT
from tests.trials import BLUES, DATA


def python(*arguments, **options):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, **options)


def sapreport(*arguments, **options):
    return python("-m", "sapreport", *arguments, **options)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["build", "absent"], "there is no such plan"),
        (["build", ".", "--mode", "finale"], "Did you mean 'final'?"),
        (["build", ".", "--to", "word"], "'word' is not an option"),
        (["build", ".", "--colour"], "No such option"),
        (["build", ".", "--mode", "final", "--data", "absent"], "there is no such file"),
        (["build", ".", "--out", "data.csv"], "Check that the path"),
        (["init", "."], "already has plan.yml"),
        (["init", "new", "--example", "memfis"], "Did you mean 'memphis'?"),
    ],
)
def test_a_mistake_exits_1_with_a_message_and_no_traceback(trial, arguments, message):
    trial.save()
    done = sapreport(*arguments, cwd=trial.folder)
    assert done.returncode == 1
    assert message in done.stderr
    assert "Traceback" not in done.stderr


def test_check_reads_the_data_if_they_are_there(trial):
    assert "12 participants" in sapreport("check", trial.save()).stdout
    trial.write("data.csv", DATA.replace("1,a,30", "1,a,3"))
    assert "row 2, column age" in sapreport("check", trial.folder).stderr


def imported_by(code):
    printing = "import atexit, sys; atexit.register(lambda: print(*sys.modules))"
    modules = python("-c", f"{printing}; {code}", check=True).stdout.split()
    assert "sapreport" in modules
    return set(modules)


def test_help_imports_no_heavy_library():
    modules = imported_by("from sapreport.cli import main; sys.argv[1:] = ['--help']; main()")
    heavy = {"numpy", "pandas", "pydantic", "matplotlib", "docx", "joblib", "distributed"}
    assert not heavy & modules


@pytest.mark.parametrize(
    "plan", sorted(ROOT.glob("reports/*/plan.yml")), ids=lambda plan: plan.parent.name
)
def test_shell_tables_import_no_model_code(plan):
    modules = imported_by(f"import sapreport; sapreport.analyse({str(plan)!r})")
    assert not {"scipy", "statsmodels", "sapreport.stats", "joblib"} & modules


def test_the_wheel_starts_and_builds_a_trial_away_from_the_checkout(tmp_path):
    python("-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert not [name for name in wheel.namelist() if name.endswith(".csv") or "_output" in name]
        wheel.extractall(tmp_path / "site")
    away = {
        "cwd": tmp_path,
        "env": os.environ | {"PYTHONPATH": str(tmp_path / "site")},
        "check": True,
    }
    where = python("-c", "from sapreport.resources import TEMPLATES; print(TEMPLATES)", **away)
    assert where.stdout.startswith(str(tmp_path))

    sapreport("init", "blank", **away)
    sapreport("simulate", "blank", "--out", "made", **away)
    done = sapreport("build", "blank", "--mode", "final", "--data", "made", **away)
    assert "Analysis 1 of 1: primary" in done.stderr
    assert (tmp_path / "blank/_output/final/report.pdf").exists()

    sapreport("init", "blues", "--example", BLUES.name, **away)
    python("blues/make_data.py", **away)
    assert "100 participants" in sapreport("check", "blues", **away).stdout
