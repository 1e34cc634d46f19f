"""What the displays of regressions on several trials share."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from sapreport.analyses.base import Method
from sapreport.analyses.pooled import Pair
from sapreport.analyses.pooled_model import REMARK
from sapreport.displays.caveats import by_design
from sapreport.displays.estimates import Effects, EffectsOptions
from sapreport.displays.labels import contrast_label
from sapreport.displays.page import Page
from sapreport.formatting import places_for
from sapreport.plan.checker import Checker
from sapreport.results import Key


class PooledDisplay(EffectsOptions):
    """A display of analyses by the method that it `shows`."""

    shows: ClassVar[str]

    def check(self, check: Checker) -> None:
        if self.level is not None:
            check.at("level").fail("this kind shows every estimator. Remove this.")
        if self.contrasts == ():
            check.at("contrasts").fail("this kind needs a comparison. Name one.")
        super().check(check)
        if not check.is_clean:
            return
        methods = Effects(self, Page("", check.plan, None)).methods
        for name, method in zip(self.analysis, methods, strict=True):
            if method.method != self.shows:
                check.at("analysis").fail(f"'{name}' is not a `{self.shows}` analysis. Name one.")
        for key in ("trial", "hartung_knapp", "polynomials", "alpha"):
            if check.is_clean and len({getattr(each, key, None) for each in methods}) > 1:
                check.at("analysis").fail(f"these differ in `{key}`. Give each its own display.")

    def check_effects(self, check: Checker, method: Method, outcome: str) -> None:
        """These kinds lay out all of a comparison's effects themselves."""


@dataclass(frozen=True)
class PooledEffects(Effects):
    """The comparisons that one display shows, each with its own footnotes."""

    def level(self, outcome: str) -> str:
        return ""

    def caveats(self, outcome: str) -> list[str]:
        return shared_caveats(self.page, self.sources[outcome], outcome)

    def remarks(self, key: Key) -> list[str]:
        """What the data made different for an outcome, a comparison or a candidate."""
        return remarks(self.page, key)

    def versus(self, pair: Pair) -> str:
        """``A vs B``."""
        return contrast_label(self.plan, pair, arms=self.arms)

    def sections(self) -> Iterator[tuple[str, Key, Pair, list[str]]]:
        """Each outcome, comparison and visit: its heading, key, groups and footnotes."""
        for outcome, label in self.outcomes.items():
            for pair in self.contrasts_of(outcome):
                for visit, when in self.visits(outcome).items():
                    heading = ", ".join(filter(None, (label, when)))
                    heading += f": {self.versus(pair)}" * (len(self.contrasts) > 1)
                    key = self.key(outcome, visit, pair)
                    yield heading, key, pair, self.caveats(outcome) + self.remarks(key)


def remarks(page: Page, key: Key) -> list[str]:
    """The footnotes of a pooled analysis that belong to one key."""
    at = key._replace(variable=REMARK, level=key.variable)
    return [] if page.results is None else [each.note for each in page.results.at(at).values()]


def shared_caveats(page: Page, analysis: str, outcome: str) -> list[str]:
    """Those that belong to all of an outcome's fits."""
    return [*by_design(page, analysis, outcome), *remarks(page, Key(analysis, outcome))]


def places(scale: float | None, fewest: int) -> int:
    """The decimal places that show two digits of a number."""
    return places_for(scale, fewest=fewest) if scale and 0 < scale < math.inf else fewest
