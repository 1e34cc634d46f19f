"""The `prognostic` method: which baseline variables predict the outcome, over several trials."""

from collections.abc import Iterator
from typing import Literal

from sapreport.analyses.candidates import Screening, Tested
from sapreport.analyses.pooled_model import Sample
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan
from sapreport.results import Result

_FIXED = "the model has an intercept for each trial and one treatment effect for all"


@register
class Prognostic(Screening):
    """Each candidate's relation to the outcome, allowing for treatment and the trials."""

    method: Literal["prognostic"]

    def effect_label(self) -> str:
        return "Odds ratio" if self.ratio else "Difference in outcome"

    def describe(self, plan: Plan) -> str:
        model = "logistic regression" if self.ratio else "analysis of covariance"
        model = f"a separate {'mixed ' * bool(self.trial)}{model} on treatment and each candidate"
        model += ", with a random intercept and treatment effect by trial" * bool(self.trial)
        return self.with_covariates(plan, model)

    def explain(self, plan: Plan) -> list[str]:
        sentences = [
            "Each model uses those who have its candidate, and the levels of a categorical one "
            "are compared with a reference and tested together by Wald’s test."
        ]
        sentences += [f"With fewer than three trials, {_FIXED}."] * bool(self.trial)
        return sentences + super().explain(plan)

    def analyse(self, sample: Sample) -> Iterator[Result]:
        from sapreport.stats.inference import EstimationError
        from sapreport.stats.meta.one_stage import fit_one_stage

        for candidate in self.candidates_of(sample.data.plan, sample.key.outcome):
            tested = Tested(sample, candidate)
            if not tested.cause:
                pool = tested.sample.pool()
                try:
                    tested.take(fit_one_stage(pool, tested.columns, pool.members))
                except EstimationError as error:
                    tested.cause = str(error)
            yield from tested.results()
            yield from tested.remarks(_FIXED)
