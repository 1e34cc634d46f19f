"""What a piece of work depends on: the hash that it is kept under, and the words that it quotes.

The hash has the data, and all of the plan but its wording, its displays and unrelated analyses.
Wording reaches results only through their notes, so results stand until a word there is edited.
"""

from collections.abc import Iterable, Iterator
from dataclasses import astuple, is_dataclass
from typing import Any

from sapreport.analyses.base import Request, analysis_of
from sapreport.analyses.imputation.tipping import TippingCurve
from sapreport.analyses.missingness import Screen
from sapreport.analyses.shapes import ResidualShapes
from sapreport.blinding.names import models
from sapreport.cache import digests
from sapreport.derive.trial import TrialData
from sapreport.locking.keys import is_wording
from sapreport.locking.reach import reachable
from sapreport.locking.snapshot import snapshot
from sapreport.locking.tree import CODES, MEANS, Path, entries, is_named, is_options, meant, options
from sapreport.modes import Mode
from sapreport.results import Result

_REFITTING = (TippingCurve, ResidualShapes, Screen)
"""The requests that fit models. Of the analyses, each may use only one that it names."""
_READ_BY_NO_MODEL = ("displays", "sample_size", "simulation")
_IN_NO_NOTE = ("description", "citation", "credit", "paper")
_ANSWERS = {"yes", "no", "true", "false", "1", "0"}
"""Labels by which a method may tell which level is the event, or who complied."""


class Keys:
    """The keys of one build's analyses and requests. A key of None means "do not keep"."""

    def __init__(self, data: TrialData, mode: Mode, software: str) -> None:
        plan, locked = data.plan, snapshot(data.plan)
        self._plan = plan
        self._words: dict[str, str] = {}
        design = {k: v for k, v in options(locked.plan).items() if k not in _READ_BY_NO_MODEL}
        analyses = entries(design.pop("analyses"))
        self._analyses = {n: self._bare(each, ("analyses", n)) for n, each in analyses.items()}
        alike = [
            _alike(each.label for each in plan.measures.values() if not each.aspect),
            _alike(map(plan.visit_label, plan.visits)),
            _alike(plan.arms.nodes.values()),
        ]
        self._shared = digests.digest(
            software, mode, digests.of_data(data), self._bare(design, ()), alike, locked.plugins
        )
        # What a label comes to, where the snapshot has only what was written.
        self._words |= {f"analyses/{n}/label": analysis_of(plan, n).label or n for n in analyses}
        self._words |= {
            f"populations/{n}/label": plan.population_label(n) for n in plan.populations
        }

    def of_analysis(self, name: str) -> str | None:
        """The key of one of the plan's analyses."""
        return self._key(name, [name])

    def of_request(self, request: Request) -> str | None:
        """The key of something that a display asks for."""
        if type(request) not in _REFITTING:
            return None
        assert is_dataclass(request)
        return self._key(request, _texts(astuple(request)))

    def quoted(self, rows: Iterable[Result]) -> dict[str, str]:
        """The wording that some results' notes may quote, by its place in the plan.

        A label that is left to its default is blank here, and so may be in any note.
        """
        notes = "\n".join({row.note for row in rows} - {""}).casefold()
        return {at: text for at, text in self._words.items() if notes and text.casefold() in notes}

    def still_says(self, quoted: dict[str, str]) -> bool:
        """Whether the plan has this wording, wherever it still has the place."""
        return all(self._words.get(at, text) == text for at, text in quoted.items())

    def _key(self, what: object, texts: Iterable[str]) -> str | None:
        names = self._analyses_behind(texts)
        parts = list(models([self._plan.analyses[name] for name in names]))
        if not all(type(part).__module__.startswith("sapreport.") for part in parts):
            return None  # a plugin's method may read anything
        written = [
            [type(part).__name__, *sorted(k for k in part.model_fields_set if k != "label")]
            for part in parts
        ]
        return digests.digest(self._shared, what, {n: self._analyses[n] for n in names}, written)

    def _analyses_behind(self, texts: Iterable[str]) -> list[str]:
        """The analyses that these texts name, and those that they name under any option."""

        def named_by(name: str) -> Iterator[str]:
            return _texts({**self._analyses[name], "method": None})

        return sorted(reachable(texts, named_by, among=self._analyses))

    def _bare(self, node: Any, path: Path) -> Any:
        """A part of the snapshot without its wording, which is noted."""
        if isinstance(node, list):
            return [self._bare(each, (*path, str(n))) for n, each in enumerate(node, 1)]
        if is_named(node) and CODES in node:
            return self._codes(entries(node), path)
        if is_named(node):
            return [[name, self._bare(each, (*path, name))] for name, each in entries(node).items()]
        if not is_options(node):
            return node
        bare, given, means = {}, options(node), node.get(MEANS, {})
        for key, value in sorted(meant(node).items()):
            if not is_wording(path, key):
                both = [given.get(key), value] if key in means else value
                bare[key] = self._bare(both, (*path, key))
            elif path and key not in _IN_NO_NOTE:
                self._words["/".join((*path, key))] = str(value or "")
        return bare

    def _codes(self, labels: dict[str, str | None], path: Path) -> Any:
        texts = {code: label or "" for code, label in labels.items()}
        self._words |= {"/".join((*path, code)): text for code, text in texts.items()}
        answers = [t.casefold() if t.casefold() in _ANSWERS else None for t in texts.values()]
        return [list(texts), answers, _alike(texts.values())]


def _alike(labels: Iterable[str]) -> list[int]:
    """Which labels are the same, since a note that lists them would give only one."""
    first: dict[str, int] = {}
    return [first.setdefault(label, n) for n, label in enumerate(labels)]


def _texts(node: Any) -> Iterator[str]:
    if isinstance(node, str):
        yield node
    elif isinstance(node, dict | list | tuple):
        for each in node.values() if isinstance(node, dict) else node:
            yield from _texts(each)
