"""What a display kind lays itself out on: the plan, the numbers, and its footnotes.

A shell is laid out by the same code as the final display. The only difference is here: with no
results, every number is a placeholder.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from sapreport import formatting
from sapreport.analyses.base import Request, analysis_of
from sapreport.analyses.summary import Group, Size, Summary
from sapreport.displays import patterns
from sapreport.displays.journal import Footnotes, Journal
from sapreport.displays.report import Note
from sapreport.displays.table import Cell
from sapreport.errors import SapreportError
from sapreport.plan.schema import Plan
from sapreport.results import NOT_RUN, Key, Result, Results

PLACEHOLDER, COUNT_PLACEHOLDER = "XX", ".."
NOT_ESTIMABLE, NOT_APPLICABLE, NOT_CALLED_FOR = "NE", "n/a", "–"
MARKS_TO_COME = range(0xF0000, 0xFFFFE)
"""Private characters that hold the places of a journal's marks until their order is known."""
_YEARS = (1800, 2200)
_WHOLE = ("n", "missing", "total", "total_of_population", "cumulative", "days")


def is_p_value(statistic: str) -> bool:
    """Whether a statistic prints as a P value."""
    return statistic == "p" or statistic.startswith("p_") or statistic.endswith("_p")


def _is_count(statistic: str) -> bool:
    return statistic in _WHOLE or statistic.startswith("n_")


def p_in_prose(text: str) -> str:
    """A printed P value as ``P=0.03`` or ``P<0.001``."""
    return f"P{'' if text[0] in '<>' else '='}{text}"


@dataclass
class Page:
    """One display's access to results. It records what the display asks for and must footnote."""

    name: str
    plan: Plan
    results: Results | None
    marked: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    requests: list[Request] = field(default_factory=list)
    failures: dict[Key, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    shown: list[tuple[Key, str]] = field(default_factory=list)
    journal: Journal | None = None

    def need(self, request: Request) -> None:
        """Ask for descriptive results. A shell is laid out first, to collect these requests."""
        self.requests.append(request)

    def note(self, text: str) -> None:
        """Add a footnote on the whole display."""
        if text not in self.notes:
            self.notes.append(text)

    def warn(self, text: str) -> None:
        """Add a footnote that is also one of the build's warnings."""
        self.note(text)
        self.warnings.append(text)

    def note_population(self, population: str | None) -> None:
        """Say so if the display is limited to a population."""
        if population:
            self.note(f"Population: {self.plan.population_label(population)}.")

    def mark(self, text: str) -> str:
        """The mark of a footnote, which is added if it is new."""
        if text not in self.marked:
            marks = map(chr, MARKS_TO_COME) if self.journal else Footnotes().series()
            self.marked[text] = next(mark for mark in marks if mark not in self.marked.values())
        return self.marked[text]

    def marks(self, texts: Iterable[str]) -> tuple[str, ...]:
        """The marks of several footnotes, in the order that they are printed."""
        own = set(map(self.mark, texts))
        return tuple(mark for mark in self.marked.values() if mark in own)

    def footnotes(self) -> tuple[Note, ...]:
        """The unmarked footnotes, then the marked ones."""
        marked = (Note(text, mark) for text, mark in self.marked.items())
        return (*map(Note, self.notes), *marked)

    def result(self, key: Key, statistic: str) -> Result | None:
        """A result, if this is not a shell and there is one."""
        return None if self.results is None else self.results.at(key).get(statistic)

    def value(self, key: Key, statistic: str) -> float | None:
        """A result's value, or None in a shell or where it could not be estimated."""
        result = self.result(key, statistic)
        return None if result is None or math.isnan(result.value) else result.value

    def count(self, key: Key, statistic: str = "n") -> str:
        """``(n=52)``, or ``(n=..)`` in a shell."""
        text = self.cell(f"{{{statistic}}}", key).text
        return f"(n={COUNT_PLACEHOLDER if self.results is None else text})"

    def size(self, group: Group) -> str:
        """The number in a group, as `count` writes it."""
        self.need(request := Size(group))
        return self.count(request.key)

    def cell(self, pattern: str, key: Key, elsewhere: Mapping[str, tuple[Key, str]] = {}) -> Cell:
        """A pattern filled from the results at `key`, or from those that `elsewhere` names.

        A statistic that could not be estimated prints as NE, with a footnote on the cause.
        """
        wanted = {name: elsewhere.get(name, (key, name)) for name in patterns.statistics(pattern)}
        self.shown += wanted.values()
        if self.results is None:
            return Cell(self._fill(pattern, lambda *_: PLACEHOLDER))
        found = {name: self._required(*place) for name, place in wanted.items()}
        cell, sources = self._filled(pattern, key, found), tuple(found.values())
        tags = "".join(result.tag for result in sources)
        return Cell(cell.text + tags, marks=cell.marks, sources=sources)

    def _filled(self, pattern: str, key: Key, found: Mapping[str, Result]) -> Cell:
        failed = [result for result in found.values() if math.isnan(result.value)]
        if any(result.note == NOT_RUN for result in failed):
            return Cell(NOT_CALLED_FOR, marks=(self.mark(f"Not run, as {NOT_RUN}."),))
        causes = dict.fromkeys(result.note or "the method gave no value" for result in failed)
        if causes:
            self.failures[key] = next(iter(causes))
        marks = tuple(self.mark(f"{NOT_ESTIMABLE}, not estimable: {cause}.") for cause in causes)
        if failed and len(failed) == len(found):
            return Cell(NOT_ESTIMABLE, marks=marks)
        return Cell(self._fill(pattern, lambda name, n: self._text(found[name], n)), marks=marks)

    def _fill(self, pattern: str, text: Callable[[str, int | None], str]) -> str:
        if self.journal:
            pattern = patterns.with_separators(pattern, text, self.journal.between)
        return patterns.fill(pattern, text)

    def _required(self, key: Key, statistic: str) -> Result:
        if (result := self.result(key, statistic)) is None:
            about = ", ".join(f"{name} '{value}'" for name, value in key._asdict().items() if value)
            raise SapreportError(
                f"{self.name} shows '{statistic}' for {about}, but there is no such result. "
                "Change the display, or have the method give it."
            )
        return result

    def _text(self, result: Result, decimals: int | None) -> str:
        key, statistic, value = result.key, result.statistic, result.value
        if math.isnan(value):
            return NOT_ESTIMABLE
        places = {} if decimals is None else {"decimals": decimals}
        if statistic.startswith("percent"):
            return self._punctuated(formatting.percentage(value, **places), result)
        if is_p_value(statistic):
            alpha = self.plan.conventions.alpha
            if key.analysis in self.plan.analyses:
                alpha = analysis_of(self.plan, key.analysis).threshold_of(self.plan, key)
            if self.journal:
                return self.journal.p_value(value, alpha)
            return formatting.p_value(value, alpha, limits=None, **places)
        if statistic.endswith("_day"):
            return formatting.day(value)
        decimals = self._decimals(result) if decimals is None else decimals
        return self._punctuated(formatting.number(value, decimals), result)

    def _punctuated(self, number: str, result: Result) -> str:
        if self.journal is None:
            return number
        measure = self.plan.measures.get(result.key.outcome or result.key.variable)
        of_years = measure is not None and "year" in f"{measure.name} {measure.label}".lower()
        is_count = _is_count(result.statistic)
        is_year = of_years and not is_count and _YEARS[0] <= result.value <= _YEARS[1]
        return self.journal.numerals.write(number, is_year)

    def _decimals(self, result: Result) -> int:
        key, statistic, plan = result.key, result.statistic, self.plan
        if _is_count(statistic):
            return 0
        if statistic == "sum" and result.value.is_integer():
            return 0
        if key.analysis in plan.analyses:
            method = analysis_of(plan, key.analysis)
            if (decimals := method.decimals_of(key, statistic)) is not None:
                return decimals
            if method.ratio:
                return 1 if statistic == "df" else 2
        measure = plan.measures.get(key.outcome or key.variable)
        if measure is None or statistic == "df":
            return 1
        if measure.declared.decimals is not None:
            return measure.declared.decimals
        sds = (self.value(Summary.of(measure, v, Group()).key(), "sd") for v in measure.visits)
        return formatting.default_decimals(measure.range, next(filter(None, sds), None))
