"""Lists under a display the abbreviations that it uses and does not already explain."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from sapreport.displays.report import Display, Note
from sapreport.displays.restyle import labels_of_groups
from sapreport.displays.texts import texts
from sapreport.plan.schema import Plan

# MI, OR, RR and the like are left to the plan, as they have other meanings in a trial's tables.
STATISTICAL = {
    "ANCOVA": "analysis of covariance",
    "CACE": "complier average causal effect",
    "CI": "confidence interval",
    "GEE": "generalised estimating equations",
    "IQR": "interquartile range",
    "MMRM": "mixed model for repeated measures",
    "MNAR": "missing not at random",
    "REML": "restricted maximum likelihood",
    "SAP": "statistical analysis plan",
    "SD": "standard deviation",
    "SE": "standard error",
}
_SENTENCE_END = re.compile(r"(?<=\.)\s+")
_DEFINITION = re.compile(r"(\S+?)(?:, | ?= ?)(?!mean \(|median \(|[nN]o?\.? \(%)[^\W\d]")


def with_abbreviations(display: Display, plan: Plan) -> Display:
    """The display with a note of its abbreviations, after the other unmarked notes."""
    own = [*texts((display.title, display.subtitle, display.body)), *texts(display.notes)]
    groups = labels_of_groups(plan)  # a region called SE is no standard error
    used = _used(plan.abbreviations, own) | _used(STATISTICAL, (t for t in own if t not in groups))
    meanings, defined = STATISTICAL | plan.abbreviations, _defined(display.notes)
    whole = " ".join(" ".join(own).split()).casefold()
    entries = [
        f"{name}, {meaning.removesuffix('.')}"
        for name in sorted(used - defined, key=lambda name: (name.casefold(), name))
        if (meaning := meanings[name]) and f"{meaning} ({name})".casefold() not in whole
    ]
    if not entries:
        return display
    notes = (*display.notes, Note(f"{'; '.join(entries)}."))
    return replace(display, notes=tuple(sorted(notes, key=lambda note: bool(note.mark))))


def _used(glossary: Mapping[str, object], passages: Iterable[str]) -> set[str]:
    """The entries that occur as words, or as plurals. UK-IBDQ is not also a use of UK."""
    names = "|".join(map(re.escape, sorted(filter(None, glossary), key=len, reverse=True)))
    return set(re.findall(rf"(?<!\w)({names or '(?!)'})s?(?!\w)", "\n".join(passages)))


def _defined(notes: Iterable[Note]) -> set[str]:
    """What the notes explain, in sentences such as "CI, confidence interval; SD, ..."."""
    sentences = (sentence for note in notes for sentence in _SENTENCE_END.split(note.text))
    return {
        found[1]
        for sentence in sentences
        if _DEFINITION.match(sentence)
        for clause in sentence.split("; ")
        if (found := _DEFINITION.match(clause))
    }
