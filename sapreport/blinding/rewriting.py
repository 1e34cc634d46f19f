"""Rewrites an analysis or a display for lettered arms, or finds that it cannot be."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations
from typing import Any, TypeVar

from pydantic import BaseModel

from sapreport.analyses.imputation.options import EVERY
from sapreport.analyses.linear import Cluster
from sapreport.blinding.key import TRIAL, Key, allocations
from sapreport.blinding.names import (
    ABOUT,
    ALLOCATION,
    COLUMN,
    MEASURE,
    WORDING,
    Part,
    in_text,
)
from sapreport.displays.base import Footnote
from sapreport.displays.kinds.harms import HarmRow
from sapreport.locking.keys import HEADERS
from sapreport.plan.layout import ARM
from sapreport.plan.schema import Plan

SCENARIO = "scenario"
M = TypeVar("M", bound=BaseModel)

_LISTS = {"rows", "variable", "outcomes", "moderators", "mediators", "scenarios", "calculations"}
"""Those whose entries stand alone, so that one can go without changing the rest."""
_OPTIONAL = {"not_received", "discontinued", "lost", "followed_up"}
_BY_ARM = {"delta", "worse", "better"}


class Reveals(Exception):
    """Some options could tell which arm is which."""


class MaskedCluster(Cluster):
    """Clusters in some of the arms, which no text may name."""

    is_masked = True


@dataclass
class Rewriter:
    """Rewrites one entry. `gone` is what the masked plan lacks, and `cuts` what this entry lost."""

    plan: Plan
    key: Key
    gone: set[Part]
    is_analysis: bool
    log: str | None = None
    cuts: list[str] = field(default_factory=list)
    lost_notes: bool = False

    def options(self, model: M) -> M:
        """Some options, with all that is within them rewritten. Raises `Reveals`."""
        if isinstance(model, Cluster):
            return self._cluster(model)  # type: ignore[return-value]
        changes, is_of_arms = {}, getattr(model, "variable", None) == ARM
        for name, value in model:
            if is_of_arms and name in ("level", "levels") and value is not None:
                new = self._arms([value] if isinstance(value, str) else value, None)
            elif name == "rows" and isinstance(model, HarmRow) and not model.heading:
                new = self._entries(name, value, may_be_empty=True)
            else:
                new = self._option(name, value, type(model).model_fields[name].default)
            if new != value:
                changes[name] = new
        return model.model_copy(update=changes)

    def _option(self, name: str, value: Any, default: Any) -> Any:
        if not value:
            return value
        if name == "notes":
            return tuple(filter(None, map(self._footnote, value)))
        if name == "label" and self.is_analysis:
            return value
        if name in WORDING or name in HEADERS:
            return self._undirected(value)
        if name in ABOUT and isinstance(value, Mapping):
            gone = {code for own in self.key.values() for code in own} - self.plan.measures.keys()
            gone |= {part.name for part in self.gone if part.sort == MEASURE}
            return {k: v for k, v in value.items() if k.partition(".")[0] not in gone}
        if name == "arms" and not isinstance(value, int):
            return self._arms(value, default)
        if name in ("contrast", "contrasts"):
            return self._contrasts([value] if name == "contrast" else value)
        if name in _BY_ARM and isinstance(value, Mapping):
            return self._alike(value)
        if name == ARM or (name == "where" and isinstance(value, Mapping) and ARM in value):
            raise Reveals
        if name == "level" and Part(SCENARIO, value) in self.gone:
            raise Reveals
        try:
            return self._value(name, value)
        except Reveals:
            if name not in _OPTIONAL:
                raise
            self.cuts.append(name)
            return None

    def _value(self, key: str, value: Any) -> Any:
        if isinstance(value, BaseModel):
            return self.options(value)
        if isinstance(value, str):
            named = in_text(key, value)
            if self.log and key in ("by", "where"):
                named = {Part(COLUMN, f"{self.log}.{part.name}") for part in named}
            if named & (self.gone | {ALLOCATION}):
                raise Reveals
        elif isinstance(value, Mapping | tuple):
            return self._entries(key, value)
        return value

    def _entries(
        self, key: str, value: Mapping[Any, Any] | tuple[Any, ...], may_be_empty: bool = False
    ) -> Any:
        is_named, kept = isinstance(value, Mapping), {}
        for at, entry in value.items() if isinstance(value, Mapping) else enumerate(value):
            try:
                self._value("" if key == "where" else key, at)
                is_label = is_named and isinstance(entry, str)
                kept[at] = entry if is_label else self._value(key, entry)
            except Reveals:
                if key not in _LISTS and (key != "analysis" or self.is_analysis):
                    raise
                self.cuts.append(str(at if is_named else entry))
        if value and not may_be_empty and all(map(_is_bare_heading, kept.values())):
            raise Reveals
        return kept if is_named else tuple(kept.values())

    def _arms(self, codes: Any, default: Any) -> Any:
        """All of the arms, in any order and under any labels, come to the default."""
        if all(set(codes) != own.keys() for own in self.key.values()):
            raise Reveals
        return default

    def _contrasts(self, pairs: Any) -> None:
        """Every pair is compared, in the letters' order. A display cannot pick among them."""
        chosen = set(map(frozenset, pairs))
        for own in self.key.values():
            every = set(map(frozenset, combinations(own, 2)))
            if chosen == every or (self.is_analysis and chosen <= every):
                return
        raise Reveals

    def _alike(self, amounts: Mapping[str, Any]) -> Mapping[str, Any]:
        """Only the same amount for every arm is safe."""
        if amounts.keys() == {EVERY}:
            return amounts
        first = next(iter(amounts.values()))
        if amounts != dict.fromkeys(self.key[TRIAL], first):
            raise Reveals
        return dict.fromkeys(self.key[TRIAL].values(), first)

    def _cluster(self, cluster: Cluster) -> Cluster:
        own = self.key[TRIAL]
        arms = cluster.arms or self.plan.measures[cluster.variable].arms
        if len(arms) == len(own):
            return Cluster(variable=cluster.variable)
        return MaskedCluster(
            variable=cluster.variable, arms=tuple(sorted(map(own.__getitem__, arms)))
        )

    @cached_property
    def _label(self) -> str:
        every = allocations(self.plan).values()
        labels = sorted((w for arms in every for w in arms.nodes.values()), key=len, reverse=True)
        words = (re.escape(w) if len(w) < 3 else f"(?i:{re.escape(w)})" for w in labels)
        return rf"(?<![\w-])(?:{'|'.join(words)})(?![\w-])"

    def _names_arm(self, *texts: str) -> bool:
        return any(re.search(self._label, text) for text in texts)

    def _footnote(self, note: Footnote) -> Footnote | None:
        """A footnote without its sentences on a named arm. One on an arm's column goes whole."""
        sentences = re.split(r"(?<=\.)(?<!vs\.)\s+", note.text)
        kept = [each for each in sentences if not self._names_arm(each, *note.at)]
        if kept == sentences:
            return note
        self.lost_notes = True
        return note.model_copy(update={"text": " ".join(kept)}) if kept else None

    def _undirected(self, wording: Any) -> Any:
        """The plan's "Active minus Control" would be untrue under half of the keys."""
        if isinstance(wording, Mapping):
            reworded = {self._undirected(header): cell for header, cell in wording.items()}
            return reworded if len(reworded) == len(wording) else wording
        if not isinstance(wording, str):
            return wording
        between = r"\s+(?:minus|less|over|against|versus|vs?\.?|[-−–/])\s+"
        return re.sub(self._label + between + self._label, "between lettered arms", wording)


def _is_bare_heading(row: Any) -> bool:
    """Whether a table's row has nothing to show."""
    return bool(getattr(row, "heading", None)) and not any(
        getattr(row, key, None) for key in ("rows", "variable")
    )
