"""The lines and notes that the table and the forest plot of subgroups share."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from sapreport.analyses.covariates import Covariate
from sapreport.analyses.methods.subgroups import Subgroups
from sapreport.analyses.moderation import QUARTILES, SLOPE
from sapreport.displays.estimates import Effects
from sapreport.displays.labels import contrast_label
from sapreport.displays.page import PLACEHOLDER, Page
from sapreport.errors import listed
from sapreport.formatting import default_decimals, places_for
from sapreport.results import Key

_AT = {"q1": "At the lower quartile", "q3": "At the upper quartile"}


@dataclass(frozen=True)
class SubgroupLine:
    """A line, and which of the results at its key it shows. One with no key is a heading."""

    label: str
    indent: int
    key: Key | None = None
    has_test: bool = False
    has_effect: bool = False
    has_arms: bool = False
    is_slope: bool = False


@dataclass(frozen=True)
class SubgroupLines:
    """The subgroups of one display. `labels` renames its moderators."""

    effects: Effects
    labels: Mapping[str, str | None] = field(default_factory=dict)

    def moderators(self, outcome: str) -> dict[str, Covariate]:
        """An outcome's moderators, by label."""
        method = self.effects.method_of(outcome)
        assert isinstance(method, Subgroups)
        return {
            self.labels.get(each.name) or each.measure.label: each
            for each in method.moderators_of(self.effects.plan, outcome)
        }

    def lines(
        self, outcome: str, pair: tuple[str, str], quartiles: bool = False
    ) -> Iterator[SubgroupLine]:
        """A block for each visit. `quartiles` adds the effect at two values of a number."""
        effects, visits = self.effects, self.effects.visits(outcome)
        versus = contrast_label(effects.plan, pair) * (len(effects.contrasts) > 1)
        for visit, when in visits.items():
            parts = (effects.outcomes[outcome], when * (not self._only_visit), versus)
            yield SubgroupLine(", ".join(filter(None, parts)), 0)
            for label, moderator in self.moderators(outcome).items():
                key = effects.key(outcome, visit, pair)._replace(variable=moderator.name)
                own = self._levels if moderator.measure.levels else self._number
                yield from own(SubgroupLine(label, 1, key, has_test=True), moderator, quartiles)

    def _levels(self, head: SubgroupLine, moderator: Covariate, _: bool) -> Iterator[SubgroupLine]:
        assert head.key
        levels = moderator.measure.levels
        yield replace(head, key=head.key._replace(level=next(iter(levels))))
        for level, label in levels.items():
            key = head.key._replace(level=level)
            yield SubgroupLine(label, 2, key, has_effect=True, has_arms=True)

    def _number(self, head: SubgroupLine, _: Covariate, quartiles: bool) -> Iterator[SubgroupLine]:
        assert head.key
        label, key = head.label + " (per unit)" * quartiles, head.key._replace(level=SLOPE)
        yield replace(head, label=label, key=key, has_effect=True, has_arms=True, is_slope=True)
        page = self.effects.page
        for level in QUARTILES if quartiles else ():
            key = key._replace(level=level)
            places = default_decimals((None, None), abs(page.value(key, "moderator_value") or 1))
            value = page.cell(f"{{moderator_value:{min(places, 9)}}}", key).text
            yield SubgroupLine(f"{_AT[level]} ({value})", 2, key, has_effect=True)

    @property
    def _only_visit(self) -> str:
        """The label of the visit, if all the effects are at one."""
        shown = {
            w for outcome in self.effects.outcomes for w in self.effects.visits(outcome).values()
        }
        return shown.pop() if len(shown) == 1 else ""

    def add_notes(self, quartiles: bool = False) -> None:
        """Say what the test is, and who is in no subgroup."""
        effects, method = self.effects, self.effects.method
        assert isinstance(method, Subgroups)
        sentences = [f"Results are at {self._only_visit}."] * bool(self._only_visit)
        parent = method.source(effects.plan)
        repeated = any(len(parent.visits_of(effects.plan, o)) > 1 for o in effects.outcomes)
        if repeated and method.is_mixed(effects.plan) and not method.by_visit:
            sentences.append(
                "The model takes the difference between subgroups to be the same at every visit, "
                "so that difference and its P draw on all of them."
            )
        sentences.append(f"P for interaction is from {method.test_name(effects.plan)}.")
        found = [(o, *each) for o in effects.outcomes for each in self.moderators(o).items()]
        numbers = dict.fromkeys(label for _, label, each in found if not each.measure.levels)
        if quartiles and numbers:
            sentences.append(
                f"For {listed(numbers)}, the change in effect per unit is given but not drawn; "
                "the effects at the quartiles follow from it."
            )
        missing = {
            f"{label} ({effects.page.cell('{n_missing}', key).text})": None
            for outcome, label, each in found
            for key in [Key(effects.sources[outcome], outcome, variable=each.name)]
            if effects.page.value(key, "n_missing")
        }
        if missing or effects.page.results is None:
            counts = "; ".join(missing) or PLACEHOLDER
            sentences.append(f"Left out for want of the moderator: {counts}.")
        effects.page.note(" ".join(sentences))


def fine_enough(page: Page, key: Key, pattern: str) -> str:
    """The pattern, with places for two digits of a slope's SE. A slope has a scale of its own."""
    se = page.value(key, "se") if key.variable and key.level == SLOPE else None
    if not se:
        return pattern
    places = places_for(se, fewest=1)
    return re.sub(r"\{(estimate|se|ci_low|ci_high)\}", rf"{{\1:{places}}}", pattern)
