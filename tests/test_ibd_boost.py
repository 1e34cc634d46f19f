"""The IBD-BOOST plan gives its SAP's 18 tables, and its ladder has every rung."""

from dataclasses import replace

import pytest

from sapreport import load_plan
from sapreport.analyses.base import analysis_of
from sapreport.derive.trial import TrialData
from sapreport.modes import Mode
from sapreport.pipeline import prepare, read_inputs
from sapreport.results import Key, Results
from sapreport.simulation.files import write_simulated
from tests.displays.test_shells import assert_shells_match
from tests.trials import IBD_BOOST, grid, header, value

PROBLEMS = "1 no problems; 2 slight problems; 3 moderate problems; 4 severe problems; " + (
    "5 extreme problems"
)
DOMAINS = "; ".join(
    f"EQ-5D-5L {name}; {PROBLEMS}"
    for name in (
        "mobility",
        "self-care",
        "usual activities",
        "pain/discomfort",
        "anxiety/depression",
    )
)
SCORES = "Vaizey Incontinence Score; IBD-Fatigue Score; IBD-Control-score; IBD-Control VAS Score"
OUTCOMES = (
    "UK-IBDQ; Global Rating Symptom Relief; Numeric Pain Rating Scale; Average pain intensity; "
    f"{SCORES}; EQ-5D-5L index (utility score)"
)
SUBGROUPS = (
    "IBD in remission; In remission at baseline; Not in remission at baseline; PHQ-9; "
    "Depressed at baseline; Not depressed at baseline; VSI; IBS – ROME IV Criteria; Yes; No"
)
DELTAS = "; ".join(f"MI δ{visit}={share}%" for visit in "₁₂" for share in (25, 50, 75, 100))
SENSITIVITY = (
    f"Primary analysis (MAR); MNAR worse than observed; {DELTAS}; MNAR worse than observed, CAU "
    f"better than observed; {DELTAS}; Sample including patients with medical optimisation"
)
EFFECT_TYPES = "Direct effects; ; ; Indirect effect; Total effect"
MEDIATION = f"UK-IBDQ; {EFFECT_TYPES}; Global Rating of Symptom Relief (GRSR); {EFFECT_TYPES}"
YES_OR_NO = (
    "Rome IV IBS criteria met, Operation history, Stoma, Pouch, Fistula, Biologic medications, "
    "IBD medications, Mental health conditions, Physical health conditions, Pregnant"
)
MEASURED = (
    "UK IBDQ, Global rating symptom relief, Satisfaction of the IBD-BOOST program, Numerical pain "
    "rating scale (NRS), Vaizey Incontinence Score, IBD-Fatigue Score, IBD-Control Score, "
    "IBD-Control Score VAS, EQ-5D-5L mobility, EQ-5D-5L self-care, EQ-5D-5L usual activities, "
    "EQ-5D-5L pain/discomfort, EQ-5D-5L anxiety/depression, PHQ-9, Self-efficacy, BIPQ, VSI, CBRQ"
)
DRAFT_ROWS = {
    1: "Gender; Male; Female; Prefer not to say; Prefer to self-describe; Age (years); BMI "
    "(kg/m²); Underweight (<18.5 kg/m²); Normal weight (18.5 – 24.9 kg/m²); Overweight/Obese "
    "(≥25.0 kg/m²); Smoking habits; Never; Ex; Current; Alcohol consumption (units/week); "
    "Ethnicity; White; Mixed; Asian; Black; Other; Employment; Full-time; Part-time; Student; "
    "Retired; Unemployed; Self-employed; Homemaker; Unemployed due to illness/disability; "
    "Education; No formal education; Secondary school (GCSE); Sixth form (AS/A-levels); Further "
    "education (Vocational courses/apprenticeships/diplomas); Higher education – University "
    "Degrees; Relationship status; Married/Civil partnership; Living with partner; Widowed; "
    "Divorced/Separated; Single; With a partner (but not living together); IBD Classification; "
    "Crohn's disease or Crohn's colitis; Intermediate colitis, IBD unclassified or other type of "
    "IBD; Ulcerative colitis; Not sure; "
    + "; ".join(f"{name}; Yes; No" for name in YES_OR_NO.split(", ")),
    2: "UK-IBDQ; Numeric Pain Rating Scale; Current pain intensity; Least pain intensity; Worst "
    f"pain intensity; Average pain intensity; {SCORES}; IBD in remission; Yes; No; EQ-5D-5L index "
    f"(utility score); {DOMAINS}",
    3: OUTCOMES,
    4: OUTCOMES,
    5: "Numerical pain rating scale; Current pain intensity; Least pain intensity; Worst pain "
    f"intensity; EQ-5D-5L domains; {DOMAINS}",
    **dict.fromkeys(range(6, 12), MEDIATION),
    12: f"UK-IBDQ; {SUBGROUPS}; Global rating of symptom relief; {SUBGROUPS}",
    13: SENSITIVITY,
    14: SENSITIVITY,
    15: "UK-IBDQ; Global Rating of Symptom Relief",
    16: "AEs; X; Y; Z; SAEs; A life-threatening AE; In-patient hospitalisation or prolonged "
    "hospitalisation not related to IBD flare, which are expected events; Persistent or "
    "significant disability/incapacity; A congenital anomaly/birth defect in the offspring of a "
    "subject; Is otherwise considered medically significant by the investigator; Other medical "
    "events requiring intervention to prevent one of the above outcomes; Total number of serious "
    "adverse events; Number of participants experiencing one or more SAE possibly related to the "
    "trial; Number of participants experiencing one or more SAE not related to the trial",
    17: "Baseline Characteristics; Gender; Age (years); BMI (kg/m²); Smoking habits; Alcohol "
    "consumption (units/week); Ethnicity; Employment; Education; Relationship status; IBD "
    "Classification; Rome IV IBS criteria met; Outcome measurements; "
    + "; ".join(f"{name}; 6 months; 12 months" for name in MEASURED.split(", ")),
    18: "Randomised (yes/no); Retained 6m (yes/no); Retained 12m (yes/no); Retained 6m (yes/no) "
    "adjusted; Retained 12m (yes/no) adjusted",
}
INCLUDED, EFFECT = "Included in analysis, n (%)", ["Treatment effect (95% CI)", "p-value"]
DRAFT_COLUMNS = {
    3: [INCLUDED, "Mean (SD)"] * 2 + EFFECT,
    5: ["n (%)", "Summary measure"] * 4,
    6: ["IV → DV", "Effect estimate", "Std. error", "95% CI", "P-value"],
    12: [f"{arm}, {s}" for s in ("n (%)", "mean (SD)") for arm in ("Intervention", "Usual care")]
    + EFFECT,
    13: ["δ", "Treatment effect est.", "95% CI", "p-value"],
    15: [INCLUDED, "Effect estimate (95% CI)", "p-value"],
    18: [INCLUDED, "‘yes’, n (%)"] * 2 + ["Odds ratio", "95% CI", "p-value"],
}


@pytest.fixture(scope="module")
def plan():
    return load_plan(IBD_BOOST)


@pytest.fixture(scope="module")
def files(plan, tmp_path_factory):
    write_simulated(plan, folder := tmp_path_factory.mktemp("ibd-boost"), plan.seed)
    return folder


@pytest.fixture(scope="module")
def data(plan, files):
    return read_inputs(plan, files).data


def test_the_shells_have_the_drafts_rows_and_columns(plan):
    shells = {each.label: each for each in prepare(plan, Mode.SHELL).report.displays}
    for number, expected in DRAFT_ROWS.items():
        labels = [row[0].strip() for row in grid(shells[f"Table {number}"])]
        labels = [text.removesuffix(", n (%)").removesuffix(", mean (SD)") for text in labels]
        assert labels == expected.split("; "), number
    for number, expected in DRAFT_COLUMNS.items():
        assert header(shells[f"Table {number}"])[-1] == expected


def test_a_simulated_trial_of_the_real_size_fills_them(plan, files):
    run = prepare(plan, Mode.FINAL, files)
    assert_shells_match(plan, run)
    assert value(run, "n", "n", variable="randomised") == 740
    assert value(run, "n_clusters", "primary", "ibdq", group="intervention") == 16
    for display in run.report.displays:
        if display.label.removeprefix("Table ").isdecimal():
            assert not [cell for row in grid(display) for cell in row if {"NE", "XX"} & {cell}]


def blank(*names):
    return lambda values, arm: [values[slot].fill(None) for slot in values if slot[0] in names]


def controls_never_change(values, arm):
    """The control arm's own covariance matrix is then singular."""
    values["relief", "m12"][arm == "control"] = values["relief", "m6"][arm == "control"]


def nobody_changes(values, arm):
    values["relief", "m12"] = values["relief", "m6"]


FORCING = {
    "0": [],
    "1": [blank("promis_pain")],
    "2": [controls_never_change],
    "3": [controls_never_change, blank("promis_fatigue")],
    "4a": [blank("gender")],
    "4b": [blank("age")],
    "4c": [blank("opti")],
    "4d": [blank("diagnosis")],
    "5": [nobody_changes],
}
KEPT = ["diagnosis", "opti", "age", "gender"]
PROMIS = ["promis_pain", "promis_fatigue", "promis_incontinence"]
COVARIATES = {"0": KEPT + PROMIS, "1": KEPT, "2": KEPT + PROMIS, "3": KEPT, "4a": KEPT[:3]}
COVARIATES |= {"4b": KEPT[:2], "4c": KEPT[:1], "4d": [], "5": []}


@pytest.mark.parametrize("step", FORCING)
def test_data_force_each_step_of_the_ladder(plan, data, step):
    values = {slot: array.copy() for slot, array in data.raw.values.items()}
    for spoil in FORCING[step]:
        spoil(values, data.arm)
    method = analysis_of(plan, "primary").model_copy(update={"outcomes": ("relief",)})
    results = Results(method.run("primary", TrialData(plan, replace(data.raw, values=values), 1)))
    effect = results.at(Key("primary", "relief", "m6", "intervention vs control"))
    notes = [row.note for row in results.at(Key("primary", "relief", variable="caveat")).values()]
    assert [f"from fallback {step} of" in note for note in notes] == [True] * (step != "0")
    assert {row.key.variable for row in results if row.statistic == "n_imputed"} == {
        *COVARIATES[step]
    }
    assert any(row.statistic == "cluster_variance" for row in results) == (step in "01")
    assert effect["se"].value > 0
    if step == "5":
        from scipy import stats

        y = values["relief", "m6"]
        test = stats.ttest_ind(*(y[data.arm == arm] for arm in plan.arms.levels), nan_policy="omit")
        assert effect["p"].value == pytest.approx(test.pvalue, rel=1e-9)
