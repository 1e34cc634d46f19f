"""Says how a result was made: by what model, from whom, and from which variables."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sapreport.analyses.base import Method, analysis_of
from sapreport.analyses.covariates import BASELINE, covariates
from sapreport.analyses.extension import Extension
from sapreport.analyses.fitting import TRANSFORMS
from sapreport.analyses.flow import Flow
from sapreport.analyses.linear import LinearMethod
from sapreport.analyses.methods.sensitivity import Sensitivity
from sapreport.analyses.missingness import SCREEN
from sapreport.analyses.recruitment import OVERALL
from sapreport.analyses.summary import ANALYSIS
from sapreport.checking.lineage import Lineage, Roots
from sapreport.displays import caveats
from sapreport.displays.base import lay_out
from sapreport.displays.page import Page
from sapreport.errors import listed
from sapreport.plan.expressions import Slot
from sapreport.plan.layout import ARM
from sapreport.plan.schema import Plan
from sapreport.plan.variables import ONCE
from sapreport.results import Key, Results

_NOT_VARIABLES = {
    *("method", "label", "analysis", "outcomes", "visit", "visits", "population", "contrasts"),
    *("alpha_at", "arms", "fallback", "transform", "scenarios", "levels"),
}
_AT_BASELINE = {"adjust", "predictors", "among", "moderators"}
_ONE_AT_A_TIME = {"moderators", "mediators"}
_SCREENING = ("assessed", "not_randomised")
_WITH_WITHDRAWN = (*_SCREENING, "randomised", "allocated", "withdrawn")
_STEP_OPTIONS = {"received": "not_received", "receipt_unknown": "not_received"}


@dataclass(frozen=True)
class Account:
    """Sentences on a result, and the columns that it rests on by file."""

    model: tuple[str, ...]
    people: tuple[str, ...]
    variables: tuple[str, ...]
    columns: Mapping[str, Mapping[str, None]]


@dataclass(frozen=True)
class Accounts:
    """Gives an account of any key, from the plan and the results alone."""

    plan: Plan
    results: Results

    @cached_property
    def _page(self) -> Page:
        return Page("the trace", self.plan, self.results)

    @cached_property
    def _lineage(self) -> Lineage:
        return Lineage(self.plan)

    @cached_property
    def _flows(self) -> dict[str, Flow]:
        requests = (each for _, page in lay_out(self.plan, None) for each in page.requests)
        return {each.name: each for each in requests if isinstance(each, Flow)}

    def of(self, key: Key) -> Account:
        """The account of the results at a key."""
        plan, roots = self.plan, Roots()
        populations = re.findall(r"(?:^|; )population=([^;]+)", key.group)
        if key.analysis in plan.analyses:
            method = analysis_of(plan, key.analysis)
            populations += [method.population] if method.population else []
            model, counts = list(self._model(method, key)), self._analysed(method, key)
            self._lineage.follow(self._modelled(method, key), roots)
        elif flow := self._flows.get(key.analysis):
            model, counts = [f"None: the count of '{key.variable}' in the participant flow."], ""
            self._lineage.follow(self._flowing(flow, key, roots), roots)
            if flow.analysis and key.variable.endswith("analysed"):
                populations += filter(None, [analysis_of(plan, flow.analysis).population])
        else:
            model, counts = [self._descriptive(key)], self._described(key)
            self._lineage.follow(self._summarised(key, roots), roots)
        if measure := plan.measures.get(key.outcome or key.variable * (key.analysis == ANALYSIS)):
            populations += filter(None, [measure.declared.population])
        people = [*self._people(key, list(dict.fromkeys(populations)), roots), counts]
        variables = tuple(self._lineage.describe(roots))
        return Account(tuple(model), tuple(filter(None, people)), variables, roots.columns)

    def _people(self, key: Key, populations: list[str], roots: Roots) -> Iterator[str]:
        plan, lineage = self.plan, self._lineage
        is_count = key.analysis in self._flows or key.analysis in ("n", OVERALL.analysis)
        if is_count and key.variable in _SCREENING:
            yield "Everyone in the screening log."
            return
        if key.analysis == "sample_size" and not key.outcome:
            return
        conditions = {plan.population_label(n): plan.populations[n].where for n in populations}
        among = listed(f"{label} ({where})" for label, where in conditions.items())
        method = analysis_of(plan, key.analysis) if key.analysis in plan.analyses else None
        if study := plan.substudies.get(getattr(method, "substudy", None) or ""):
            roots.add(study.file, study.arms.column)
            yield f"Those in {study.label}, in its own arms."
        elif not among:
            yield "Everyone randomised."
        yield f"Only {among}." * bool(among)
        if plan.withdrawn:
            kept = is_count and (
                key.variable in _WITH_WITHDRAWN or key.analysis == OVERALL.analysis
            )
            verb = "are counted as randomised" if kept else "are left out"
            yield f"Those who withdrew consent ({plan.withdrawn.where}) {verb}."
        for where in (*conditions.values(), *([plan.withdrawn.where] if plan.withdrawn else [])):
            lineage.follow(lineage.condition(where), roots)
        for name, visit in re.findall(r"(?:^|; )([\w.]+)(?:@([^=;]+))?=", key.group):
            lineage.follow([(name, visit)] if name in plan.measures else [], roots)
        lineage.follow([(ARM, ONCE)], roots)

    def _rung(self, method: Method, key: Key) -> LinearMethod | None:
        """The linear model that was fitted to this outcome, if the analysis has one."""
        model = method.source(self.plan) if isinstance(method, Extension) else method
        if not isinstance(model, LinearMethod) or not key.outcome:
            return None
        step = self._page.value(Key(key.analysis, key.outcome), "fallback_step") or 0
        return model.ladder()[int(step)].model_copy(update={"outcomes": (key.outcome,)})

    def _model(self, method: Method, key: Key) -> Iterator[str]:
        plan, page, rung = self.plan, self._page, self._rung(method, key)
        about = (page, key.analysis, key.outcome)
        own = method.model_copy(update={"outcomes": (key.outcome,)}) if key.outcome else method
        fitted = rung if rung and isinstance(method, LinearMethod) else own
        planned = ", as planned" * (fitted is own and bool(caveats.fallback_note(*about)))
        if isinstance(method, Sensitivity) and key.variable in (BASELINE, *plan.measures):
            yield f"The rule of analysis '{key.analysis}'. {' '.join(method.explain(plan))}"
            return
        if key.group in method.arms_of(plan):
            yield "A figure for one arm, which accompanies this analysis."
        yield f"Analysis '{key.analysis}'{planned}: {fitted.describe_effect(plan, key.level)}."
        if (
            " vs " in key.group
            and key.level
            and (key.variable, key.level) in method.effects_of(plan, key.outcome)
        ):
            yield f"Effect: {method.effect_name(plan, key.variable, key.level)}."
        if " vs " in key.group:
            arms = [method.arms_of(plan).get(arm, arm) for arm in key.group.split(" vs ")]
            way = (" over " if method.ratio else " minus ").join(arms)
            if {"rr", "rd"} <= set(method.statistics_of(plan)):
                way = f"{' minus '.join(arms)}, or for a ratio {' over '.join(arms)}"
            yield f"Comparison: {way}; confidence level {method.confidence_of(plan):g}%."
        if rung and key.outcome in rung.transform:
            yield f"The outcome is analysed as {TRANSFORMS[rung.transform[key.outcome]].words}."
        keys = (Key(key.analysis, key.outcome, variable=n) for n in (BASELINE, *plan.measures))
        if added := [each.variable for each in keys if page.value(each, "added")]:
            yield f"Added by the analysis's rule: {listed(added)}."
        if key.outcome:
            yield from (*caveats.by_accident(*about), *caveats.at_the_boundary(*about))
            filled = caveats.filled_in(page, {about[1:]: plan.measures[key.outcome].label})
            several = "Over all of this outcome's models: " * (key.variable in plan.measures)
            yield from (several + sentence for sentence in filled)

    def _analysed(self, method: Method, key: Key) -> str:
        """The counts that go with an effect: its own, its subgroup's, or else its model's."""
        level = key.level * bool(key.variable)
        places = [key._replace(level=level), key._replace(variable="", level="")]
        pooled = (self._rung(method, key) or method).pools_visits
        places += [Key(key.analysis, key.outcome)] * (pooled and bool(key.visit))
        sentences = {}
        for place in dict.fromkeys(places):
            groups = {"": "in all"} | {a: f"in {b}" for a, b in method.arms_of(self.plan).items()}
            counts = [
                f"{n:.0f}{'' if total is None else f' of {total:.0f}'} {label}"
                for group, label in groups.items()
                if (n := self._page.value(own := place._replace(group=group), "n")) is not None
                for total in [self._page.value(own, "total")]
            ]
            whom = f"Counted for {', '.join(filter(None, place[4:]))}"
            if not place.variable:
                whom = f"Participants {method.counted}" if place.visit else "In the model"
            when = f" ({self.plan.visit_label(place.visit)})" if place.visit else ""
            sentences[f"{whom}{when}: {'; '.join(counts)}."] = bool(counts)
        return " ".join(text for text, has_counts in sentences.items() if has_counts)

    def _modelled(self, method: Method, key: Key) -> Iterator[Slot]:
        plan, rung = self.plan, self._rung(method, key)
        for outcome in [key.outcome] if key.outcome else method.outcomes:
            visits = (rung or method).visits_of(plan, outcome)
            pooled = (rung or method).pools_visits or isinstance(method, Extension)
            if key.visit in visits and not pooled:
                visits = (key.visit,)
            if method.method == "imputation" or not method.arms_of(plan):
                visits = plan.measures[outcome].visits
            yield from ((outcome, visit) for visit in visits)
            for model in [rung] if isinstance(method, LinearMethod) and rung else [rung, method]:
                yield from self._named(model.model_dump() if model else {}, "", outcome, key)

    def _named(self, options: Any, under: str, outcome: str, key: Key) -> Iterator[Slot]:
        """The measures that any method's options name."""
        if isinstance(options, dict):
            for name, value in options.items():
                if name not in _NOT_VARIABLES:
                    yield from self._named(value, name, outcome, key)
        elif isinstance(options, list | tuple):
            chosen = under in _ONE_AT_A_TIME and key.variable in options
            for each in [key.variable] if chosen else options:
                yield from self._named(each, under, outcome, key)
        elif options == BASELINE or (options in self.plan.measures and under in _AT_BASELINE):
            yield from (
                (c.measure.name, c.visit) for c in covariates(self.plan, [options], outcome)
            )
        elif options in self.plan.measures:
            yield from ((options, visit) for visit in self.plan.measures[options].visits)

    def _flowing(self, flow: Flow, key: Key, roots: Roots) -> Iterator[Slot]:
        plan, step = self.plan, key.variable
        if step in _SCREENING and plan.data.screening:
            roots.add(plan.data.screening.file, plan.data.screening.column)
        if step in _WITH_WITHDRAWN:
            return
        options = [_STEP_OPTIONS.get(step, step), *["followed_up"] * bool(key.visit)]
        for reasons in filter(None, (getattr(flow, option, None) for option in options)):
            yield reasons.variable, plan.measures[reasons.variable].visit_for(key.visit)
        if flow.outcome and (step.endswith("analysed") or (key.visit and not flow.followed_up)):
            visits = plan.measures[flow.outcome].visits
            yield from ((flow.outcome, v) for v in visits if key.visit in ("", v))

    def _descriptive(self, key: Key) -> str:
        if key.analysis == "sample_size":
            return f"The sample size calculation '{key.group}', as the plan sets it out."
        if key.analysis == SCREEN:
            return "A logistic regression of missing the outcome on this variable alone."
        if key.analysis != ANALYSIS:
            return (
                f"None of the plan's analyses: the display asks for these '{key.analysis}' results."
            )
        if key.variable.startswith("data."):
            return "None: counts of events, and of the people who had any."
        if not key.outcome and not key.variable:
            return "None: a count of participants."
        measure = self.plan.measures.get(key.outcome or key.variable)
        quartiles = f" Any quartiles are of type {self.plan.conventions.quartiles}."
        is_continuous = measure is not None and measure.type == "continuous"
        return "None: a description of the values observed." + quartiles * is_continuous

    def _described(self, key: Key) -> str:
        own, group = key._replace(level=""), key.group or "all arms"
        n, total = self._page.value(own, "n"), self._page.value(own, "total")
        is_summary = (
            key.analysis == ANALYSIS and (key.outcome or key.variable) in self.plan.measures
        )
        if is_summary and n is not None and total is not None:
            return f"In {group}: {total:.0f}, of whom {n:.0f} with a value."
        size = self._page.value(Key(ANALYSIS, group=key.group), "n")
        return f"In {group}: {size:.0f}." if size is not None and key.analysis == ANALYSIS else ""

    def _summarised(self, key: Key, roots: Roots) -> Iterator[Slot]:
        plan, visits = self.plan, key.visit.split(" + ")
        log = key.variable.removeprefix("data.").partition(";")[0]
        if key.variable.startswith("data.") and log in plan.data.tables:
            words = re.findall(r"\w+", key.variable)
            columns = [name for name in plan.data.tables[log].columns if name in words]
            self._lineage.follow_log(log, columns, roots)
        if key.analysis == OVERALL.analysis and plan.recruitment:
            yield plan.recruitment.variable, ONCE
        if measure := plan.measures.get(key.outcome or key.variable):
            if key.analysis == "sample_size" and plan.baseline:
                visits.append(plan.baseline)
            own = [visit for visit in measure.visits if visit in visits] or measure.visits
            yield from ((measure.name, visit) for visit in own)
        if key.outcome and key.variable:
            yield from self._named(key.variable, "predictors", key.outcome, key)
