"""The plan as a whole, and the questions that later stages ask of it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, PlainValidator, PrivateAttr, SerializeAsAny, ValidationInfo

from sapreport.errors import suggest
from sapreport.plan.changes import Reason
from sapreport.plan.economic_measures import with_economic_defaults
from sapreport.plan.economics import Economics
from sapreport.plan.fields import Many, Name, Options, Text
from sapreport.plan.instruments import Instrument, Questionnaire, Score
from sapreport.plan.registry import Entry, Registry
from sapreport.plan.sample_size import Calculation
from sapreport.plan.sections import (
    Arms,
    Conventions,
    Interpretation,
    Population,
    Recruitment,
    Trial,
    Visit,
    Withdrawn,
)
from sapreport.plan.simulation import Simulation
from sapreport.plan.submission import Submission
from sapreport.plan.tables import Data, DataCheck, File, Substudy
from sapreport.plan.variables import (
    COMPLETION,
    ONCE,
    YES_NO,
    Better,
    Measure,
    Type,
    Utility,
    Variable,
    Weights,
)

FORMAT = "1"


def _entry(key: str) -> PlainValidator:
    def validate(value: Any, info: ValidationInfo) -> Entry:
        assert isinstance(info.context, Registry)
        choices = info.context.named(key)
        name = value.get(key) if isinstance(value, dict) else None
        if not isinstance(name, str):
            raise ValueError(f"'{key}' is required. {suggest('', choices)}")
        if name not in choices:
            raise ValueError(f"there is no {key} '{name}'. {suggest(name, choices)}")
        return choices[name].model_validate(value)

    return PlainValidator(validate)


class Plan(Options):
    """A statistical analysis plan."""

    format: Literal["1"]
    """The version of the plan format."""
    trial: Trial
    """The title."""
    data: Data
    """The data files."""
    arms: Arms
    """The randomised groups."""
    visits: dict[str, Visit] = {}
    """The visits, in time order. A trial that measures its outcomes once needs none."""
    recruitment: Recruitment | None = None
    """The date of randomisation and the target."""
    instruments: dict[Name, Instrument] = {}
    """New scoring rules, or changes to the catalogue's."""
    questionnaires: dict[Name, Questionnaire] = {}
    """The questionnaires whose items are in the data."""
    variables: dict[Name, Variable] = {}
    """Characteristics, covariates and other things that are not outcomes."""
    outcomes: dict[Name, Variable] = {}
    """The outcomes, read from OUTCOME_VISIT unless told otherwise."""
    economics: Economics = Economics()
    """The horizon, currency and deaths that costs and QALYs share."""
    populations: dict[Name, Population] = {}
    """Subsets of the participants."""
    checks: dict[Name, DataCheck] = {}
    """Rules that the data must keep, besides their levels and ranges."""
    withdrawn: Withdrawn | None = None
    """Who withdrew consent to the use of their data. They are counted only as randomised."""
    substudies: dict[Name, Substudy] = {}
    """Studies within the trial, each with its own people and its own randomisation."""
    sample_size: dict[Name, Calculation] = {}
    """The sample size calculations, which the report recomputes."""
    analyses: dict[Name, SerializeAsAny[Annotated[Entry, _entry("method")]]] = {}
    """The models, each with a `method`."""
    displays: dict[Name, SerializeAsAny[Annotated[Entry, _entry("kind")]]] = {}
    """The tables and figures, in order, each with a `kind`."""
    submission: Submission | None = None
    """The displays that go to a journal. By default all do, as main ones."""
    abbreviations: dict[Text, str | None] = {}
    """What each stands for, to list under the submitted displays that use it."""
    conventions: Conventions = Conventions()
    """Significance level, confidence level, quartiles and denominators."""
    interpretations: Many[Interpretation] = ()
    """Readings of the SAP that the report prints."""
    changes: Many[Reason] = ()
    """The reasons for changes made since the plan was locked."""
    simulation: Simulation = Simulation()
    """What simulated data look like."""
    seed: Annotated[int, Field(ge=0)] = 1
    """The seed of everything random."""
    plugins: Many[str] = ()
    """Python files that register further methods and display kinds."""

    _path: Path = PrivateAttr(Path("plan.yml"))

    @property
    def path(self) -> Path:
        """The plan's file."""
        return self._path

    @property
    def folder(self) -> Path:
        """The folder that the plan's paths are relative to."""
        return self._path.parent

    @property
    def sources(self) -> list[File]:
        """Each table, the screening log and each substudy."""
        sources = (*self.data.tables.values(), self.data.screening, *self.substudies.values())
        return [each for each in sources if each]

    @property
    def data_files(self) -> list[str]:
        """The file of each table, of the screening log and of each substudy."""
        return [each.file for each in self.sources]

    def sharing(self, source: File) -> list[File]:
        """The other tables that are read from the same file and sheet."""
        return [each for each in self.sources if each is not source and each.place == source.place]

    @property
    def contrasts(self) -> tuple[tuple[str, str], ...]:
        """The pairs of arms to compare, each as first minus second."""
        return self.arms.pairs

    @cached_property
    def baseline(self) -> str | None:
        """The baseline visit, if there is one."""
        return next((name for name, visit in self.visits.items() if visit.baseline), None)

    def visit_label(self, visit: str) -> str:
        """What tables call a visit."""
        return "" if visit == ONCE else self.visits[visit].label or visit

    def visit_code(self, visit: str) -> str:
        """How the data write a visit."""
        return "" if visit == ONCE else self.visits[visit].code or visit

    def population_label(self, population: str) -> str:
        """How reports describe a population."""
        return self.populations[population].label or population

    @property
    def visit_words(self) -> dict[str, tuple[str, ...]]:
        """The words that may stand in a list of visits, and the visits that each means."""
        everything = tuple(self.visits) or (ONCE,)
        follow_ups = tuple(visit for visit in everything if visit != self.baseline)
        return {"all": everything, "follow-up": follow_ups} | {v: (v,) for v in self.visits}

    def expand_visits(self, words: Iterable[str]) -> tuple[str, ...]:
        """The visits that a list means, in time order."""
        meanings = self.visit_words
        meant = {visit for word in words for visit in meanings.get(word, ())}
        return tuple(visit for visit in (*self.visits, ONCE) if visit in meant)

    def instrument(self, questionnaire: str) -> Instrument:
        """The scoring rules of one of the plan's questionnaires."""
        return self.instruments[self.questionnaires[questionnaire].instrument or questionnaire]

    def scores(self) -> dict[str, tuple[str, Score]]:
        """Every ``questionnaire.score`` on offer, with its questionnaire's name."""
        return {
            f"{name}.{part}": (name, score)
            for name, given in self.questionnaires.items()
            if (given.instrument or name) in self.instruments
            for part, score in self.instrument(name).scores.items()
        }

    @property
    def utilities(self) -> dict[str, Utility | Weights]:
        """How each variable or outcome that is valued from a file is looked up."""
        declared = self.variables | self.outcomes
        return {
            name: how for name, each in declared.items() if (how := each.utility or each.weights)
        }

    def standing_at(self, name: str, visit: str) -> str | None:
        """This visit, if a measure has it. Once and baseline stand for each other."""
        alike = (ONCE, self.baseline)
        own = self.measures[name].visits
        return next((v for v in own if v == visit or (v in alike and visit in alike)), None)

    def direction(self, name: str) -> Better | None:
        """A measure's direction of benefit. Bands have that of their number."""
        measure = self.measures[name]
        return self.measures[measure.parent].better if measure.aspect == "band" else measure.better

    def is_turned(self, name: str, common: Measure) -> bool:
        """Whether a measure runs the other way from one that is harmonised from it."""
        return self.direction(name) != common.better

    def dimensions(self, questionnaire: str) -> dict[str, dict[int, float]]:
        """Each item of a health state, in order, with the digit that each code stands for."""
        instrument = self.instrument(questionnaire)
        return {item: instrument.scoring(Score(items=()), item) for item in instrument.answers}

    @cached_property
    def measures(self) -> dict[str, Measure]:
        """Every variable and outcome, and the bands and completions that they make."""
        declared = [(name, variable, False) for name, variable in self.variables.items()]
        declared += [(name, outcome, True) for name, outcome in self.outcomes.items()]
        return {
            measure.name: measure
            for name, variable, is_outcome in declared
            for measure in _with_aspects(
                with_economic_defaults(self, self._measure(name, variable, is_outcome))
            )
        }

    def _measure(self, name: str, variable: Variable, is_outcome: bool) -> Measure:
        questionnaire, score = self.scores().get(variable.score or "", ("", Score(items=())))
        if variable.utility:
            questionnaire, score = variable.utility.questionnaire, Score(items=(), better="higher")
        if variable.weights:
            questionnaire = variable.weights.questionnaire
        given = self.questionnaires.get(questionnaire)
        log = self.data.tables.get(variable.events.table) if variable.events else None
        visits = variable.visits or (given.visits if given else None)
        if visits is None and is_outcome and not variable.events:
            visits = ("all",)
        arms = variable.arms or (given.arms if given else log.arms if log else ())
        levels = variable.levels or {code: code for code in variable.cases or score.levels}
        levels = levels or (YES_NO if variable.when or score.when else {})
        kind: Type = variable.type or ("categorical" if levels else "continuous")
        return Measure(
            name=name,
            label=variable.label or score.label or name,
            type=kind,
            visits=self.expand_visits(visits) if visits else (ONCE,),
            arms=tuple(arm for arm in self.arms.levels if arm in arms or not arms),
            declared=variable,
            is_outcome=is_outcome,
            levels=levels,
            range=variable.range or score.range or (None, None),
            better=variable.better or score.better,
            bands=variable.bands or score.bands,
        )


def _with_aspects(measure: Measure) -> Iterator[Measure]:
    yield measure
    aspects = {
        "band": {band: band for band in measure.bands or ()},
        "completion": COMPLETION if measure.declared.score else {},
    }
    plain = replace(measure, type="categorical", range=(None, None), better=None, bands=None)
    for aspect, levels in aspects.items():
        if levels:
            yield replace(plain, name=f"{measure.name}.{aspect}", levels=levels, aspect=aspect)
