"""Which analyses a change affects, found from the names that each part of the plan mentions."""

import ast
from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, TypeVar

from sapreport.locking import keys
from sapreport.locking.compare import Change
from sapreport.locking.tree import PLUGIN, Path, Snapshot, entries, is_named, is_options, meant

T = TypeVar("T")

_SECTIONS = {
    "analysis": ("analyses",),
    "instrument": ("instruments",),
    "population": ("populations",),
    "screen": ("analyses",),
    "substudy": ("substudies",),
    "table": ("data",),
    "visit": ("visits",),
    "visits": ("visits",),
}
_MEASURED = ("variables", "outcomes", "questionnaires")
_NAME_NOTHING = {
    *("method", "type", "levels", "bands", "column", "columns", "file", "missing", "arms"),
    *("contrasts", "better", "df", "count", "event", "male", "female", "items"),
}
_ECONOMIC = ("qalys", "resource_use", "total_cost", "net_benefit")
_KEYS_NAME_NO_SOURCE = ("cases", "transform", "out_of", "scenarios")
_UNDER_EVERY_ANALYSIS = (("withdrawn",), ("data", "participants"))
_ALTER_NO_ESTIMATE = {"decimals", "file", "day", "ratio"}


def reachable(
    starts: Iterable[T], leads_to: Callable[[T], Iterable[T]], among: Container[T] | None = None
) -> set[T]:
    """Some things and all that they lead to, by way of only those `among` if that is given."""
    found, waiting = set(), list(starts)
    while waiting:
        if (each := waiting.pop()) not in found and (among is None or each in among):
            found.add(each)
            waiting += leads_to(each)
    return found


@dataclass
class Reach:
    """What each outcome of each analysis in a snapshot is worked out from."""

    plan: Snapshot
    _sources: dict[tuple[str, str], set[Path]] = field(default_factory=dict)

    def outcomes(self, analysis: str) -> list[str]:
        """An analysis's outcomes."""
        return list(meant(self.plan.section("analyses")[analysis])["outcomes"])

    def estimates(self) -> set[tuple[str, str]]:
        """Every analysis with each of its outcomes."""
        return {(name, o) for name in self.plan.section("analyses") for o in self.outcomes(name)}

    def of(self, change: Change) -> dict[str, list[str]]:
        """The analyses whose estimates a change may alter, each with those outcomes."""
        if change.sort != "analysis" or change.key in _ALTER_NO_ESTIMATE:
            return {}
        found = {
            name: [each for each in self.outcomes(name) if self._reaches(change, name, each)]
            for name in self.plan.section("analyses")
        }
        return {name: outcomes for name, outcomes in found.items() if outcomes}

    def _reaches(self, change: Change, analysis: str, outcome: str) -> bool:
        path = change.path
        if path[0] == "analyses":
            is_a_list_of_outcomes = path[2:3] == ("outcomes",)
            if change.verb == "renamed" or (is_a_list_of_outcomes and change.verb != "removed"):
                return False
            if is_a_list_of_outcomes:
                return path[1] == analysis
            if path[2:3] in (("transform",), ("out_of",)) and path[3:4] != (outcome,):
                return len(path) == 3 and path[1] == analysis
            if path[1:2] != (analysis,) and change.implied:
                return False
        if path[0] == "arms" or path == ("visits",):
            return path[-1] != "contrasts"  # those show as implied changes to the analyses
        sources = self._sources_of(analysis, outcome)
        if path[0] == "instruments" and path[2:3] == ("scores",):
            return path[:4] in sources
        is_new = change.verb == "added" and len(path) == 2 and path[0] != "plugins"
        return not is_new and (path[:1] in sources or path[:2] in sources)

    def _sources_of(self, analysis: str, outcome: str) -> set[Path]:
        if (analysis, outcome) not in self._sources:
            starts = [("analyses", analysis), ("outcomes", outcome), *_UNDER_EVERY_ANALYSIS]
            self._sources[analysis, outcome] = reachable(starts, self._mentioned)
        return self._sources[analysis, outcome]

    def _mentioned(self, place: Path) -> Iterator[Path]:
        if len(place) == 1:
            yield from self._in(meant(self.plan.plan).get(place[0]), "")
        elif len(place) == 4:
            instrument = meant(self.plan.section("instruments")[place[1]])
            score = meant(entries(instrument["scores"])[place[3]])
            others = [*score["parts"], *filter(None, [score["only_if"]])]
            yield from ((*place[:3], other) for other in others)
        elif len(place) == 2 and place[0] == "data":
            yield from self._in(meant(meant(self.plan.plan)["data"]).get(place[1]), "")
        elif len(place) == 2 and place[0] not in ("instruments", "visits"):
            part = self.plan.section(place[0]).get(place[1], {})
            yield from [("plugins",)] * (PLUGIN in part)
            yield from [("economics",)] * any(key in part for key in _ECONOMIC)
            for key, value in meant(part).items():
                if (place[0], key) != ("analyses", "outcomes"):
                    yield from self._in(value, key)

    def _in(self, node: Any, key: str) -> Iterator[Path]:
        if key in _NAME_NOTHING or keys.is_wording(("analyses",), key):
            return
        if is_options(node):
            for option, value in meant(node).items():
                yield from self._in(value, option)
        elif is_named(node) or isinstance(node, list):
            names = () if key in _KEYS_NAME_NO_SOURCE else entries(node)
            for value in (*names, *entries(node).values()) if is_named(node) else node:
                yield from self._in(value, key)
        elif isinstance(node, str):
            for name in _names(node) if key in keys.EXPRESSIONS else [node]:
                yield from self._named(name, key)

    def _named(self, text: str, key: str) -> Iterator[Path]:
        name, _, part = text.partition(".")
        if key in _SECTIONS:
            yield (*_SECTIONS[key], text)
            return
        yield from ((each, name) for each in _MEASURED if name in self.plan.section(each))
        if key == "score" and name in self.plan.section("questionnaires"):
            instrument = meant(self.plan.section("questionnaires")[name])["instrument"]
            yield ("instruments", instrument, "scores", part)


def _names(expression: str) -> set[str]:
    syntax = keys.expression(expression)
    return {each.id for each in ast.walk(syntax) if isinstance(each, ast.Name)} if syntax else set()
