"""Puts a finished report's words into a journal's style, whichever kinds laid it out.

`Page` has already styled the results. What is left is the wording that kinds and methods write
around them, such as "the 2.5% level" or "P<0.05", and the footnote marks. Any text that is found
in the plan or the data is the user's own and is passed over, but for the names of statistics.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from pydantic import BaseModel

from sapreport.displays.journal import Journal
from sapreport.displays.page import MARKS_TO_COME
from sapreport.displays.report import Block, Display, Note, Report
from sapreport.displays.table import Cell, Table
from sapreport.displays.texts import reworded, texts
from sapreport.plan.schema import Plan
from sapreport.results import Results

# 12.1.3, v2.1 and the 7.1 of "Figure 7.1" are names, and four digits alone may be a year.
_NUMBER = re.compile(
    r"(?<![\w.·,])(?<!Table )(?<!Figure )(?<!ersion )(?:\d+\.\d+|[1-9]\d{4,})(?!\w|\.\d)"
)
_P = re.compile(r"(?<![\w'’-])P(?![\w'’-])")
_P_LIMIT = re.compile(r"(?<!\w)(P(?: ?[<=>≤≥] ?| (?:below|above) ))0(?=[.·,]\d)")
_P_NAME = re.compile(r"(?<![\w-])[Pp](?=[\s-][Vv]alues?\b|\sfor\s(?:interaction|trend))")
_COUNT_NAME = re.compile(r"(?<![\w/])(?:n|[Nn]o\.) \(%\)")
_LEVEL_NAME = re.compile(r"(?<![\w.])\d\d\.\d+(?=% CI\b)")
_BARE = re.compile(r"[\d.]+|P")
_TO_COME = re.compile(f"[{chr(MARKS_TO_COME[0])}-{chr(MARKS_TO_COME[-1])}]+")
_RAISED = str.maketrans("abcdefghijklmnoprstuvwxyz,", "ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ˒")
_NOT_IN_DISPLAYS = ("interpretations", "simulation", "changes")
_VERBATIM = ("interpretations", "credit", "warnings")


def restyled(report: Report, plan: Plan, results: Results | None, journal: Journal) -> Report:
    """A report whose displays were laid out for `journal`, with its wording and marks to match."""
    words = Wording(journal, _own_texts(plan, results))

    def passage(blocks: tuple[Block, ...]) -> tuple[Block, ...]:
        return tuple(b if b.kind == "heading" else replace(b, text=words(b.text)) for b in blocks)

    def display(each: Display) -> Display:
        # A table of prose, such as the data dictionary, quotes codes that must stay as they are.
        is_prose = isinstance(each.body, Table) and each.body.prose
        body = each.body if is_prose else reworded(each.body, words)
        return _with_marks(replace(each, body=body, notes=reworded(each.notes, words)), journal)

    return replace(
        report,
        displays=tuple(map(display, report.displays)),
        values={name: _TO_COME.sub("", words(text)) for name, text in report.values.items()},
        passages={
            name: blocks if name in _VERBATIM else passage(blocks)
            for name, blocks in report.passages.items()
        },
    )


class Wording:
    """Called with text, gives it in a journal's style, but for any of the `own` texts within it."""

    def __init__(self, journal: Journal, own: Iterable[str]) -> None:
        self._journal = journal
        at_risk = {self._names(text) for text in own if _NUMBER.search(text) or _P.search(text)}
        patterns = map(_as_a_whole, sorted(at_risk, key=lambda text: (-len(text), text)))
        self._own = re.compile(f"({'|'.join(patterns) or '(?!)'})")

    def __call__(self, text: str) -> str:
        pieces = self._own.split(self._names(text))
        pieces[::2] = map(self._generated, pieces[::2])
        return "".join(pieces)

    def _names(self, text: str) -> str:
        """The names of statistics, which must read alike whoever wrote them."""
        journal = self._journal
        text = _P_NAME.sub(journal.p_text.letter, text)
        text = _LEVEL_NAME.sub(lambda found: journal.numerals.write(found[0]), text)
        return _COUNT_NAME.sub(lambda found: journal.counts.wording or found[0], text)

    def _generated(self, text: str) -> str:
        journal = self._journal
        text = _NUMBER.sub(lambda found: journal.numerals.write(found[0]), text)
        if not journal.p_text.leading_zero:
            text = _P_LIMIT.sub(r"\1", text)
        return _P.sub(journal.p_text.letter, text)


def _as_a_whole(text: str) -> str:
    """A pattern for some text, however it is wrapped or its first letter is cased."""
    first, *others = map(re.escape, text.split())
    words = r"\s+".join([f"(?i:{first})", *others])
    if _BARE.fullmatch(text):  # a label of 2.5 is not the 2.5 of "2.5%", nor arm P that of "P=0.2"
        return rf"(?<![\w.<=>]){words}(?![\w%<=>]|\.\d| below \d)"
    return rf"(?<!\w)(?<!\d\.){words}(?!\w|\.\d)"


def _own_texts(plan: Plan, results: Results | None) -> set[str]:
    """What the plan says, and the terms that came from the data."""
    found = set(_strings([part for key, part in plan if key not in _NOT_IN_DISPLAYS]))
    found.update(part for result in results or () for part in result.key)
    return {text for text in found if not _BARE.fullmatch(text)} | labels_of_groups(plan)


def labels_of_groups(plan: Plan) -> set[str]:
    """The labels of the arms, the visits, and every variable's levels."""
    levels = (label for measure in plan.measures.values() for label in measure.levels.values())
    return {*plan.arms.levels.values(), *map(plan.visit_label, plan.visits), *levels}


def _strings(value: object) -> Iterator[str]:
    if isinstance(value, BaseModel):
        value = [part for _, part in value]
    elif isinstance(value, Mapping):
        value = list(value.items())
    if isinstance(value, str):
        yield value
    elif isinstance(value, list | tuple):
        for part in value:
            yield from _strings(part)


def _with_marks(display: Display, journal: Journal) -> Display:
    """Give out the journal's marks in reading order, and put the notes in that order."""
    to_come = {note.mark for note in display.notes if _TO_COME.fullmatch(note.mark)}
    kept = {note.mark for note in display.notes}
    read = (mark for text in texts((display.body, display.notes)) for mark in text)
    free = (mark for mark in journal.footnotes.series() if mark not in kept)
    marks = {old: next(free) for old in dict.fromkeys(filter(to_come.__contains__, read))}
    rank = {"": -2} | {old: at for at, old in enumerate(marks)}

    def ordered(olds: Iterable[str]) -> tuple[str, ...]:
        return tuple(marks.get(old, old) for old in sorted(olds, key=lambda m: rank.get(m, -1)))

    def raised(found: re.Match[str]) -> str:
        """Within plain text, as in a figure, a letter has to be a superscript of its own."""
        own = ordered(found[0])
        return ("," if any(map(str.isalpha, own)) else "").join(own).translate(_RAISED)

    def cell(each: Cell) -> Cell:
        return replace(each, marks=ordered(each.marks)) if each.marks else each

    body = display.body.with_cells(cell) if isinstance(display.body, Table) else display.body
    notes = sorted(display.notes, key=lambda note: rank.get(note.mark, -1))
    marked = tuple(Note(note.text, marks.get(note.mark, note.mark)) for note in notes)
    body, marked = reworded((body, marked), lambda text: _TO_COME.sub(raised, text))
    return replace(display, body=body, notes=marked)
