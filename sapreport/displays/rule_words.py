"""Discovered rules in words, and the footnotes that the displays of them share."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from sapreport.analyses.covariates import Covariate
from sapreport.analyses.rule_options import SEARCHED, RuleOptions, condition
from sapreport.displays.page import PLACEHOLDER, Page
from sapreport.displays.table import Cell
from sapreport.errors import listed
from sapreport.results import Key

SAMPLE = "The rules shown are samples: the data decide their variables and limits."


@dataclass(frozen=True)
class Words:
    """The wording of one analysis's rules."""

    page: Page
    method: RuleOptions

    def candidates(self, key: Key) -> list[Covariate]:
        """Every variable that the rules of a key's outcome could use."""
        return self.method.candidates_of(self.page.plan, key.outcome)

    def rule(self, key: Key) -> str:
        """Who is in a box, such as ``Age 45 or under and RMDQ over 9``."""
        if self.page.results is None:
            return " and ".join(self.sample(each) for each in self.candidates(key)[:2])
        found = list(self.conditions(key).values())
        is_knotty = any(" and " in each or ": " in each for each in found)
        return ("; and " if is_knotty else " and ").join(found) or "Everyone"

    def conditions(self, key: Key) -> dict[str, str]:
        """What a box asks of each variable that it limits."""
        found = {}
        for each in self.candidates(key):
            unknown = self.page.value(condition(key, each.measure.name), "unknown")
            if (known := self._kept(key, each)) is not None:
                text = known + " (or unknown)" * bool(unknown) if known else "unknown"
                found[each.measure.name] = _named(each, text)
        return found

    def split(self, first: Key, second: Key) -> list[str]:
        """What two sides of a split ask of the one variable in which they differ."""

        def asked(key: Key, candidate: Covariate) -> list[object]:
            own = condition(key, candidate.measure.name)
            limits = (self.page.value(own, name) for name in ("over", "up_to", "unknown"))
            return [*limits, self._levels(key, candidate, 1)]

        [variable] = (c for c in self.candidates(first) if asked(first, c) != asked(second, c))
        return [self.conditions(key)[variable.measure.name] for key in (first, second)]

    def outside(self, key: Key) -> str:
        """Who is outside a box that keeps unknown values, such as ``Age over 45, or ...``."""
        if self.page.results is None:
            return self.sample(self.candidates(key)[0])
        found = []
        for each in self.candidates(key):
            if self._kept(key, each) is None:
                continue
            over, up_to = self._limits(key, each)
            ends = [f"{over} or under"] * bool(over) + [f"over {up_to}"] * bool(up_to)
            found.append(_named(each, listed(self._levels(key, each, 0) or ends, "or") or "known"))
        return "; or ".join(found)

    def sample(self, candidate: Covariate, first: bool = True) -> str:
        """A condition for a shell."""
        if candidate.measure.levels:
            return _named(candidate, PLACEHOLDER)
        return _named(candidate, f"{PLACEHOLDER} or under" if first else f"over {PLACEHOLDER}")

    def _kept(self, key: Key, candidate: Covariate) -> str | None:
        """The known values that a box keeps, which may be none, or None if it does not ask."""
        own = condition(key, candidate.measure.name)
        levels, (over, up_to) = self._levels(key, candidate, 1), self._limits(key, candidate)
        if levels or self._levels(key, candidate, 0) or self.page.value(own, "known") == 0:
            return listed(levels, "or") if levels else ""
        if over:
            return f"over {over}" + f" and up to {up_to}" * bool(up_to)
        return f"{up_to} or under" if up_to else None

    def _levels(self, key: Key, candidate: Covariate, included: int) -> list[str]:
        name, levels = candidate.measure.name, candidate.measure.levels
        flags = {code: self.page.value(condition(key, name, code), "included") for code in levels}
        return [label for code, label in levels.items() if flags[code] == included]

    def _limits(self, key: Key, candidate: Covariate) -> Iterator[str]:
        """The lower and upper limits with all their digits, or blanks."""
        own = condition(key, candidate.measure.name)
        for name in ("over", "up_to"):
            if (cut := self.page.value(own, name)) is None:
                yield ""
            else:
                places = len(f"{Decimal(repr(cut)):f}".partition(".")[2].rstrip("0"))
                yield self.page.cell(f"{{{name}:{places}}}", own).text

    def searched(self, key: Key) -> list[str]:
        """A footnote on the variables that were searched, and how many people lack them."""
        page, names, unknown, absent = self.page, [], [], []
        for each in self.candidates(key):
            own = key._replace(variable=each.measure.name, level=SEARCHED)
            if page.results is not None and not page.value(own, "searched"):
                continue
            if (size := page.value(Key(*key[:4]), "n")) and page.value(own, "n_unknown") == size:
                absent.append(each.label)
            else:
                names.append(each.label)
                if page.value(own, "n_unknown"):
                    unknown.append(f"{each.label} ({page.cell('{n_unknown}', own).text})")
        lead = "Variables searched"
        lead += ", if carried forward" * bool(page.results is None and self.method.screen)
        lacking = f" Unknown values: {'; '.join(unknown)}." * bool(unknown)
        sentences = [f"{lead}: {'; '.join(names)}.{lacking}"] * bool(names)
        sentences += [f"Not searched, as nobody analysed has a value: {'; '.join(absent)}."] * bool(
            absent
        )
        return [" ".join(sentences)] * bool(sentences)

    def resampled(self) -> str:
        """How the permutations and folds differ from the search that is shown, if they do."""
        return (
            " Permutations and folds search all the screen’s candidates, not only those carried "
            "forward."
        ) * bool(self.method.screen)

    def verdict(self, key: Key) -> Cell:
        """Whether the data support a rule."""
        if self.page.results is None:
            return Cell(PLACEHOLDER)
        return Cell("Supported" if self.page.value(key, "supported") else "Unsupported")


def _named(candidate: Covariate, text: str) -> str:
    """A variable's label and some values. Any unit after a comma in the label goes in brackets."""
    name, _, unit = candidate.measure.label.partition(", ")
    if candidate.measure.levels:
        return f"{candidate.measure.label}: {text}"
    return f"{name} ({unit}) {text}" if unit else f"{name} {text}"
