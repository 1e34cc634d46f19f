"""The options of a cost-effectiveness analysis, their checks, and their account in words."""

from typing import Annotated, Literal, Self

from pydantic import Field

from sapreport.analyses.covariates import check_adjust, covariates
from sapreport.analyses.pooled import Pooled
from sapreport.errors import listed
from sapreport.plan.checker import Checker
from sapreport.plan.economic_measures import inputs, rule
from sapreport.plan.economics import NetBenefit, Threshold
from sapreport.plan.fields import Many, Options
from sapreport.plan.schema import Plan

_DRAWS = {
    "matching": "predictive mean matching",
    "truncated": "normal regressions truncated at the range of utility and at a cost of 0",
}


class CostPrediction(Options):
    """A mixed model that predicts the cost of care in trials that have QALYs but no costs."""

    min_r2: Annotated[float, Field(ge=0, le=1)]
    """The R-squared that it must reach, in predicting each trial from the others, to be used."""
    predictors: Many[str] = ()
    """Further predictors, besides QALYs, the arm and the analysis's covariates."""


class EconomicOptions(Pooled):
    """What a cost-effectiveness analysis is asked to do."""

    counted = "with both costs and QALYs, whether observed, imputed or predicted"

    outcomes: Annotated[Many[str], Field(min_length=1)]
    """The one outcome, a `net_benefit`. It names the cost, the QALYs and the threshold."""
    adjust: Many[str] = ()
    """The covariates of both equations. A repeated measure means its baseline."""
    adjust_cost: Many[str] = ()
    """Further covariates of the cost equation."""
    adjust_qalys: Many[str] = ()
    """Further covariates of the QALY equation, such as the utility."""
    thresholds: Many[Threshold] = ()
    """Further thresholds at which to tabulate the probability of being cost-effective."""
    impute: Literal["matching", "truncated"] | None = None
    """How to impute missing utilities and costs: by predictive mean matching, or from truncated
    normal regressions. The default is to analyse complete cases."""
    imputations: Annotated[int, Field(ge=3, le=1000)] = 20
    """The number of sets of imputed or predicted values."""
    by_arm: bool = False
    """Whether to impute each arm separately, rather than with the arm as a predictor."""
    cost_model: CostPrediction | None = None
    """How to predict costs in trials that have none. By default those trials are left out."""

    def resolved(self, plan: Plan) -> Self:
        return self.model_copy(update={"trial": self.trial or plan.economics.trial})

    def net_benefit(self, plan: Plan) -> NetBenefit:
        """The declaration of its outcome."""
        declared = plan.outcomes[self.outcomes[0]].net_benefit
        assert declared
        return declared

    def tabulated(self, plan: Plan) -> list[float]:
        """The outcome's threshold and any others, in order."""
        return sorted({self.net_benefit(plan).threshold, *self.thresholds})

    @property
    def all_covariates(self) -> tuple[str, ...]:
        """Those of either equation."""
        return tuple(dict.fromkeys(self.adjust + self.adjust_cost + self.adjust_qalys))

    @property
    def predictors(self) -> tuple[str, ...]:
        """The covariates of the imputation and cost models."""
        further = self.cost_model.predictors if self.cost_model else ()
        return tuple(dict.fromkeys(self.all_covariates + further))

    def check(self, check: Checker) -> None:
        plan = check.plan
        super().check(check)
        if len(self.outcomes) > 1:
            check.at("outcomes").fail("name one net benefit. Give any other its own analysis.")
        elif self.outcomes[0] in plan.outcomes and not plan.outcomes[self.outcomes[0]].net_benefit:
            check.at("outcomes").fail("this needs an outcome derived by `net_benefit`. Name one.")
        if self.trial not in (None, plan.economics.trial):
            check.at("trial").fail(
                f"costs and QALYs follow each trial's visits. Put `trial: {self.trial}` under "
                "`economics`."
            )
        self._check_covariates(check)
        if self.cost_model and not plan.economics.trial:
            check.at("cost_model").fail("this needs several trials. Give `economics` a `trial`.")
        if self.by_arm and not self.impute:
            check.at("by_arm").fail("this says how to impute. Add `impute`, or remove it.")
        if "imputations" in self.model_fields_set and not (self.impute or self.cost_model):
            check.at("imputations").fail("nothing is imputed. Add `impute`, or remove this.")
        if self.impute == "truncated" and check.is_clean:
            qalys = plan.measures.get(self.net_benefit(plan).qalys)
            utility = qalys and plan.measures.get(qalys.declared.qalys or qalys.name)
            if utility and utility.range == (None, None):
                check.at("impute").fail(f"this needs limits. Give '{utility.name}' a `range`.")

    def _check_covariates(self, check: Checker) -> None:
        plan = check.plan
        lists = {
            ("adjust",): self.adjust,
            ("adjust_cost",): self.adjust_cost,
            ("adjust_qalys",): self.adjust_qalys,
            ("cost_model", "predictors"): self.cost_model.predictors if self.cost_model else (),
        }
        for place, names in lists.items():
            here = check.at(*place)
            if place != ("adjust",):
                check_adjust(here, names, self.outcomes)
            if plan.economics.trial in names and here.is_clean:
                here.fail("the model always allows for the trial. Remove it here.")

    def _labels(self, plan: Plan, names: tuple[str, ...]) -> list[str]:
        return [each.label for each in covariates(plan, dict.fromkeys(names), self.outcomes[0])]

    def _adjusted(self, plan: Plan, names: tuple[str, ...]) -> str:
        labels = ["trial"] * bool(self.trial) + self._labels(plan, self.adjust + names)
        return f"adjusted for {listed(labels)}" if labels else "unadjusted"

    def describe(self, plan: Plan) -> str:
        cost, qalys = (self._adjusted(plan, own) for own in (self.adjust_cost, self.adjust_qalys))
        both = f", both {cost}" if cost == qalys else f", with cost {cost}, and QALYs {qalys}"
        return f"seemingly unrelated regressions of cost and QALYs{both}"

    def describe_regression(self, plan: Plan) -> str:
        """The simple model, to complete "Estimates are from ..."."""
        return f"a linear regression of net benefit, {self._adjusted(plan, self.all_covariates)}"

    def describe_missing(self, use: str = "results are pooled by Rubin's rules") -> str:
        """A sentence on those with missing utilities or costs, and the `use` of any imputations."""
        if not self.impute:
            return "Missing utilities and costs are not imputed, so those with any are left out."
        where = " and ".join(["trial"] * bool(self.trial) + ["arm"] * self.by_arm)
        return (
            f"Missing utilities and costs at each visit are imputed together {self.imputations} "
            f"times{f' within each {where}' * bool(where)}, by chained equations with "
            f"{_DRAWS[self.impute]}, and {use}."
        )

    def explain(self, plan: Plan) -> list[str]:
        sentences = [*self._derivations(plan), self.describe_missing()]
        labels, settings = self._labels(plan, self.predictors), plan.economics
        if self.impute:
            given = ["the others", *["the arm"] * (not self.by_arm)]
            given += ["death"] * bool(plan.economics.died) + labels
            sentences.append(
                f"Each is predicted from {listed(given)}, and taken to be missing at random."
            )
        if self.trial or not any(v.day == settings.horizon for v in plan.visits.values()):
            sentences.append(
                "If the last visit is before the horizon, its utility and its daily cost are "
                "carried forward. Time after the horizon is not counted."
            )
        if self.trial:
            sentences.append(
                "Totals use the visits that each trial had, if the last is no earlier than day "
                f"{max(settings.horizon - settings.carry_forward, 1):g}. The trials in a "
                "comparison are taken to share one effect, so intervals do not allow for "
                "its varying between them."
            )
        if self.cost_model:
            given = ["QALYs", "the arm", *["time alive"] * bool(plan.economics.died), *labels]
            sentences.append(
                "For trials without costs, a mixed model with random effects of trial and of arm "
                f"within trial predicts the cost of care from {listed(given)}. It is used only if "
                f"R² is at least {self.cost_model.min_r2:g} when each trial is predicted from the "
                f"others. Costs are then drawn {self.imputations} times, and results pooled by "
                "Rubin's rules."
            )
        return [*sentences, f"Beside these is {self.describe_regression(plan)}."]

    def _derivations(self, plan: Plan) -> list[str]:
        """The rule of the outcome, and of each economic measure that goes into it, said once."""
        names, sentences = [self.outcomes[0]], []
        alike = (each for each in plan.analyses.values() if isinstance(each, EconomicOptions))
        if next((each for each in alike if each.outcomes == self.outcomes), self) != self:
            return [f"{plan.measures[names[0]].label} is as defined above."]
        for name in names:
            measure = plan.measures[name]
            if inputs(measure.declared):
                names += inputs(measure.declared)
                sentences.append(f"{measure.label}: {rule(plan, measure.declared)}.")
        return sentences
