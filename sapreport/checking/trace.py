"""Chooses the numbers to trace, and words their traces for the screen or a file."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from pathlib import Path
from textwrap import fill

from sapreport.checking.accounts import Account, Accounts
from sapreport.checking.spots import Spot, spots_of
from sapreport.checking.tags import TaggedResults
from sapreport.data.delimited import fold
from sapreport.displays.inline import inline_values
from sapreport.displays.report import Display
from sapreport.displays.table import Table
from sapreport.errors import SapreportError, listed, suggest
from sapreport.modes import Mode
from sapreport.pipeline import Prepared
from sapreport.plan.schema import Plan
from sapreport.results import Key
from sapreport.spreadsheets import in_full, write_listing

MOST_RESULTS_SHOWN = 24
_INTO = " > "
_SUPPLEMENTARY = re.compile(r"(?:e|supplementary)(?:table|figure)\d|(?:table|figure)s\d")
_HEADER = (
    *("display", "row", "row_label", "column", "column_label", "printed", *Key._fields),
    *("statistic", "value", "note", "link", "model", "population", "variables", "inputs"),
)


@dataclass(frozen=True)
class Tracer:
    """Traces the numbers of one run of a plan."""

    plan: Plan
    prepared: Prepared
    _known: dict[Key, Account] = field(default_factory=dict)

    @cached_property
    def _tagged(self) -> TaggedResults:
        return TaggedResults(self.prepared.results)

    @cached_property
    def _accounts(self) -> Accounts:
        return Accounts(self.plan, self.prepared.results)

    def account(self, key: Key) -> Account:
        """How the results at a key were made."""
        if key not in self._known:
            self._known[key] = self._accounts.of(key)
        return self._known[key]

    def display(self, name: str) -> Display | None:
        """The display with this id or printed number, or None if it names an inline result."""
        report = self.prepared.report
        if name in report.values and name not in self.plan.displays:
            return None
        label = re.sub(r"^fig\b\.?", "figure", fold(name)).replace(" ", "")
        found = [each for each in report.displays if each.id == name] or [
            each
            for each in report.displays
            if label in (fold(each.label).replace(" ", ""), fold(each.number))
        ]
        if len(found) > 1:
            options = listed((f"'{each.label}'" for each in found), "or")
            raise SapreportError(f"'{name}' could be {options}. Say which.")
        if not found:
            names = [word for each in report.displays for word in (each.id, each.label)]
            hint = suggest(name, [*names, *report.values])
            if _SUPPLEMENTARY.match(label):
                hint = "Give the plan's number or id; submission/numbering.docx has the numbers."
            raise SapreportError(f"'{name}' is not a display or an inline result. {hint}")
        return found[0]

    def spots(self, display: Display) -> list[Spot]:
        """Everything that a display prints or plots."""
        return spots_of(display, self.plan, self._tagged)

    def inline(self, name: str) -> Spot:
        """An inline result."""
        twin = inline_values(self.plan, self._tagged).get(name, "")
        return Spot(0, (name,), 0, (), self.prepared.report.values[name], self._tagged.behind(twin))

    def explain(self, spots: Sequence[Spot]) -> Iterator[str]:
        """Each spot with its results, and then how those were made."""
        for spot in spots:
            yield ""
            if spot.row:
                yield from _block("Row", [f"{spot.row}: {_INTO.join(spot.row_path)}"])
                yield from _block("Column", [f"{spot.column}: {_INTO.join(spot.column_path)}"])
            yield from _block("Printed", spot.text.splitlines() or ["(nothing)"])
            yield from _block("Footnotes", spot.notes)
            yield from _block("Results", _results(spot))
        keys = dict.fromkeys(each.key for spot in spots for each in spot.sources)
        accounts = [self.account(key) for key in keys]
        for (model, people), alike in _alike(keys, self.account).items():
            yield ""
            yield from _block("For", map(_named, alike) if len(alike) < len(keys) else ())
            yield from _block("Model", model)
            yield from _block("Population", people)
        yield from [""] * bool(accounts)
        variables = dict.fromkeys(line for each in accounts for line in each.variables)
        yield from _block("Variables", variables)
        yield from _block("Inputs", self._inputs(accounts))

    def write(self, traced: Iterable[tuple[str, Sequence[Spot]]], path: Path) -> int:
        """Write a row for each result behind each display's spots, and count those rows."""
        rows: list[Sequence[str | float]] = []
        for name, spots in traced:
            for spot in spots:
                place = (spot.row, _INTO.join(spot.row_path), spot.column)
                printed = (name, *place, _INTO.join(spot.column_path), spot.text)
                if spot.by_value and not spot.sources and re.search(r"\d", spot.text):
                    rows.append((*printed, *[""] * 9, "none", *[""] * 4))
                for each in spot.sources:
                    account, link = self.account(each.key), "by value" if spot.by_value else "exact"
                    words = (account.model, account.people, account.variables)
                    about = map(" | ".join, (*words, self._inputs([account])))
                    result = (*each.key, each.statistic, each.value, each.note)
                    rows.append((*printed, *result, link, *about))
        write_listing(path, _HEADER, rows)
        return len(rows)

    def _inputs(self, accounts: list[Account]) -> Iterator[str]:
        for file in dict.fromkeys(file for each in accounts for file in each.columns):
            headers = dict.fromkeys(h for each in accounts for h in each.columns.get(file, ()))
            yield f"{file}{': ' * bool(headers)}{', '.join(headers)}"
            digest = self.prepared.inputs.get(file)
            yield f"  {self._hashed} {digest}" if digest else "  not read in this mode"

    @property
    def _hashed(self) -> str:
        is_of_values = self.prepared.report.mode in (Mode.BLIND, Mode.MASKED)
        return "Hash of the values read" if is_of_values else "SHA-256"


def choose(spots: Sequence[Spot], row: str | None, column: str | None) -> list[Spot]:
    """The spots in some rows and columns, each given by position, label or part of a label.

    Labels at several levels are joined by `` > ``. Of several spots, only those that show results
    are kept, if any do.
    """
    if row is not None:
        spots = _matching(spots, row, "row", lambda s: (range(s.row, s.row + 1), s.row_path))
    if column is not None:
        spots = _matching(
            spots, column, "column", lambda s: (range(s.column, s.column + s.span), s.column_path)
        )
    return [spot for spot in spots if spot.sources] or list(spots)


def _matching(
    spots: Sequence[Spot],
    wanted: str,
    noun: str,
    place: Callable[[Spot], tuple[range, Sequence[str]]],
) -> list[Spot]:
    parts = [fold(part) for part in wanted.split(_INTO)]
    tests: list[Callable[[str, str], bool]] = [
        lambda part, label: part in (label, label.partition(" (n=")[0]),
        lambda part, label: bool(re.search(rf"(?<!\w){re.escape(part)}", label)),
        lambda part, label: part in label,
    ]
    if wanted.isdecimal():
        if found := [spot for spot in spots if int(wanted) in place(spot)[0]]:
            return found
        tests = tests[:1]
    for test in tests:
        if found := [spot for spot in spots if _follows(parts, place(spot)[1], test)]:
            return found
    hint = suggest(wanted, [label for spot in spots for label in place(spot)[1]])
    raise SapreportError(
        f"There is no {noun} '{wanted}' here. {hint} Leave out --row and --column for a list."
    )


def _follows(parts: list[str], path: Sequence[str], test: Callable[[str, str], bool]) -> bool:
    labels = map(fold, path)
    return all(any(test(part, label) for label in labels) for part in parts)


def choices(display: Display, spots: Sequence[Spot]) -> Iterator[str]:
    """A display's rows and columns, by position."""
    is_table = isinstance(display.body, Table)
    yield "\nRows (--row):"
    for row, alike in groupby(spots, key=lambda spot: spot.row):
        own = list(alike)
        more = "" if is_table else ", ".join(dict.fromkeys(s.column_path[0] for s in own))
        if own[0].row_path[:1] == ("Footnotes",):
            more = own[0].text[:60] + "..." * (len(own[0].text) > 60)
        yield f"{row:4}  {_INTO.join(own[0].row_path)}{more and f'  [{more}]'}"
    if is_table:
        yield "\nColumns (--column):"
        columns = {s.column: s.column_path for s in reversed(spots) if s.span == 1}
        yield from (f"{at:4}  {_INTO.join(path)}" for at, path in sorted(columns.items()))


def _alike(
    keys: Iterable[Key], account: Callable[[Key], Account]
) -> dict[tuple[tuple[str, ...], tuple[str, ...]], list[Key]]:
    found: dict[tuple[tuple[str, ...], tuple[str, ...]], list[Key]] = {}
    for key in keys:
        found.setdefault((account(key).model, account(key).people), []).append(key)
    return found


def _named(key: Key) -> str:
    return ", ".join(f"{name}={value}" for name, value in key._asdict().items() if value)


def _results(spot: Spot) -> Iterator[str]:
    if not spot.sources:
        yield "None is printed as it stands: this is from the plan, or the display works it out."
    elif spot.by_value:
        yield "The display formats this itself. Of the results that it reads, these match by value:"
    for key, alike in groupby(spot.sources[:MOST_RESULTS_SHOWN], key=lambda each: each.key):
        yield _named(key)
        for each in alike:
            note = f" ({each.note})" if each.note else ""
            yield f"  {each.statistic} = {in_full(each.value) or 'blank'}{note}"
    if len(spot.sources) > MOST_RESULTS_SHOWN:
        yield f"and {len(spot.sources) - MOST_RESULTS_SHOWN} more, which --out FILE lists."


def _block(title: str, lines: Iterable[str]) -> Iterator[str]:
    for at, line in enumerate(lines):
        indent = " " * 12
        first = indent if at else title.ljust(12)
        yield fill(
            line, 100, initial_indent=first, subsequent_indent=f"{indent}  ", break_on_hyphens=False
        )
