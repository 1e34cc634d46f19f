"""What the methods for binary outcomes share: their options, and who is compared with whom."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import ClassVar

import numpy as np

from sapreport.analyses.base import EFFECT, Method
from sapreport.analyses.covariates import BASELINE, check_adjust, covariates
from sapreport.analyses.linear import LinearMethod
from sapreport.analyses.risks import MEASURES, OTHER_STATISTICS, People, Risks
from sapreport.derive.trial import TrialData
from sapreport.errors import listed
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Many
from sapreport.plan.layout import ARM
from sapreport.plan.schema import Plan
from sapreport.plan.variables import ONCE, Measure
from sapreport.results import Key, Result


def usual_event(measure: Measure) -> str | None:
    """The level whose code is Yes or 1, or failing that the one labelled Yes."""
    coded = [code for code in measure.levels if code.casefold() in ("yes", "1")]
    labelled = [code for code, label in measure.levels.items() if label.casefold() == "yes"]
    return next(iter(coded + labelled), None)


class BinaryMethod(Method):
    """A logistic regression of a two-level outcome on arm and covariates, at each visit."""

    outcome_types = ("categorical",)
    effect: ClassVar[str]
    """Which of ``or``, ``rr`` and ``rd`` is the estimate."""

    adjust: Many[str] = ()
    """The covariates. `baseline` is each outcome's own baseline, and in a substudy `arm` is the
    arm in the host trial."""
    event: str | None = None
    """The level that counts as the event. The default is Yes or 1, or the one labelled Yes."""
    substudy: str | None = None
    """A study within the trial, whose arms are compared among its own people."""
    not_in_trial: str | None = None
    """The level of the outcome for a substudy's people who never joined the trial. By default
    they are left out."""

    def event_of(self, measure: Measure) -> str | None:
        """The level of an outcome that is the event."""
        return self.event or usual_event(measure)

    def arms_of(self, plan: Plan) -> dict[str, str]:
        return plan.substudies.get(self.substudy or "", plan).arms.levels

    def contrasts_of(self, plan: Plan, outcome: str) -> tuple[tuple[str, str], ...]:
        if self.substudy is None or self.substudy not in plan.substudies:
            return super().contrasts_of(plan, outcome)
        return self.contrasts or plan.substudies[self.substudy].arms.pairs

    def people(self, data: TrialData, outcome: str) -> People:
        """Those who could be analysed."""
        eligible = self.eligible(data, outcome)
        if self.substudy is None:
            return People(np.flatnonzero(eligible), data.arm[eligible])
        members = data.raw.substudies[self.substudy]
        kept = np.append(eligible, self.not_in_trial is not None)[members.participant]
        return People(members.participant[kept], members.arm[kept])

    def counts(self, name: str, data: TrialData) -> Iterator[Result]:
        for outcome in self.outcomes:
            yield from Risks(name, outcome, self, data).counts()

    def run(self, name: str, data: TrialData) -> Iterator[Result]:
        for outcome in self.outcomes:
            yield from Risks(name, outcome, self, data).effects()

    def statistics_of(self, plan: Plan) -> tuple[str, ...]:
        return EFFECT + OTHER_STATISTICS

    def arm_statistics_of(self, plan: Plan) -> tuple[str, ...]:
        return (*super().arm_statistics_of(plan), "n_events", "percent_events")

    def decimals_of(self, key: Key, statistic: str) -> int | None:
        if statistic not in EFFECT + OTHER_STATISTICS or statistic == "df":
            return None
        measure = self.effect if statistic in EFFECT else statistic.partition("_")[0]
        return 1 if measure == "rd" else 2

    def check(self, check: Checker) -> None:
        plan = with_variables_as_outcomes(check.plan)
        check = replace(check, plan=plan)
        if self.substudy is None:
            super().check(check)
        elif check.at("substudy").one_of(self.substudy, plan.substudies, "a substudy"):
            own = plan.model_copy(update={"arms": plan.substudies[self.substudy].arms})
            replace(check, plan=own).at("contrasts").contrasts(self.contrasts)
            Method.check(self.model_copy(update={"contrasts": None}), check)
        if ARM in self.adjust and self.substudy is None:
            check.at("adjust", ARM).fail("the model always has the arm. Remove it here.")
        check_adjust(check.at("adjust"), self.baseline_covariates(), self.outcomes)
        outcomes = [plan.measures[name] for name in self.outcomes if name in plan.outcomes]
        for measure in outcomes:
            if measure.type == "categorical":
                self._check_levels(check, measure)
        if self.not_in_trial is not None:
            self._check_outsiders(check.at("not_in_trial"), outcomes)

    def _check_levels(self, check: Checker, measure: Measure) -> None:
        name, levels = measure.name, measure.levels
        if len(levels) != 2:
            check.at("outcomes", name).fail(
                f"'{name}' needs two levels, but has {len(levels)}. Derive an outcome with `when`."
            )
        elif self.event_of(measure) is None:
            check.at("outcomes", name).fail(
                f"'{name}' has no level Yes or 1. Say whether `event` is {listed(levels, 'or')}."
            )
        for key, level in (("event", self.event), ("not_in_trial", self.not_in_trial)):
            check.at(key).one_of(level, levels, f"a level of '{name}'")

    def _check_outsiders(self, check: Checker, outcomes: list[Measure]) -> None:
        if self.substudy is None:
            check.fail("this is about a substudy's people. Add `substudy`, or remove it.")
        if self.adjust:
            check.fail("people who are not in the trial have no covariates. Remove `adjust`.")
        if self.population or any(
            each.declared.population or len(each.arms) < len(check.plan.arms.levels)
            for each in outcomes
        ):
            check.fail(
                "people who are not in the trial are in none of its populations or arms. Remove "
                "`population`, and use outcomes that apply to every participant."
            )

    def baseline_covariates(self) -> list[str]:
        """The covariates other than the host trial's arm."""
        return [name for name in self.adjust if name != ARM]

    def effect_label(self) -> str:
        label = MEASURES[self.effect] + ", percentage points" * (self.effect == "rd")
        return f"Adjusted {label}" if self.adjust else label.capitalize()

    def describe(self, plan: Plan) -> str:
        model = "logistic regression"
        if any(len(self.visits_of(plan, outcome)) > 1 for outcome in self.outcomes):
            model += " at each visit"
        if self.effect != "or":
            model = f"standardisation over {model}" if self.adjust else "the observed proportions"
        measures = [plan.measures[outcome] for outcome in self.outcomes]
        events = _distinct(each.levels.get(self.event_of(each) or "") for each in measures)
        asides = [] if events == ["Yes"] else [f"event: {listed(events, 'or')}"]
        if self.adjust:
            asides.append(f"covariates: {'; '.join(self._name(plan, n) for n in self.adjust)}")
        model += f" ({'; '.join(asides)})" if asides else ""
        model += ", with no covariates" * (self.effect == "or" and not self.adjust)
        if self.substudy and plan.withdrawn:
            model += ", without any who withdrew consent to the use of their data"
        if self.not_in_trial is not None:
            levels = _distinct(each.levels.get(self.not_in_trial) for each in measures)
            return f"{model}, counting those not in the host trial as {listed(levels, 'or')}"
        return model + ", among those in the host trial" * bool(self.substudy)

    def _name(self, plan: Plan, name: str) -> str:
        if name == ARM:
            return "arm in the host trial"
        if name != BASELINE:
            return next(covariates(plan, [name], self.outcomes[0])).label
        always = all(plan.baseline in plan.measures[each].visits for each in self.outcomes)
        return "the outcome at baseline" + ("" if always else ", if any")

    def explain(self, plan: Plan) -> list[str]:
        when = " at that time" * bool(plan.visits)
        sentences = []
        if self.substudy:
            sentences.append(
                f"The arms are those of the substudy ({plan.substudies[self.substudy].label})."
            )
        sentences.append(
            f"Each estimate uses everyone with the outcome{when}, in the arm to which they "
            "were randomised, with Wald tests and intervals"
            + ("." if self.effect == "rd" else " on the log scale.")
        )
        if self.adjust and self.effect != "or":
            sentences.append(
                "An arm's risk is the mean of the risks that the model predicts for everyone "
                "analysed, as if all were in that arm. Standard errors are by the delta method."
            )
        adjust = tuple(self.baseline_covariates())
        filling = LinearMethod(
            method=self.method, outcomes=self.outcomes, population=self.population, adjust=adjust
        )
        return sentences + filling.explain(plan)


def with_variables_as_outcomes(plan: Plan) -> Plan:
    """The plan for checking, as a variable is how it declares an event that belongs to no visit."""
    once = {n: each for n, each in plan.variables.items() if plan.measures[n].visits == (ONCE,)}
    return plan.model_copy(update={"outcomes": plan.outcomes | once, "measures": plan.measures})


def _distinct(labels: Iterable[str | None]) -> list[str]:
    return list(dict.fromkeys(filter(None, labels)))
