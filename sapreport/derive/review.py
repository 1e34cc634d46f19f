"""The queries that only the data as a whole can show."""

from collections.abc import Iterator

import numpy as np

from sapreport.derive.harmonise import harmonising_queries
from sapreport.derive.scoring import contradicts_skips, score_values
from sapreport.derive.trial import TrialData
from sapreport.derive.utility import utility_queries
from sapreport.errors import counted, listed
from sapreport.plan.economic_measures import NOT_KNOWN, missing_codes
from sapreport.plan.operations import Array, is_missing

_MOST_ROWS_NAMED = 10


def review(data: TrialData) -> list[str]:
    """The queries about data that have no errors.

    They go into the report, so they hold counts and row numbers but no ids or values.
    """
    return [
        *_gap_queries(data),
        *_stray_queries(data),
        *_questionnaire_queries(data),
        *_event_queries(data),
        *_substudy_queries(data),
        *utility_queries(data),
        *_imputation_queries(data),
        *harmonising_queries(data),
    ]


def _people(who: Array) -> str:
    return counted(int(who.sum()), "participant")


def _gap_queries(data: TrialData) -> Iterator[str]:
    plan = data.plan
    for arm, label in plan.arms.levels.items():
        if arm not in data.arm and arm not in data.raw.withdrawn.arm:
            yield f"Nobody was allocated to {label}."
    if plan.recruitment and (target := plan.recruitment.target or 0) > data.randomised:
        yield f"Recruitment fell short: {data.randomised} were randomised, of a target of {target}."
    if withdrawn := data.randomised - data.size:
        yield (
            f"Of the {data.randomised} randomised, {withdrawn} withdrew consent to the use of "
            "their data. Every summary and analysis leaves them out."
        )
    for name in plan.outcomes:
        for visit in plan.measures[name].visits:
            if is_missing(data.values(name, visit)).all():
                yield f"Nobody has '{name}'{f' at {plan.visit_label(visit)}' if visit else ''}."


def _stray_queries(data: TrialData) -> Iterator[str]:
    """Values where a variable does not apply. A 0 for an "if yes" question is no surprise."""
    for measure in data.plan.measures.values():
        if not measure.is_read:
            continue
        values = [data.raw.values[measure.name, visit] for visit in measure.visits]
        if missing_codes(data.plan, measure.name):
            values = [np.where(each == NOT_KNOWN, np.nan, each) for each in values]
        recorded = np.any([~is_missing(each) for each in values], axis=0)
        in_arms = data.in_arms(measure.arms)
        strays = {"arms": recorded & ~in_arms}
        if measure.type == "continuous" and not measure.is_outcome:
            non_zero = np.any(np.nan_to_num(values), axis=0)
            strays["population"] = non_zero & in_arms & ~data.applies(measure.name)
        for limit, stray in strays.items():
            if stray.any():
                yield (
                    f"'{measure.name}' is recorded for {_people(stray)} outside its {limit}. "
                    "Those values are not used."
                )


def _questionnaire_queries(data: TrialData) -> Iterator[str]:
    plan = data.plan
    for name, given in plan.questionnaires.items():
        in_arms = data.in_arms(given.arms or plan.arms.levels)
        for visit in plan.expand_visits(given.visits):
            answered = data.answered(name, visit) > 0
            what = f"'{name}'" + (f" at {plan.visit_label(visit)}" if visit else "")
            if (stray := answered & ~in_arms).any():
                yield f"{what} is answered by {_people(stray)} outside its arms, and not used."
            if (unexpected := answered & ~data.is_collected(name, visit)).any():
                yield (
                    f"{what} is answered by {_people(unexpected)}, although it is to be collected "
                    f"only if {given.collected_if}. Those answers are used."
                )
            if (odd := contradicts_skips(plan.instrument(name), data.answers(name, visit))).any():
                yield (
                    f"{what} has answers from {_people(odd)} to items that should have been "
                    "skipped. Those answers are used."
                )


def _imputation_queries(data: TrialData) -> Iterator[str]:
    """How many of each score's values rest on imputed items."""
    plan, counts = data.plan, []
    for measure in plan.measures.values():
        name, score = plan.scores().get(measure.declared.score or "", ("", None))
        if score and not measure.aspect and (instrument := plan.instrument(name)).impute:
            scored = [~is_missing(data.values(measure.name, v)) for v in measure.visits]
            plain = [
                score_values(instrument, score, data.counted_answers(name, v))
                for v in measure.visits
            ]
            if imputed := int(np.sum(np.isnan(plain) & scored)):
                counts.append(f"{imputed} of {np.sum(scored)} for '{measure.name}'")
    if counts:
        yield f"Some scores rest on imputed items. Over all visits, they are {listed(counts)}."


def _event_queries(data: TrialData) -> Iterator[str]:
    for name, events in data.raw.events.items():
        log = data.plan.data.tables[name]
        in_arms = data.in_arms(log.arms or data.plan.arms.levels)[events.participant]
        faults = {"of participants outside the log's arms": ~in_arms}
        if log.since:
            faults[f"dated before '{log.since}'"] = data.event_days(name) < 0
        for fault, where in faults.items():
            rows = [str(row) for row in events.rows[where]]
            if rows:
                named = (
                    rows if len(rows) <= _MOST_ROWS_NAMED else [*rows[:_MOST_ROWS_NAMED], "more"]
                )
                yield (
                    f"{log.file} has {counted(len(rows), 'event')} {fault}, not counted "
                    f"(row{'s' * (len(rows) > 1)} {listed(named)})."
                )


def _substudy_queries(data: TrialData) -> Iterator[str]:
    for name, members in data.raw.substudies.items():
        study = data.plan.substudies[name]
        absent = data.size - int((members.participant >= 0).sum())
        if absent > data.size / 2:
            yield (
                f"{study.file} lacks {absent} of the trial's {counted(data.size, 'participant')}. "
                "Check that its ids are written as the trial's are: anyone whose id does not "
                "match counts as never randomised into the trial."
            )
