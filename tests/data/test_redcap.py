import numpy as np
import pytest

from sapreport.pipeline import read_inputs
from sapreport.simulation.files import write_simulated
from tests.data.files import errors, plan_for, queries, values

DICTIONARY = """\
Variable / Field Name,Form Name,Field Type,Field Label,"Choices, Calculations, OR Slider Labels",\
Text Validation Type OR Show Slider Number,Text Validation Min,Text Validation Max,Identifier?
record_id,entry,text,Record ID,,,,,
name,entry,text,Name,,,,,y
group,entry,radio,Group,"1, Active | 0, Control",,,,
aids,history,checkbox,<b>Aids</b>,"1, Stick | -2, Frame, wheeled",,,,
pain,outcome,text,Pain,,integer,0,10,
term,harm,text,Term,,,,,
serious,harm,yesno,Serious?,,,,,
"""
RAW = """\
record_id,redcap_event_name,redcap_repeat_instrument,redcap_repeat_instance,name,group,\
entry_complete,aids___1,aids____2,history_complete,pain,outcome_complete,term,serious,harm_complete
1,baseline_arm_1,,,Al,1,2,1,0,0,7,2,,,
1,month_6_arm_1,,,,,,,,,3,2,,,
1,harms_arm_1,harm,1,,,,,,,,,Rash,0,2
1,harms_arm_1,harm,2,,,,,,,,,Fall,1,2
2,baseline_arm_1,,,Bo,0,2,0,0,2,6,2,,,
2,month_6_arm_1,,,,,,,,,,0,,,
3,baseline_arm_2,,,Cy,0,2,0,0,0,5,2,,,
3,month_6_arm_2,,,,,,,,,4,2,,,
3,harms_arm_2,harm,1,,,,,,,,,,,0
"""
LABELS = """\
Record ID,Event Name,Repeat Instrument,Repeat Instance,Name,Group,Complete?,Aids (choice=Stick),\
"Aids (choice=Frame, wheeled)",Complete?,Pain,Complete?,Term,Serious?,Complete?
1,Baseline (Arm 1: A),,,Al,Active,Complete,Checked,Unchecked,Incomplete,7,Complete,,,
1,Month 6 (Arm 1: A),,,,,,,,,3,Complete,,,
1,Harms (Arm 1: A),Harm,1,,,,,,,,,Rash,No,Complete
1,Harms (Arm 1: A),Harm,2,,,,,,,,,Fall,Yes,Complete
2,Baseline (Arm 1: A),,,Bo,Control,Complete,Unchecked,Unchecked,Complete,6,Complete,,,
2,Month 6 (Arm 1: A),,,,,,,,,,Incomplete,,,
3,Baseline (Arm 2: B),,,Cy,Control,Complete,Unchecked,Unchecked,Incomplete,5,Complete,,,
3,Month 6 (Arm 2: B),,,,,,,,,4,Complete,,,
3,Harms (Arm 2: B),Harm,1,,,,,,,,,,,Incomplete
"""
TABLES = """{participants: {file: data.csv, id: record_id, MORE},
    visits: {file: data.csv, id: record_id, visit: redcap_event_name},
    harms: {file: data.csv, id: record_id, form: harm, time: none,
        columns: {term: {type: text}, serious: {levels: {0: No, 1: Yes}}}}}"""
SECTIONS = {
    "arms": "{column: group, levels: {1: Active, 0: Control}}",
    "visits": "{v0: {code: baseline_arm_1, baseline: true}, v6: {code: month_6}}",
    "variables": """{stick: {column: aids___1, levels: [No, Yes]}, frame: {column: aids____2},
        status: {column: history_complete, levels: [0, 1, 2]}, harms: {events: harms},
        serious: {events: {table: harms, where: 'is_true(serious == "1")'}}}""",
    "outcomes": "{pain: {table: visits}}",
}


def export(trial, text=RAW, more="", **sections):
    trial.write("data.csv", text)
    trial.write("fields.csv", DICTIONARY)
    return trial.plan(**SECTIONS | {"data": TABLES.replace("MORE", more)} | sections)


@pytest.mark.parametrize(
    ("text", "more"),
    [(RAW, ""), (RAW, "dictionary: fields.csv"), (LABELS, "dictionary: fields.csv")],
    ids=["raw", "raw with dictionary", "labels"],
)
def test_one_export_serves_participants_visits_and_events(trial, text, more):
    inputs = read_inputs(export(trial, text, more), None)
    data = inputs.data
    assert (list(data.arm), inputs.queries) == (["1", "0", "0"], [])
    assert list(data.values("stick")) == ["Yes", "No", None]
    np.testing.assert_array_equal(data.values("frame"), [0, 0, np.nan])
    assert list(data.values("status")) == ["0", "2", "0"]
    np.testing.assert_array_equal(data.values("pain", "v6"), [3, np.nan, 4])
    assert (list(data.values("harms")), list(data.values("serious"))) == ([2, 0, 1], [1, 0, 0])
    assert ("fields.csv" in inputs.hashes) == bool(more)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (("2,month_6", "2,baseline"), "row 7, column record_id: '2' is also in row 6"),
        (("1,month_6_arm_1,,,,", "1,month_6_arm_1,,,,0"), "'0' differs from '1' in row 2"),
        (("1,month_6", "1,month_7"), "'month_7_arm_1' is not one of the plan's visits"),
        (("harm", "other"), "there is no form 'harm'"),
        ((RAW, LABELS), "Give the table its `dictionary`"),
    ],
)
def test_refusals(trial, change, message):
    assert message in errors(export(trial, RAW.replace(*change)))


def test_the_dictionarys_labels_must_agree_with_the_plans(trial):
    arms = "{column: group, levels: {0: Active, 1: Control}}"
    assert "labelled 'Active' in the file" in errors(
        export(trial, RAW, "dictionary: fields.csv", arms=arms)
    )
    assert "not a REDCap data dictionary" in errors(export(trial, RAW, "dictionary: data.csv"))


def test_an_export_that_the_plan_does_not_declare_reads_as_any_file_and_is_queried(trial):
    trial.write("data.csv", "id,arm,a_complete,x___1,x___2,b_complete\n1,a,2,0,1,0\n2,c,2,0,0,0\n")
    plan = plan_for(trial, "{column: x___1}")
    assert values(plan) == [0, 0]
    assert "0 is read as an answer on 1 form never filled in" in queries(plan)
    assert values(plan_for(trial, "{column: x___1}", "redcap: true")) == [0, None]
    trial.write("data.csv", "id,redcap_event_name,arm,x\n1,a,a,1\n1,b,,\n")
    assert "give it `redcap: true`" in errors(plan_for(trial))
    assert values(plan_for(trial, table="redcap: true")) == [1]


def test_people_never_randomised_are_left_out_of_every_table(trial):
    text = RAW + "4,baseline_arm_1,,,,,0,0,0,0,bad,0,,,\n4,harms_arm_1,harm,1,,,,,,,,,Rash,0,2\n"
    assert "there is no arm" in errors(export(trial, text))
    inputs = read_inputs(export(trial, text, "only_with: name"), None)
    assert (inputs.data.raw.ids, len(inputs.data.raw.events["harms"].rows)) == (("1", "2", "3"), 3)
    assert "(1 case): it is blank, so the person is left out" in inputs.queries[0]
    assert "has an arm, but is blank" in errors(
        export(trial, RAW.replace("Bo", ""), "only_with: name")
    )


def test_an_export_is_simulated_without_its_dictionary(trial):
    plan = export(trial, more="dictionary: fields.csv, only_with: name")
    [path] = write_simulated(plan, trial.folder / "made", 1)
    data = read_inputs(plan, path.parent).data
    assert data.size == 100
    assert data.values("harms").sum() == path.read_text().count(",harm,") > 20


@pytest.mark.parametrize(
    ("sections", "message"),
    [
        ({"variables": "{n: {events: {table: harms, count: days}}}"}, "has no dates"),
        (
            {"data": TABLES.replace("MORE", "").replace("form:", "timezone: UTC, form:")},
            "needs the events' dates",
        ),
        ({"data": TABLES.replace("record_id, MORE", "other")}, "need the same `id`"),
    ],
)
def test_mistakes_in_the_plan(trial, sections, message):
    assert message in trial.error(**SECTIONS | {"data": TABLES.replace("MORE", "")} | sections)
