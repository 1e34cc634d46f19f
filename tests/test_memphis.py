"""The MEMPHIS plan against its SAP, and from raw items to results."""

import re
from datetime import datetime, timedelta

import docx
import numpy as np
import pandas as pd
import pypdf
import pytest

from sapreport import analyse, build, load_plan
from sapreport.displays.table import Table
from sapreport.modes import Mode
from sapreport.pipeline import prepare
from sapreport.simulation.files import write_simulated
from tests.ooxml import assert_valid
from tests.references import ROOT
from tests.trials import MEMPHIS, grid, value

SAP = ROOT.parent / "shared" / "saps" / "memphis.txt"
# Each draft table's rows, and columns beside the labels, as counted in Appendix D.
DRAFTS = {
    "12.1.1": (48, 3),
    "12.1.2": (24, 3),
    "12.1.3": (15, 3),
    "12.1.4": (12, 3),
    "12.1.5": (53, 3),
    "12.1.6": (4, 3),
    "12.1.7": (5, 2),
    "12.1.8": (27, 6),
    "12.1.9a": (78, 6),
    "12.1.9b": (52, 3),
    "12.1.10": (8, 2),
    "12.1.11a": (65, 3),
    "12.1.11b": (65, 7),
}


@pytest.fixture(scope="module")
def plan():
    return load_plan(MEMPHIS)


@pytest.fixture(scope="module")
def simulated(plan):
    return prepare(plan, Mode.SIMULATED)


@pytest.fixture(scope="module")
def files(plan, tmp_path_factory):
    folder = tmp_path_factory.mktemp("memphis")
    write_simulated(plan, folder, plan.seed)
    return folder


@pytest.fixture(scope="module")
def shell_tables(plan, tmp_path_factory):
    out = build(plan, out=tmp_path_factory.mktemp("shell"), to="docx").out
    assert_valid(out / "tables.docx")
    return docx.Document(out / "tables.docx")


def body_rows(table):
    rows = [row for row in table.rows if not row._tr.xpath("w:trPr/w:tblHeader")]
    return [[cell.text for cell in row._tr.xpath("w:tc/w:p")] for row in rows]


def test_the_shells_have_the_drafts_numbers_and_shapes(shell_tables):
    captions = [re.match(r"Table\s(\S+)\. ", each.text) for each in shell_tables.paragraphs]
    shapes = [(len(body_rows(table)), len(table.columns) - 1) for table in shell_tables.tables]
    found = dict(zip([caption[1] for caption in captions if caption], shapes, strict=True))
    assert list(found.items())[:13] == list(DRAFTS.items())


@pytest.mark.skipif(not SAP.exists(), reason="the SAP is not on this machine")
def test_the_shells_match_appendix_d_row_for_row(shell_tables):
    def squeezed(text):
        return re.sub(r"\s", "", text).casefold()

    draft = squeezed(SAP.read_text("utf-8").partition("12. APPENDIX D: DRAFT TABLES")[2])
    position = 0
    for table in shell_tables.tables[:13]:
        rows = squeezed("".join(text for row in body_rows(table) for text in row))
        assert rows in draft[position:]
        position = draft.index(rows, position) + len(rows)


def test_the_simulated_tables_have_no_failed_or_unintended_empty_cell(simulated):
    assert simulated.warnings == ()
    for display in simulated.report.displays:
        if isinstance(display.body, Table) and not display.body.prose:
            for label, *cells in grid(display):
                filled = cells[::2] if label.strip() == "Included in analysis" else cells
                assert all(re.fullmatch(r"n/a|ANCOVA|[−\d].*[\d)]|\d", cell) for cell in filled), (
                    label
                )
                assert not any("NE" in cell for cell in cells)


def test_simulating_then_building_gives_the_simulated_build_and_says_so(
    plan, files, simulated, tmp_path
):
    run = build(plan, "final", data=files, out=tmp_path, to="pdf,docx")
    assert run.results.equals(simulated.results.to_frame())
    assert all(
        "SIMULATED" in page.extract_text()
        for page in pypdf.PdfReader(tmp_path / "report.pdf").pages
    )
    assert_valid(tmp_path / "report.docx")


def test_a_planted_effect_is_recovered_from_raw_items(tmp_path):
    text = (MEMPHIS / "plan.yml").read_text("utf-8").partition("\nsimulation:")[0]
    effects = """{acceptance: {effects: {intervention: [2, 4, 6]}},
        depression: {effects: {active: -2}}, physical: {effects: {intervention: 10}}}"""
    (tmp_path / "plan.yml").write_text(
        f"{text}\nsimulation: {{participants: 1500, variables: {effects}}}", "utf-8"
    )
    rows = analyse(tmp_path, "simulated").results
    found = rows.set_index(["outcome", "visit", "group", "statistic"]).sort_index()["value"]
    for *key, planted in [
        ("acceptance", "d60", "intervention vs usual", 2),
        ("acceptance", "m6", "intervention vs active", 6),
        ("acceptance", "m6", "active vs usual", 0),
        ("depression", "m3", "intervention vs active", 2),
        ("physical", "m6", "intervention vs usual", 10),
    ]:
        estimate, se = (found.loc[[(*key, each)]].item() for each in ("estimate", "se"))
        assert abs(estimate - planted) < 3 * se
        assert planted == 0 or se < planted / 3.5


def test_a_second_programmer_gets_the_same_tables_from_the_raw_files(files, simulated):
    people = pd.read_csv(files / "participants.csv").merge(pd.read_csv(files / "allocation.csv"))
    people = people.set_index("ID")
    active = people[people["ARM"] == "active"]

    items = active.filter(regex=r"^CPAQ\d_6MONTHS$").to_numpy()
    total = items[:, [0, 1, 2, 5]].sum(axis=1) + (6 - items[:, [3, 4, 6, 7]]).sum(axis=1)
    key = ("summary", "acceptance", "m6", "active")
    assert value(simulated, "mean", *key) == pytest.approx(np.nanmean(total))
    assert value(simulated, "sd", *key) == pytest.approx(np.nanstd(total, ddof=1))

    used = {id_: set() for id_ in active.index}
    for id_, stamp, minutes in pd.read_csv(files / "app_sessions.csv").itertuples(index=False):
        moment = datetime.fromisoformat(stamp)
        local = moment + timedelta(hours=moment < datetime(2016, 10, 30, 1))
        if id_ in used and minutes >= 10:
            used[id_].add((local - datetime.fromisoformat(people.at[id_, "randomised"])).days)
    days = np.array([len(each & set(range(61))) for each in used.values()])
    weeks = np.array(
        [
            sum(len(each & set(range(d, d + 7))) >= 3 for d in range(1, 57, 7))
            for each in used.values()
        ]
    )
    for name, mean in {"app_days": days.mean(), "app_weeks": weeks.mean()}.items():
        assert value(simulated, "mean", "summary", group="active", variable=name) == pytest.approx(
            mean
        )
    both = value(simulated, "n", "summary", group="active", variable="enough_both", level="Yes")
    assert both == ((days >= 22) & (weeks >= 6)).sum()

    answered = people.filter(regex=r"^CPAQ\d_3MONTHS$").notna().sum(axis=1)
    counts = [people["method_3MONTHS"].isna().sum()] + [
        (answered.between(*limits) & (people["method_3MONTHS"] == method)).sum()
        for method in ("phone", "post")
        for limits in [(0, 0), (1, 7), (8, 8)]
    ]
    [table] = [each for each in simulated.report.displays if each.number == "12.1.11b"]
    assert grid(table)[3] == ["  3 months", *(f"{n} ({n / 0.9:.1f})" for n in counts)]


def test_the_main_trial_is_sized_from_the_raw_items(plan, files, simulated):
    people = pd.read_csv(files / "participants.csv").merge(pd.read_csv(files / "allocation.csv"))
    scores = people[["ARM"]].copy()
    for visit in ("BASELINE", "6MONTHS"):
        items = people.filter(regex=rf"^CPAQ\d_{visit}$").to_numpy()
        scores[visit] = items @ [1, 1, 1, -1, -1, 1, -1, -1] + 24

    def within_arms(*visits):
        arms = scores.dropna(subset=list(visits)).groupby("ARM")[list(visits)]
        return arms.transform(lambda own: own - own.mean())

    final = within_arms("6MONTHS")["6MONTHS"]
    variance = (final**2).sum() / (len(final) - 3)
    correlation = within_arms("BASELINE", "6MONTHS").corr().iloc[0, 1]
    size = 2 * variance * (1 - correlation**2) * (1.959964 + 1.281552) ** 2 / 9 / (len(final) / 90)
    assert simulated.report.values["sample_size.main.3.n_total"] == f"{2 * np.ceil(size):.0f}"
    assert prepare(plan, Mode.SHELL).report.values["sample_size.main.3.n_total"] == "XX"
