"""What goes into an outcome's imputation model, and how many sets it is to make."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import ceil, nan
from typing import TYPE_CHECKING

import numpy as np

from sapreport.analyses.base import NOBODY, percent
from sapreport.analyses.covariates import Covariate
from sapreport.analyses.fitting import TRANSFORMS, Scale
from sapreport.analyses.imputation.options import follow_ups
from sapreport.derive.trial import TrialData
from sapreport.plan.operations import Array
from sapreport.results import Key, Result
from sapreport.stats.imputation import Variable
from sapreport.stats.imputation.correlation import correlation

if TYPE_CHECKING:
    from sapreport.analyses.methods.imputation import Imputation

NO_CHANGE = "nobody has the values from which to find the mean change"
_NO_CORRELATION = "there is too little variation to find a correlation"


@dataclass
class ImputationModel:
    """The variables of one outcome's chains. Arrays have a row for each eligible participant."""

    name: str
    outcome: str
    method: "Imputation"
    data: TrialData

    def __post_init__(self) -> None:
        plan = self.data.plan
        self.parent = self.method.parent(plan)
        self.measure = plan.measures[self.outcome]
        self.visits = follow_ups(plan, self.outcome)
        self.eligible = self.method.eligible(self.data, self.outcome)
        self.arm = self.data.arm[self.eligible]
        self.scale: Scale | None = TRANSFORMS.get(self.parent.transform.get(self.outcome, ""))
        raw = np.column_stack([self._values(visit) for visit in self.visits])
        self.missing: Array = np.isnan(raw)
        self.y = self._scaled(raw)
        auxiliary = self.method.auxiliary.of(plan, self.outcome, self.parent.adjust)
        self.candidates = [(each, self._variable(each)) for each in auxiliary]

    @cached_property
    def correlations(self) -> dict[str, tuple[float, float]]:
        """Each auxiliary variable's largest correlations with the outcome and its missingness."""

        def largest(variable: Variable, columns: Array) -> float:
            return float(np.fmax.reduce([correlation(variable, each) for each in columns.T]))

        y = np.where(np.isfinite(self.y), self.y, nan)
        return {
            each.name: (largest(variable, y), largest(variable, 1.0 * self.missing))
            for each, variable in self.candidates
        }

    @cached_property
    def auxiliary(self) -> list[tuple[Covariate, Variable]]:
        """The auxiliary variables that are used."""
        options = self.method.auxiliary
        return [
            (each, variable)
            for each, variable in self.candidates
            if not variable.missing.all()
            and (
                each.name in options.include
                or any(r > options.threshold for r in self.correlations[each.name])
            )
        ]

    @cached_property
    def incomplete(self) -> int:
        """How many lack the outcome at some visit, or an auxiliary variable that is used."""
        missing = [self.missing, *(variable.missing for _, variable in self.auxiliary)]
        return int(np.column_stack(missing).any(axis=1).sum())

    @property
    def count(self) -> int:
        """The number of imputations."""
        share = ceil(100 * self.incomplete / max(len(self.y), 1))
        return self.method.imputations or max(self.method.fewest, share)

    @cached_property
    def imputable(self) -> Array:
        """Which missing values are imputed: those at visits that someone in the arm attended."""
        imputable = self.missing.copy()
        for arm in self.measure.arms:
            imputable[self.arm == arm] &= ~self.missing[self.arm == arm].all(axis=0)
        return imputable

    @cached_property
    def mean_changes(self) -> dict[str, float]:
        """By visit, the mean change from baseline over all arms, or the mean if there is none."""
        baseline, changes = self.data.plan.baseline, self.y
        if baseline is not None and baseline in self.measure.visits:
            with np.errstate(invalid="ignore"):
                changes = changes - self._scaled(self._values(baseline))[:, None]
        known = (each[np.isfinite(each)] for each in changes.T)
        means = (float(each.mean()) if len(each) else nan for each in known)
        return dict(zip(self.visits, means, strict=True))

    def variables(self) -> list[Variable]:
        """The outcome at each visit, then the auxiliary variables."""
        low, high = self.measure.range if self.method.bounded else (None, None)
        limits = self._scaled(np.array([low, high], dtype=float))
        low, high = np.where(np.isnan(limits), [-np.inf, np.inf], limits)
        outcome = [Variable(each, bounds=(low, high), clustered=True) for each in self.y.T]
        return outcome + [variable for _, variable in self.auxiliary]

    def results(self) -> Iterator[Result]:
        """The numbers of sets, incomplete cases and imputed values, and the correlations."""
        key = Key(self.name, self.outcome)
        yield from key.results(
            NOBODY,
            n_imputations=self.count,
            n_auxiliary=len(self.auxiliary),
            n_incomplete=self.incomplete,
            percent_incomplete=percent(self.incomplete, len(self.y)),
        )
        for visit, imputed in zip(self.visits, self.imputable.T, strict=True):
            yield from key._replace(visit=visit).results(
                NO_CHANGE, mean_change=self.mean_changes[visit]
            )
            for arm in (*self.data.plan.arms.levels, ""):
                own = imputed[self.arm == arm] if arm else imputed
                yield from key._replace(visit=visit, group=arm).results(
                    NOBODY, n_imputed=own.sum(), percent_imputed=percent(own.sum(), len(own))
                )
        used = [each.name for each, _ in self.auxiliary]
        for name, (values, missingness) in self.correlations.items():
            yield from key._replace(variable=name).results(
                _NO_CORRELATION, r_values=values, r_missing=missingness, included=name in used
            )

    def _values(self, visit: str) -> Array:
        return np.asarray(self.data.values(self.outcome, visit)[self.eligible])

    def _scaled(self, values: Array) -> Array:
        return self.scale(values) if self.scale else values

    def _variable(self, auxiliary: Covariate) -> Variable:
        measure = auxiliary.measure
        values = self.data.values(measure.name, auxiliary.visit)[self.eligible]
        if measure.type == "continuous":
            return Variable(values)
        levels = measure.levels or sorted(set(values[~auxiliary.missing(self.data)[self.eligible]]))
        codes = {level: index for index, level in enumerate(levels)}
        ordered = auxiliary.name in self.method.auxiliary.ordered
        numbers = np.array([codes.get(value, nan) for value in values], dtype=float)
        return Variable(numbers, "ordered" if ordered else "unordered")
