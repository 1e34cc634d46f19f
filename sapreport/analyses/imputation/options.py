"""How a plan writes the scenarios and auxiliary variables of an imputation."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from sapreport.analyses.covariates import Covariate, check_adjust, covariates
from sapreport.errors import listed
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Many, Options
from sapreport.plan.schema import Plan
from sapreport.plan.variables import Measure

POOLED = (
    *("within_variance", "between_variance", "riv", "fmi"),
    *("mc_error_estimate", "mc_error_se", "mc_error_p"),
)
DELTAS = ("delta", "delta_second")
EVERY = ""
"""Stands for every arm or visit, where the plan gives a bare number."""


def _for_every(value: Any) -> Any:
    try:
        return value if isinstance(value, dict) else {EVERY: float(value)}
    except (TypeError, ValueError):
        raise ValueError("expected a number, or codes with a number each.") from None


_BARE = BeforeValidator(_for_every, json_schema_input_type=float | dict[str, float])
Amounts = Annotated[dict[str, float], Field(min_length=1), _BARE]
Fractions = Annotated[dict[str, Annotated[float, Field(ge=0)]], _BARE]


def follow_ups(plan: Plan, outcome: str) -> tuple[str, ...]:
    """All the visits at which an outcome is imputed."""
    return tuple(visit for visit in plan.measures[outcome].visits if visit != plan.baseline)


def _own(numbers: Mapping[str, float], code: str) -> float:
    return numbers.get(code, numbers.get(EVERY, 0.0))


class Scenario(Options):
    """What is added to the imputed values. With nothing added, they are missing at random."""

    label: str | None = None
    """What tables call it. The default says what is added."""
    delta: dict[str, Amounts] = {}
    """By arm, an amount to add: one number, or one for each visit."""
    worse: Fractions = {}
    """By arm, a fraction of the absolute overall mean change from baseline, to add in the
    outcome's worse direction. A bare number is for every arm."""
    better: Fractions = {}
    """The same, in the outcome's better direction."""

    @property
    def is_relative(self) -> bool:
        """Whether it depends on the mean change."""
        return bool(self.worse or self.better)

    def amount(self, outcome: Measure, arm: str, visit: str, mean_change: float) -> float:
        """What is added to an arm's imputed values at a visit."""
        if fraction := _own(self.better, arm) - _own(self.worse, arm):
            return fraction * abs(mean_change) * (1 if outcome.better == "higher" else -1) + 0.0
        return _own(self.delta.get(arm, {}), visit)

    def words(self, plan: Plan, unit: str) -> str:
        """A phrase for what is added, in which `unit` names what the fractions are of."""
        return "; ".join(self._phrases(plan, unit)) or "missing at random"

    def _phrases(self, plan: Plan, unit: str) -> Iterator[str]:
        arms = {EVERY: "every arm"} | plan.arms.levels
        for arm, amounts in self.delta.items():
            parts = [
                f"{amount:+g}".replace("-", "−") + (visit and f" at {plan.visit_label(visit)}")
                for visit, amount in amounts.items()
            ]
            yield f"imputed values {listed(parts)} in {arms[arm]}"
        for direction, fractions in (("worse", self.worse), ("better", self.better)):
            for fraction in dict.fromkeys(fractions.values()):
                where = listed(arms[arm] for arm in fractions if fractions[arm] == fraction)
                yield f"{direction} by {100 * fraction:g}% of {unit} in {where}"

    def check(self, check: Checker, outcomes: Sequence[str], modelled: Sequence[str]) -> None:
        """Check it for these outcomes, whose models use the `modelled` visits."""
        plan = check.plan
        check.at("delta").arms(self.delta)
        for arm, amounts in self.delta.items():
            if EVERY in amounts:
                continue
            here = check.at("delta", arm)
            visits = dict.fromkeys(v for outcome in outcomes for v in follow_ups(plan, outcome))
            here.each_of(amounts, visits, "a follow-up visit of these outcomes")
            if here.is_clean and (absent := [f"'{v}'" for v in modelled if v not in amounts]):
                here.fail(f"there is no amount for {listed(absent, 'or')}. Give one, or 0.")
        named = list(self.delta)
        for key, fractions in (("worse", self.worse), ("better", self.better)):
            check.at(key).arms(arm for arm in fractions if arm != EVERY)
            for arm in plan.arms.levels if EVERY in fractions else fractions:
                if arm in named:
                    check.at(key).fail(f"'{arm}' is shifted twice. Name each arm under one key.")
                named.append(arm)
            for outcome in outcomes if fractions else ():
                if plan.measures[outcome].better is None:
                    check.at(key).fail(
                        f"'{outcome}' has no direction. Give it `better: lower` or `higher`."
                    )


class Auxiliary(Options):
    """Baseline variables that join the imputation model but not the analysis."""

    shorthand = "include"

    include: Many[str] = ()
    """Variables that are always included."""
    candidates: Many[str] = ()
    """Variables that are included if, at any visit, their correlation with the outcome's observed
    values or with its being missing is above `threshold` in size."""
    threshold: Annotated[float, Field(ge=0, lt=1)] = 0.4
    """The correlation that a candidate must exceed."""
    ordered: Many[str] = ()
    """The categorical ones whose levels are in order, to impute by ordinal logistic regression."""

    def of(self, plan: Plan, outcome: str, adjust: Sequence[str]) -> list[Covariate]:
        """An outcome's auxiliary variables and candidates, without those among its covariates."""
        taken = {each.measure.name for each in covariates(plan, adjust, outcome)}
        found = []
        for each in covariates(plan, (*self.include, *self.candidates), outcome):
            if each.measure.name not in taken:
                taken.add(each.measure.name)
                found.append(each)
        return found

    def check(self, check: Checker, outcomes: Sequence[str]) -> None:
        """Check that each is a baseline characteristic."""
        check_adjust(check.at("include"), self.include, outcomes)
        check_adjust(check.at("candidates"), self.candidates, outcomes)
        for name in self.candidates:
            if name in self.include:
                check.at("candidates", name).fail(f"'{name}' is also in `include`. Remove one.")
        if "threshold" in self.model_fields_set and not self.candidates:
            check.at("threshold").fail("this chooses among `candidates`. List some.")
        names = (*self.include, *self.candidates)
        for name in check.at("ordered").each_of(self.ordered, names, "an auxiliary variable"):
            check.at("ordered", name).measure(name, "categorical")
