"""A binary outcome's effects within the levels of one moderator, and the test that they differ."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import nan

import numpy as np

from sapreport.analyses.base import NOBODY, caveat, percent
from sapreport.analyses.covariates import Covariate
from sapreport.analyses.fitting import Likelihood
from sapreport.analyses.moderation import Test, interaction_test
from sapreport.analyses.risks import Regression, Risks
from sapreport.plan.operations import Array
from sapreport.results import Key, Result, contrast_id


@dataclass(frozen=True)
class RiskModeration:
    """One outcome and one categorical moderator. Arrays have a row for each person compared."""

    risks: Risks
    moderator: Covariate

    def key(self, visit: str = "", group: str = "", level: str = "") -> Key:
        """Where one of its results goes."""
        return self.risks.key(visit, group, self.moderator.name)._replace(level=level)

    def run(self, visits: tuple[str, ...]) -> Iterator[Result]:
        """The results at each of these visits, which has a model of its own."""
        risks, measure = self.risks, self.moderator.measure
        values = risks.data.values(measure.name, self.moderator.visit)[risks.people.participant]
        levels = np.column_stack([values == level for level in measure.levels])
        known = levels.any(axis=1)
        yield from self.key().results(n_missing=(~known).sum())
        columns, account, absent = risks.covariates()
        yield from (row for row in account if row.statistic == "n_imputed")
        arms = np.column_stack([risks.people.arm == arm for arm in risks.data.plan.arms.levels])
        main = np.column_stack([arms, levels, *columns]).astype(float)
        for visit in visits:
            y = risks.events[visit]
            seen = known & ~np.isnan(y)
            null = Regression(risks, visit, y[seen], main[seen], absent)
            design = np.column_stack([main, _crossed(arms, levels)])[seen]
            models = {
                level: _Within(risks, visit, y[seen], design, absent, levels[seen], position, label)
                for position, (level, label) in enumerate(measure.levels.items())
            }
            full = Regression(risks, visit, y[seen], design, absent)
            statistics, cause = _test(full, null)
            yield from self.key(visit).results(cause, **statistics)
            for level, model in models.items():
                yield from self._arms(visit, level, values == level)
                for pair in risks.method.contrasts_of(risks.data.plan, risks.outcome):
                    key = self.key(visit, contrast_id(pair), level)
                    yield from (replace(row, key=key) for row in model.results(pair))
                    yield from key.results(cause, p_interaction=statistics["p"])
            yield from self._separation(full)

    def _arms(self, visit: str, level: str, within: Array) -> Iterator[Result]:
        y = self.risks.events[visit]
        for arm in (*self.risks.data.plan.arms.levels, ""):
            who = within & ((self.risks.people.arm == arm) | (not arm))
            total, n, events = int(who.sum()), int((~np.isnan(y[who])).sum()), np.nansum(y[who])
            yield from self.key(visit, arm, level).results(
                "there are no values" if total else NOBODY,
                n=n,
                total=total,
                percent=percent(n, total),
                n_events=events,
                percent_events=percent(int(events), n),
            )

    def _separation(self, full: Regression) -> Iterator[Result]:
        if isinstance(full.fit, str) or not full.fit.separated.any():
            return
        yield caveat(
            self.risks.name,
            self.risks.outcome,
            ".".join(filter(None, ("separation", self.moderator.name, full.visit))),
            f"With {self.moderator.label} in the model, the outcome is predicted perfectly for "
            f"{full.fit.separated.sum()} of the {len(full.y)} analysed{full.when} (separation). "
            "Any limits given take their risks as certain and may be too narrow, and P for "
            "interaction is only approximate.",
        )


@dataclass(frozen=True)
class _Within(Regression):
    """The regression with the interaction, which is its last columns, as one subgroup sees it."""

    levels: Array
    position: int
    label: str

    @property
    def when(self) -> str:
        return f" in the subgroup {self.label}{super().when}"

    def in_arm(self, arm: str) -> Array:
        return np.asarray(super().in_arm(arm) & self.levels[:, self.position])

    def as_if(self, arm: str) -> Array:
        rows = super().as_if(arm)
        crossed = _crossed(rows[:, : len(self.arms)], self.levels)
        rows[:, -crossed.shape[1] :] = crossed
        return np.asarray(rows[self.levels[:, self.position]])


def _crossed(arms: Array, levels: Array) -> Array:
    """A column for each arm at each level."""
    return np.column_stack([arm[:, None] * levels for arm in arms.T])


def _test(full: Regression, null: Regression) -> Test:
    likelihoods = []
    for fit in (full.fit, null.fit):
        if isinstance(fit, str):
            return {"p": nan}, fit
        likelihoods.append(Likelihood(fit.loglik, fit.rank))
    return interaction_test(*likelihoods)
