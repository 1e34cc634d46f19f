"""A trial's data with everything that the plan derives from them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from sapreport.data.dataset import Dataset
from sapreport.data.streams import stream
from sapreport.data.values import outside_range
from sapreport.derive import scoring
from sapreport.derive.economics import economic_values
from sapreport.derive.events import count_events, counted_events
from sapreport.derive.harmonise import Harmonised, harmonised
from sapreport.derive.item_imputation import Completions, complete_forms
from sapreport.derive.utility import utilities
from sapreport.errors import DataError, Problem, SapreportError
from sapreport.plan import operations as op
from sapreport.plan.economic_measures import inputs, missing_codes
from sapreport.plan.expressions import Slot, Term
from sapreport.plan.layout import ANY_ITEM, ARM, item_name
from sapreport.plan.operations import Array
from sapreport.plan.schema import Plan
from sapreport.plan.scopes import collection_rule, formulas, participant_scope
from sapreport.plan.variables import ONCE, EventCount, Measure

if TYPE_CHECKING:
    import pandas as pd


def naturally(name: str) -> tuple[list[int | str], str]:
    """A key that sorts "Trial 2" before "Trial 10"."""
    parts = re.split(r"(\d+)", name.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name


@dataclass(frozen=True)
class TrialData:
    """Gives any measure or population as an array, deriving it when it is first asked for."""

    plan: Plan
    raw: Dataset
    chosen_seed: int | None = None
    _values: dict[Slot, Array] = field(default_factory=dict)
    _populations: dict[str, Array] = field(default_factory=dict)
    _in_arms: dict[frozenset[str], Array] = field(default_factory=dict, init=False)
    _completions: dict[Slot, Completions] = field(default_factory=dict)
    _harmonised: dict[str, Harmonised] = field(default_factory=dict)
    kept: dict[object, object] = field(default_factory=dict, repr=False)
    """What analyses work out once and share, under keys of their own."""

    @property
    def seed(self) -> int:
        """The build's seed: the one chosen for it, or else the plan's."""
        return self.plan.seed if self.chosen_seed is None else self.chosen_seed

    def random(self, *purpose: str) -> np.random.Generator:
        """A new generator, whose numbers depend only on the build's seed and these words."""
        return stream(self.seed, purpose, simulating=False)

    @property
    def size(self) -> int:
        """The number of participants, without any who withdrew consent."""
        return len(self.raw.ids)

    @property
    def randomised(self) -> int:
        """The number randomised, with any who withdrew consent."""
        return self.size + len(self.raw.withdrawn.arm)

    @property
    def arm(self) -> Array:
        """Each participant's arm."""
        return self.raw.values[ARM, ONCE]

    def column(self, name: str, visit: str = ONCE) -> "pd.Series":
        """A variable, an outcome at a visit, or ``arm``, indexed by participant id."""
        import pandas as pd

        known = {ARM: (ONCE,)} | {each.name: each.visits for each in self.plan.measures.values()}
        if visit not in known.get(name, ()):
            raise SapreportError(f"The plan has no {self._naming(name, visit)} to give a method.")
        values = pd.Series(self.values(name, visit), index=list(self.raw.ids), name=name, copy=True)
        is_date = name != ARM and self.plan.measures[name].type == "date"
        return pd.to_datetime(values, unit="D") if is_date else values

    def values(self, name: str, visit: str = ONCE) -> Array:
        """A measure's values. They are missing for those to whom it does not apply."""
        if name == ARM:
            return self.arm
        if name not in self.plan.measures:
            questionnaire = name.removesuffix(item_name("", ANY_ITEM))
            answered = self.answered(questionnaire, visit)
            return np.where(answered > 0, answered, np.nan)
        if (name, visit) not in self._values:
            measure = self.plan.measures[name]
            values, applies = op.blank(self.size, measure.type), self.applies(name)
            values[applies] = self._derive(measure, visit, applies)[applies]
            self._values[name, visit] = values
        return self._values[name, visit]

    def applies(self, name: str) -> Array:
        """Who is in the arms and the population to which a measure applies."""
        measure = self.plan.measures[name]
        return np.asarray(self.in_arms(measure.arms) & self.population(measure.declared.population))

    def in_arms(self, arms: Iterable[str]) -> Array:
        """Who is in any of some arms."""
        if (wanted := frozenset(arms)) not in self._in_arms:
            self._in_arms[wanted] = op.is_among(self.arm, wanted)
        return self._in_arms[wanted].copy()

    def population(self, name: str | None) -> Array:
        """Who is in a population. With no name, every participant in the data is."""
        if name is None:
            return np.ones(self.size, dtype=bool)
        if name not in self._populations:
            where = self.plan.populations[name].where
            self._populations[name] = self.meets(where, f"population '{name}'")
        return self._populations[name]

    def meets(self, condition: str, what: str) -> Array:
        """For whom a condition is true, not false or missing. `what` names it in any error."""
        term = participant_scope(self.plan).compile(condition, "condition")
        return np.asarray(self.evaluate(term, what) == 1)

    def is_collected(self, questionnaire: str, visit: str) -> Array:
        """For whom a questionnaire's `collected_if` is not false."""
        term, what = (
            collection_rule(self.plan, questionnaire, visit),
            f"'{questionnaire}.collected_if'",
        )
        return np.asarray(self.evaluate(term, what) != 0)

    def answers(self, questionnaire: str, visit: str) -> scoring.Answers:
        """A questionnaire's items as they were answered."""
        items = self.plan.instrument(questionnaire).answers
        return {item: self.raw.values[item_name(questionnaire, item), visit] for item in items}

    def answered(self, questionnaire: str, visit: str) -> Array:
        """How many of a questionnaire's items each participant answered."""
        answers = self.answers(questionnaire, visit).values()
        return np.asarray(np.sum([~op.is_missing(each) for each in answers], axis=0))

    def trials(self, variable: str | None) -> dict[str, Array]:
        """Who is in each trial that has anyone, in the plan's order or else by name.

        With no variable, everyone is in one trial, whose name is blank.
        """
        if variable is None:
            return {"": self.population(None)}
        measure = self.plan.measures[variable]
        names = self.values(variable, measure.visits[0])
        found = set(names) - {None}
        order = measure.levels or sorted(found, key=naturally)
        return {name: names == name for name in order if name in found}

    def harmonised(self, name: str) -> Harmonised:
        """A harmonised measure, with the source that each trial used and any mappings."""
        measure = self.plan.measures[name]
        assert measure.declared.harmonise
        if name not in self._harmonised:
            self._harmonised[name] = harmonised(self, measure, measure.declared.harmonise)
        return self._harmonised[name]

    def completions(self, questionnaire: str, visit: str) -> Completions | None:
        """A questionnaire's part-filled forms with their blanks drawn, if the plan imputes them."""
        instrument = self.plan.instrument(questionnaire)
        if not instrument.impute or not any(
            map(instrument.most_imputed, instrument.scores.values())
        ):
            return None
        if (questionnaire, visit) not in self._completions:
            self._completions[questionnaire, visit] = complete_forms(
                instrument,
                scoring.after_skips(instrument, self.counted_answers(questionnaire, visit)),
                self.trials(instrument.impute.trial),
                lambda *purpose: self.random("items", questionnaire, visit, *purpose),
            )
        return self._completions[questionnaire, visit]

    def counted_answers(self, questionnaire: str, visit: str) -> scoring.Answers:
        """A questionnaire's items, without those whose description has changed since baseline."""
        instrument, answers = (
            self.plan.instrument(questionnaire),
            self.answers(questionnaire, visit),
        )
        if instrument.described_by and self.plan.baseline:
            at_baseline = self.answers(questionnaire, self.plan.baseline)
            return scoring.counted_answers(instrument, answers, at_baseline)
        return answers

    def event_days(self, log: str) -> Array:
        """Each event's day since day 0, or since 1970 in a log that has no day 0."""
        events, since = self.raw.events[log], self.plan.data.tables[log].since
        return events.day - self.values(since)[events.participant] if since else events.day

    def _derive(self, measure: Measure, visit: str, applies: Array) -> Array:
        declared = measure.declared
        codes = missing_codes(self.plan, measure.name)
        if measure.is_read and not codes:
            return self.raw.values[measure.name, visit]
        if measure.aspect == "band":
            return self._banded(self.plan.measures[measure.parent], visit)
        if measure.is_read:
            values = self.raw.values[measure.name, visit]
            values = np.where(np.isin(values, codes), np.nan, values)
        elif inputs(declared):
            values = economic_values(self, measure, visit)
        elif declared.score:
            values = self._scored(measure, declared.score, visit)
        elif declared.harmonise:
            values = self.harmonised(measure.name).values[visit]
        elif declared.utility or declared.weights:
            values = utilities(self, measure, visit)
        elif declared.events:
            values = self._counted(declared.events)
        else:
            values = self._computed(measure, visit, applies)
        if measure.range != (None, None):
            self._check_range(measure, visit, np.where(applies, values, np.nan), measure.range)
        return values

    def _computed(self, measure: Measure, visit: str, applies: Array) -> Array:
        terms = formulas(self.plan, measure, visit)
        what = self._naming(measure.name, visit)
        if measure.type != "categorical":
            return self.evaluate(terms[""], what, applies)
        values, undecided = op.blank(self.size, measure.type), applies.copy()
        for level, term in terms.items():
            holds = self.evaluate(term, what, undecided)
            values[undecided & (holds == 1)] = level
            undecided &= holds == 0
        return values

    def evaluate(self, term: Term, what: str, wanted: Array | bool = True) -> Array:
        """Everyone's value of a term. Raises `DataError` for those `wanted` who can have none."""
        values = np.broadcast_to(term.evaluate(lambda slot: self.values(*slot)), self.size)
        message = (
            f"{what} has no value, as after a division by zero or the log of a negative number. "
            "Correct the data, or guard the expression with `... if ... else ...`."
        )
        self.refuse(dict.fromkeys(np.flatnonzero(np.isinf(values) & wanted).tolist(), message))
        return values

    def _scored(self, measure: Measure, name: str, visit: str) -> Array:
        questionnaire, score = self.plan.scores()[name]
        instrument = self.plan.instrument(questionnaire)
        answers = self.counted_answers(questionnaire, visit)
        if measure.aspect == "completion":
            return scoring.completion(score, scoring.after_skips(instrument, answers))
        drawn = self.completions(questionnaire, visit)
        return scoring.as_levels(score, scoring.score_values(instrument, score, answers, drawn))

    def _counted(self, count: EventCount) -> Array:
        events, day = self.raw.events[count.table], self.event_days(count.table)
        counts = counted_events(self.plan, count, events, day)
        return count_events(
            count, events.participant[counts], np.nan_to_num(day[counts]), self.size
        )

    def _banded(self, measure: Measure, visit: str) -> Array:
        assert measure.bands
        values = op.settled(self.values(measure.name, visit))
        self._check_range(measure, visit, values, (next(iter(measure.bands.values())), None))
        bands = op.blank(self.size, "categorical")
        for band, lowest in measure.bands.items():
            bands[values >= (-np.inf if lowest is None else lowest)] = band
        return bands

    def _check_range(
        self, measure: Measure, visit: str, values: Array, limits: tuple[float | None, float | None]
    ) -> None:
        what = self._naming(measure.name, visit)
        self.refuse(
            {
                at: f"{what} is {value:g}, which is {outside}. Correct the data or the plan."
                for at, value in enumerate(op.settled(values))
                if (outside := outside_range(value, limits))
            }
        )

    def _naming(self, name: str, visit: str) -> str:
        return f"'{name}'" + (f" at visit '{visit}'" if visit else "")

    def refuse(self, messages: dict[int, str]) -> None:
        """Raise `DataError` if there are any messages, each for the participant at a position."""
        file = self.plan.data.participants.file
        if messages:
            raise DataError(
                Problem(f"{file}, participant {self.raw.ids[at]}", message)
                for at, message in messages.items()
            )
