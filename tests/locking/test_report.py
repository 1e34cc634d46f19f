"""What a locked plan's shells and report say of it."""

import json
from zipfile import ZipFile

import pytest

from sapreport import SapreportWarning, build
from sapreport.locking.snapshot import snapshot
from sapreport.locking.store import add_lock, read_locks
from tests.trials import grid, notes

OUTCOMES = "{y: {label: Score}, z: {label: Double, expr: y * 2}, w: {label: Half, expr: y / 2}}"
DISPLAYS = "tbl-a: {kind: effects, title: Main, analysis: primary}"
CHANGES = "tbl-plan-changes"


def sections(primary="outcomes: [y]", analyses="", displays="", **others):
    return {
        "outcomes": OUTCOMES,
        "analyses": f"{{primary: {{method: ancova, {primary}}}, {analyses}}}",
        "displays": f"{{{DISPLAYS}, {displays}}}",
        **others,
    }


def lock(trial, **given):
    plan = trial.plan(**given)
    return add_lock(plan, snapshot(plan), read_locks(plan), None)


def shown(prepared):
    return {display.id: display for display in prepared.report.displays}


def methods(prepared):
    return "\n".join(block.text for block in prepared.report.passages["methods"])


def test_a_lock_adds_only_its_table_to_an_unchanged_plan(trial):
    before = trial.run(**sections())
    assert (before.report.stamp, list(shown(before))) == ("", ["tbl-a"])
    assert trial.run("shell", **sections()).report.stamp == "This plan has not been locked"
    locked = lock(trial, **sections())
    after = trial.run(**sections())
    assert after.report.displays[:-1] == before.report.displays
    assert (after.report.passages, after.warnings) == (before.report.passages, before.warnings)
    assert after.report.values == before.report.values | {"fingerprint": locked.fingerprint}
    assert shown(after)[CHANGES].caption == "Table C1. Changes from the analysis plan"
    assert "no changes to the analysis since version 1" in grid(shown(after)[CHANGES])[0][1]


def test_locking_again_keeps_the_history_and_spends_the_reason(trial):
    lock(trial, **sections())
    reason = "{covers: primary, reason: Imbalance., date: 2025-03-04, before_unblinding: true}"
    lock(trial, **sections("outcomes: y, adjust: age", changes=reason))
    prepared = trial.run(**sections("outcomes: y, adjust: [age, sex]", changes=reason))
    rows = grid(shown(prepared)[CHANGES])
    assert rows[0][0].startswith("In version 2, locked ")
    assert rows[1:] == [
        [
            "  Primary analysis",
            "Covariate age added",
            "Imbalance (4 Mar 2025, before unblinding)",
        ],
        ["Since version 2 was locked"],
        ["  Primary analysis", "Covariate sex added", "No reason given"],
    ]
    assert any("No reason is given for what changed in 'primary'" in w for w in prepared.warnings)

    late = "[{covers: primary.adjust, reason: Early, version: 2}, {covers: primry, reason: Late}]"
    prepared = trial.run(**sections("outcomes: y, adjust: [age, sex]", changes=late))
    assert [row[2] for row in grid(shown(prepared)[CHANGES])[1::2]] == ["Early", "No reason given"]
    assert "Did you mean 'primary'?" in prepared.warnings[-1]


@pytest.mark.parametrize("mode", ["shell", "final"])
def test_what_is_added_is_post_hoc(trial, mode):
    lock(trial, **sections())
    later = sections(
        "outcomes: [y, z]",
        "extra: {method: ancova, outcomes: w}",
        """tbl-b: {kind: summary, title: Ages, rows: [age]},
        tbl-c: {kind: estimates, title: Both,
            rows: [{analysis: primary, outcome: y}, {analysis: extra}]}""",
    )
    prepared = trial.run(mode, **later)
    displays, when = shown(prepared), "after version 1 of the plan was locked (Table C1)."
    assert displays["tbl-a"].title == "Main"
    assert f"Post hoc: Double in “Primary analysis”, added {when}" in notes(displays["tbl-a"])
    assert "Changed" not in notes(displays["tbl-a"])
    assert displays["tbl-b"].title == "Ages (post hoc)"
    assert f"Post hoc: “Extra analysis”, added {when}" in notes(displays["tbl-c"])
    assert "Double" not in notes(displays["tbl-c"])
    assert "Extra analysis (post hoc)\nThis analysis is post hoc" in methods(prepared)
    assert "Primary analysis\nDouble is post hoc: it was added to this" in methods(prepared)
    values = prepared.report.values
    marked = [values[name].endswith("; post hoc)") for name in ("primary.z.v1", "primary.y.v1")]
    assert marked == [True, False]


def test_only_the_outcomes_that_a_change_reaches_are_marked_as_changed(trial):
    given = sections(
        "outcomes: [y, z]",
        "sub: {method: subgroups, analysis: primary, moderators: sex}",
        "tbl-y: {kind: effects, title: Y, analysis: primary, outcomes: y}",
    )
    lock(trial, **given)
    prepared = trial.run("shell", **given | {"outcomes": OUTCOMES.replace("y * 2", "y * 3")})
    assert "Changed: Double in “Primary analysis”" in notes(shown(prepared)["tbl-a"])
    assert "Changed" not in notes(shown(prepared)["tbl-y"])
    assert methods(prepared).count("The analysis of Double was changed") == 2
    assert grid(shown(prepared)[CHANGES])[1][:2] == [
        "  Double (z)",
        "Formula changed from y * 2 to y * 3. Affects Primary analysis and Sub analysis",
    ]


def test_the_files_carry_the_fingerprint_and_a_report_gets_the_table_unasked(trial):
    locked = lock(trial, **sections())
    trial.write("report.qmd", "Plan [fingerprint]{.sap}.\n\n::: {#tbl-a .sap}\n:::\n")
    with pytest.warns(SapreportWarning, match="No reason") as caught:
        out = build(trial.save(**sections(seed="2")), to="docx,html", engine="builtin").out
    assert len(caught) == 1
    for name in ("report.docx", "tables.docx", "tables/tbl-a.docx"):
        with ZipFile(out / name) as file:
            headers = b"".join(file.read(part) for part in file.namelist() if "header" in part)
        assert b"Plan has changed since version 1" in headers
        assert locked.fingerprint.encode() in headers
    html = " ".join((out / "report.html").read_text("utf-8").split())
    assert f"Plan {locked.fingerprint} (the plan has changed since)" in html
    assert "Plan has changed since version 1" in html
    assert "Random seed changed from 1 to 2" in html
    recorded = json.loads((out / "manifest.json").read_text("utf-8"))["lock"]
    assert (recorded["fingerprint"], recorded["changed_since"]) == (locked.fingerprint, True)


@pytest.mark.parametrize(("timing", "is_marked"), [("true", False), ("false", True)])
def test_locking_after_unblinding_does_not_make_an_analysis_planned(trial, timing, is_marked):
    lock(trial, **sections())
    later = sections(
        analyses="extra: {method: ancova, outcomes: w}",
        displays="tbl-b: {kind: effects, title: Extra, analysis: extra}",
        changes=f"{{covers: [extra, tbl-b], reason: Asked for, before_unblinding: {timing}}}",
    )
    lock(trial, **later)
    prepared = trial.run("shell", **later)
    assert shown(prepared)["tbl-b"].title == "Extra" + " (post hoc)" * is_marked
    assert ("after version 1 of the plan" in methods(prepared)) == is_marked
    assert prepared.report.stamp.startswith("Plan version 2")


def test_a_later_moderator_or_scenario_is_post_hoc(trial):
    def planned(moderators, scenario):
        return sections(
            analyses=f"""sub: {{method: subgroups, analysis: primary, moderators: {moderators}}},
                mi: {{method: imputation, analysis: primary,
                    scenarios: {{mar: {{}}, {scenario}}}}}""",
            displays="tbl-b: {kind: subgroups, title: Subgroups, analysis: sub}",
        )

    lock(trial, **planned("[age]", ""))
    prepared = trial.run("shell", **planned("[age, sex]", "worse: {delta: {c: 1}}"))
    assert "Post hoc: the moderator “Sex” in “Sub analysis”, add" in notes(shown(prepared)["tbl-b"])
    assert "Post hoc" not in notes(shown(prepared)["tbl-a"])
    assert "Results for the scenario “worse” are post hoc" in methods(prepared)
    names = ("sub.y.v1.sex.F", "sub.y.v1.age.slope", "mi.y.v1.worse", "mi.y.v1.mar")
    marked = [prepared.report.values[name].endswith("; post hoc)") for name in names]
    assert marked == [True, False, True, False]
