"""Which parts of a trial's data would give the arm away."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from sapreport.analyses.linear import Cluster
from sapreport.analyses.methods.cace import Cace
from sapreport.blinding.names import (
    ALLOCATION,
    COLUMN,
    LOG,
    MEASURE,
    POPULATION,
    QUESTIONNAIRE,
    Part,
    in_expression,
    in_options,
    models,
)
from sapreport.errors import SapreportError
from sapreport.locking.reach import reachable
from sapreport.plan.economic_measures import inputs
from sapreport.plan.layout import RawColumn, raw_columns
from sapreport.plan.schema import Plan
from sapreport.plan.tables import DataCheck
from sapreport.plan.variables import Variable


@dataclass(frozen=True)
class Ties:
    """What a plan marks with `reveals_arm` or ties to an arm, and all that follows from it."""

    plan: Plan

    @cached_property
    def hidden(self) -> set[Part]:
        """What is tied to an arm, what serves only that, and what is worked out from either."""
        plan, marked = self.plan, set(self._marked())
        tied = marked | set(self._tied())
        analysed = {Part(MEASURE, name) for name in plan.outcomes}
        analysed |= in_options([plan.analyses, plan.recruitment, plan.withdrawn, plan.sample_size])
        displays = plan.displays.values()
        shown = in_options([d for d in displays if not self.is_partial(getattr(d, "arms", ()))])
        found = tied | (self.behind(tied) - self._needed(analysed | shown, tied))
        found |= self.behind(marked) - self._needed(analysed, tied)
        found |= {
            Part(MEASURE, name)
            for name, each in self._declared.items()
            if each.total_cost and each.total_cost.intervention
        }
        while more := {p for p in self._inputs.keys() - found if self._rests_on(p) & found}:
            found |= more
        return found

    @cached_property
    def clusters(self) -> set[str]:
        """The hidden variables that name a model's clusters."""
        names = {each.variable for each in self._clusters}
        return {name for name in names if Part(MEASURE, name) in self.hidden}

    @cached_property
    def columns(self) -> list[RawColumn]:
        """The hidden columns of the tables of participants and visits, besides the allocation."""
        return [raw for raw in raw_columns(self.plan) if owner(raw) in self.hidden]

    @cached_property
    def safe_checks(self) -> dict[str, DataCheck]:
        """The plan's checks that read neither the arm nor anything hidden."""
        return {n: c for n, c in self.plan.checks.items() if not self.reveals(c.require, c.table)}

    def names(self, sort: str) -> list[str]:
        """The hidden parts of one sort, in the plan's order."""
        return [part.name for part in self._inputs if part.sort == sort and part in self.hidden]

    def is_partial(self, arms: Collection[str] | None) -> bool:
        """Whether these are some of the trial's arms, but not all."""
        return set() < set(arms or ()) < set(self.plan.arms.levels)

    def reveals(self, condition: str | None, log: str | None = None) -> bool:
        """Whether a condition reads the arm or anything hidden."""
        reads = in_expression(condition)
        reads |= {Part(COLUMN, f"{log}.{part.name}") for part in reads} | {Part(LOG, log or "")}
        return bool(reads & (self.hidden | {ALLOCATION}))

    def behind(self, parts: Iterable[Part]) -> set[Part]:
        """Some parts, and all that their values are worked out from."""
        return reachable(parts, self._inputs.__getitem__, among=self._inputs)

    def check_usable(self) -> None:
        """Who is in the data, and since when, must be known without anything hidden."""
        plan, faults = self.plan, []
        if plan.withdrawn and self.reveals(plan.withdrawn.where):
            faults.append("`withdrawn`")
        if plan.recruitment and Part(MEASURE, plan.recruitment.variable) in self.hidden:
            faults.append("`recruitment.variable`")
        if plan.data.participants.reveals_arm:
            faults.append("The participants table")
        if faults:
            raise SapreportError(
                f"{plan.path}: {faults[0]} rests on something that gives the arm away, and there "
                "can be no run without it. Record it apart, in the same way in every arm."
            )

    @property
    def _declared(self) -> dict[str, Variable]:
        return self.plan.variables | self.plan.outcomes

    @property
    def _clusters(self) -> list[Cluster]:
        return [each for each in models(self.plan.analyses) if isinstance(each, Cluster)]

    def _marked(self) -> Iterator[Part]:
        """What is known to give the arm away, so that showing its inputs does not clear them."""
        plan, tables = self.plan, self.plan.data.tables
        for name, each in self._declared.items():
            measure = plan.measures[name]
            if each.reveals_arm or (measure.is_read and tables[measure.table].reveals_arm):
                yield Part(MEASURE, name)
        for name, given in plan.questionnaires.items():
            if given.reveals_arm or tables[given.table].reveals_arm:
                yield Part(QUESTIONNAIRE, name)
        for name, table in tables.items():
            yield from [Part(LOG, name)] * bool(table.time and table.reveals_arm)
            yield from (
                Part(COLUMN, f"{name}.{c}") for c, own in table.columns.items() if own.reveals_arm
            )
        for analysis in plan.analyses.values():
            if isinstance(analysis, Cace):
                yield Part(MEASURE, analysis.complied.partition(".")[0])

    def _tied(self) -> Iterator[Part]:
        plan = self.plan
        limited = [(MEASURE, name, plan.measures[name].arms) for name in self._declared]
        limited += [(QUESTIONNAIRE, n, given.arms) for n, given in plan.questionnaires.items()]
        limited += [(LOG, name, table.arms) for name, table in plan.data.tables.items()]
        limited += [(MEASURE, each.variable, each.arms) for each in self._clusters]
        yield from (Part(sort, name) for sort, name, arms in limited if self.is_partial(arms))
        yield from (part for part, reads in self._inputs.items() if ALLOCATION in reads)
        for name, given in plan.questionnaires.items():
            if ALLOCATION in in_expression(given.collected_if):
                yield Part(QUESTIONNAIRE, name)

    def _needed(self, roots: set[Part], tied: set[Part]) -> set[Part]:
        """What some parts rest on, other than by way of what is tied."""
        return reachable(roots, self._rests_on, among=self._inputs.keys() - tied)

    def _rests_on(self, part: Part) -> set[Part]:
        """Its inputs, and whatever says to whom or from when it applies."""
        plan, found = self.plan, set(self._inputs[part])
        if part.sort == MEASURE:
            found.add(Part(POPULATION, self._declared[part.name].population or ""))
        elif part.sort == QUESTIONNAIRE:
            found |= in_expression(plan.questionnaires[part.name].collected_if)
        elif part.sort == LOG:
            found.add(Part(MEASURE, plan.data.tables[part.name].since or ""))
        return found

    @cached_property
    def _inputs(self) -> dict[Part, set[Part]]:
        """Every part, with what its values are worked out from."""
        plan = self.plan
        found = {Part(MEASURE, n): set(self._inputs_of(v)) for n, v in self._declared.items()}
        found |= {Part(QUESTIONNAIRE, name): set() for name in plan.questionnaires}
        found |= {Part(POPULATION, n): in_expression(p.where) for n, p in plan.populations.items()}
        for name, table in plan.data.tables.items():
            found |= {Part(LOG, name): set()} if table.time else {}
            found |= {Part(COLUMN, f"{name}.{column}"): set() for column in table.columns}
        return found

    def _inputs_of(self, declared: Variable) -> Iterator[Part]:
        for text in (declared.expr, declared.when, *(declared.cases or {}).values()):
            yield from in_expression(text)
        if declared.score:
            yield Part(QUESTIONNAIRE, declared.score.partition(".")[0])
        if valued := declared.utility or declared.weights:
            yield Part(QUESTIONNAIRE, valued.questionnaire)
        if count := declared.events:
            yield Part(LOG, count.table)
            columns = {part.name for part in in_expression(count.where)}
            marks = self.plan.data.tables[count.table].columns
            yield from (
                Part(COLUMN, f"{count.table}.{name}")
                for name in columns & marks.keys()
                if marks[name].reveals_arm
            )
        names = [*inputs(declared), *(declared.utility.covariates if declared.utility else ())]
        if inputs(declared):
            names += filter(None, [self.plan.economics.died, self.plan.economics.trial])
        yield from in_options([names, declared.harmonise])


def owner(raw: RawColumn) -> Part:
    """The variable or questionnaire for which a column is read, or the allocation."""
    section = raw.place[0]
    if section == "arms":
        return ALLOCATION
    return Part(QUESTIONNAIRE if section == "questionnaires" else MEASURE, str(raw.place[1]))
