"""An outcome's completed data sets, and their analysis by one rung of the fallback ladder."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from sapreport.analyses.fitting import Fitting, Pair
from sapreport.analyses.imputation.model import NO_CHANGE, ImputationModel
from sapreport.analyses.linear import LinearMethod
from sapreport.analyses.methods.mmrm import Mmrm
from sapreport.parallel import spread
from sapreport.plan.operations import Array
from sapreport.results import Result
from sapreport.stats.imputation import impute
from sapreport.stats.inference import Estimate, EstimationError

Effect = tuple[str, Pair]
"""A visit and a comparison."""
Refits = dict[Effect, list[Estimate] | str]
"""Each effect's estimates in all the sets, or the cause for there being none."""
_Found = dict[Effect, Estimate | str]

_FILLED_IN = ("n_imputed", "n_imputed_analysed", "constant", "n_without_cluster")


class Imputed:
    """Imputations that suit one linear model, and that model's refits to them.

    Attributes
    ----------
    observed
        The model's fit to the observed values. Its `failure` also takes that of any imputation or
        refit, so that the ladder moves on for all the sets together.
    """

    def __init__(self, source: ImputationModel, model: LinearMethod) -> None:
        self.source = source
        self.observed = Fitting(source.name, source.outcome, model, source.data).run()
        self._columns = [source.visits.index(visit) for visit in self.observed.visits]
        self._refits: dict[tuple[bytes, tuple[Effect, ...]], Refits] = {}

    def refits(self, amount: Callable[[str, str], float], effects: Iterable[Effect]) -> Refits:
        """Refit every set, with ``amount(arm, visit)`` added to its imputed values."""
        source, wanted = self.source, tuple(effects)
        shift = np.zeros(source.y.shape)
        for arm in source.measure.arms:
            shift[source.arm == arm] = [amount(arm, visit) for visit in source.visits]
        shift = np.where(source.imputable, shift, 0)
        if (key := (shift.tobytes(), wanted)) not in self._refits:
            self._refits[key] = self._refit(shift, wanted)
        return self._refits[key]

    def filled_in(self) -> list[Result]:
        """The account of missing covariates and clusters, which is the same in every set."""
        fitting, _, _ = self._design
        return [result for result in fitting.results if result.statistic in _FILLED_IN]

    def _refit(self, shift: Array, effects: tuple[Effect, ...]) -> Refits:
        # An effect that the observed values cannot give would rest on the imputations alone.
        refits: Refits = {
            each: [] if each in self.observed.effects else _cause(self.observed, each)
            for each in effects
        }
        for found in self._each_set(shift, effects) if [] in refits.values() else ():
            for effect, estimates in refits.items():
                if isinstance(estimates, str):
                    continue
                if isinstance(own := found[effect], str):
                    refits[effect], self.observed.failure = own, self.observed.failure or own
                else:
                    estimates.append(own)
            if all(isinstance(estimates, str) for estimates in refits.values()):
                break
        return {
            (visit, pair): NO_CHANGE if self._is_unknown(shift, visit) else estimates
            for (visit, pair), estimates in refits.items()
        }

    def _is_unknown(self, shift: Array, visit: str) -> bool:
        """Whether the effect at a visit depends on an amount that could not be found."""
        pooled = self.observed.model.pools_visits
        columns = self._columns if pooled else [self.source.visits.index(visit)]
        return bool(np.isnan(shift[:, columns]).any())

    def _each_set(self, shift: Array, effects: tuple[Effect, ...]) -> Iterable[_Found]:
        """Each set's effects, or the cause for there being no sets."""
        if isinstance(self.sets, str):
            return [dict.fromkeys(effects, self.sets)]
        # Workers are sent this, so it holds none of the other analyses' workings.
        blank = replace(self.observed, data=replace(self.source.data, kept={}))
        sets = (self.sets + np.nan_to_num(shift))[..., self._columns]
        return spread(partial(_refitted, blank, self.source.eligible, effects), list(sets))

    @cached_property
    def _design(self) -> tuple[Fitting, Array | None, Array | None]:
        """The covariates and clusters of everyone eligible, as the refits will have them."""
        source, model = self.source, self.observed.model
        fitting = _completed(self.observed, source.eligible, np.zeros(1))
        covariates = fitting.covariates()
        random = model.random_effects(fitting) if isinstance(model, Mmrm) else None
        return fitting, covariates, None if random is None else np.asarray(random.cluster)

    @cached_property
    def sets(self) -> Array | str:
        """Shape (sets, eligible, visits), or the cause for there being none."""
        source = self.source
        if np.isinf(source.y).any() or (np.isnan(source.y) & ~source.missing).any():
            assert source.scale
            return f"a value is {source.scale.undefined}"
        sets = np.empty((source.count, *source.y.shape))
        for arm in source.measure.arms if source.method.is_by_arm(source.data.plan) else ("",):
            rows = source.arm == arm if arm else np.ones(len(source.arm), dtype=bool)
            try:
                sets[:, rows] = self._impute(arm, rows)[..., : len(source.visits)]
            except EstimationError as error:
                return f"{error.cause} when imputing {self._naming(error.visit or 0, arm)}"
        return np.where(source.missing & ~source.imputable, np.nan, sets)

    def _impute(self, arm: str, rows: Array) -> Array:
        source = self.source
        fitting, covariates, cluster = self._design
        assert covariates is not None
        return impute(
            [replace(each, values=each.values[rows]) for each in source.variables()],
            np.column_stack([fitting.in_arm, covariates])[source.eligible][rows],
            [
                source.data.random("imputation", source.outcome, arm, str(index))
                for index in range(source.count)
            ],
            source.method.cycles,
            None if cluster is None else cluster[source.eligible][rows],
        )

    def _naming(self, variable: int, arm: str) -> str:
        plan = self.source.data.plan
        visits = (plan.visit_label(visit) for visit in self.source.visits)
        names = [f"the outcome{visit and ' at '}{visit}" for visit in visits]
        names += [each.label for each, _ in self.source.auxiliary]
        return names[variable] + (arm and f" in {plan.arms.levels[arm]}")


def _completed(original: Fitting, eligible: Array, values: Array) -> Fitting:
    """A fitting, not yet run, of the eligible participants' values on the scale analysed."""
    y = np.full(original.y.shape, np.nan)
    y[eligible] = values
    fitting = replace(original, values=y)
    fitting.y = y  # a draw on a transformed scale need have no value on the original one
    return fitting


def _refitted(
    original: Fitting, eligible: Array, effects: Iterable[Effect], values: Array
) -> _Found:
    fitting = _completed(original, eligible, values).run()
    return {
        each: fitting.effects.get(each) or f"{_cause(fitting, each)} in an imputed set"
        for each in effects
    }


def _cause(fitting: Fitting, effect: Effect) -> str:
    return fitting.empty_cell(*effect) or fitting.failure
