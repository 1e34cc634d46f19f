"""The tables of a trial's data quality report, from what is stored."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from sapreport import formatting
from sapreport.data.cuts import Stored
from sapreport.displays.report import Display, Note
from sapreport.displays.table import Cell, Row, Table
from sapreport.errors import listed
from sapreport.plan.expressions import EPOCH
from sapreport.plan.variables import ONCE
from sapreport.repository import log
from sapreport.repository.conversions import conversion, preliminaries
from sapreport.repository.fields import SCORED
from sapreport.repository.mapping import Mapping, Rule
from sapreport.repository.settings import Attribute, Settings
from sapreport.repository.sheets import StoredTrial
from sapreport.stats.descriptive import describe

MOST_QUERIES = 200
_NONE = "–"
_ADVICE = re.compile(r"(?<=\.) (Correct|Choose|Did you|Give|Make|Write|Store|List|Use|If )\b.*")


def long_date(iso: str) -> str:
    """A stored date or time as 13 May 2016."""
    return formatting.day((date.fromisoformat(iso[:10]) - EPOCH).days)


def _row(label: str, texts: Sequence[str] = (), indent: int = 0) -> Row:
    return Row(Cell(label), tuple(map(Cell, texts)), indent)


def _prose(header: Sequence[str], rows: Sequence[Sequence[str]]) -> Table:
    lines = tuple(_row(first, rest) for first, *rest in rows)
    return Table(Cell(header[0]), (tuple(map(Cell, header[1:])),), lines, prose=True)


def _notes(table: Table, text: str) -> tuple[Note, ...]:
    has_dash = not table.prose and any(_NONE in c.text for row in table.rows for c in row.cells)
    text = "A dash means too few values. " * has_dash + text
    return (Note(text),) * bool(text)


@dataclass(frozen=True)
class QualityTables:
    """One trial's tables."""

    settings: Settings
    trial: StoredTrial
    mapping: Mapping
    queries: list[log.Entry]

    def displays(self) -> list[Display]:
        """Those that have any rows, numbered."""
        parts = {
            "participants": ("Participants' characteristics", *self._participants()),
            "outcomes": ("Outcomes at each visit", *self._outcomes()),
            "visits": ("The trial's visits and the repository's times", *self._visits()),
            "mapping": ("The source of each variable", self._mapping(), ""),
            "files": ("The files that were loaded", self._files(), ""),
            "queries": ("Queries and their resolutions", *self._queries()),
        }
        kept = [(name, *part) for name, part in parts.items() if part[1].rows]
        return [
            Display(f"tbl-{name}", str(number), title, table, notes=_notes(table, note))
            for number, (name, title, table, note) in enumerate(kept, 1)
        ]

    @cached_property
    def _groups(self) -> dict[str, list[int]]:
        arms, labels = self.trial.arms, self.settings.arms.levels
        codes = [code for code in dict.fromkeys([*labels, *arms]) if code in arms]
        groups = [
            (labels.get(c, c), [at for at, arm in enumerate(arms) if arm == c]) for c in codes
        ]
        groups.append(("All", list(range(len(arms)))))
        return {f"{label}\n(N={len(members)})": members for label, members in groups}

    def _observed(self, name: str, visit: str) -> list[list[Stored]]:
        values = self.trial.columns[name, visit]
        return [[values[at] for at in g if values[at] is not None] for g in self._groups.values()]

    def _attributes(self, repeated: bool) -> Iterator[tuple[str, Attribute, list[str]]]:
        """Each attribute that the trial has, with the visits at which it has it."""
        for name, attribute in self.settings.attributes.items():
            among = self.trial.visits if repeated else [ONCE]
            if visits := [visit for visit in among if (name, visit) in self.trial.columns]:
                yield name, attribute, visits

    def _summaries(self, attribute: Attribute, groups: list[list[Stored]]) -> list[dict[str, str]]:
        found = [describe(np.array(group, dtype=float)) for group in groups]
        places = formatting.default_decimals(attribute.range or (None, None), None)
        is_whole = all(float(value or 0).is_integer() for value in groups[-1])

        def text(value: float, decimals: int = places) -> str:
            return _NONE if np.isnan(value) else formatting.number(value, decimals)

        def summary(each: dict[str, float]) -> dict[str, str]:
            if np.isnan(each["mean"]):
                return dict.fromkeys(("mean", "range"), _NONE)
            ends = [text(each[end], 0 if is_whole else places) for end in ("min", "max")]
            return {
                "mean": f"{text(each['mean'])} ({text(each['sd'])})",
                "range": " to ".join(ends),
            }

        return list(map(summary, found))

    def _shares(self, level: str, groups: list[list[Stored]]) -> list[str]:
        return [
            f"{g.count(level)} ({formatting.percentage(100 * g.count(level) / len(g))})"
            if g
            else _NONE
            for g in groups
        ]

    def _participants(self) -> tuple[Table, str]:
        rows = []
        for name, attribute, _ in self._attributes(repeated=False):
            groups = self._observed(name, ONCE)
            rows.append(_row(attribute.heading + ", n (%)" * bool(attribute.levels)))
            for code, label in (attribute.levels or {}).items():
                rows.append(_row(label, self._shares(code, groups), 1))
            if not attribute.levels:
                found = self._summaries(attribute, groups)
                rows.append(_row("Mean (SD)", [each["mean"] for each in found], 1))
                rows.append(_row("Range", [each["range"] for each in found], 1))
            gaps = [len(m) - len(g) for m, g in zip(self._groups.values(), groups, strict=True)]
            rows += [_row("No value", list(map(str, gaps)), 1)] * any(gaps)
        table = Table(Cell("Characteristic"), (tuple(map(Cell, self._groups)),), tuple(rows))
        return (
            table,
            f"Percentages are of those with a value. {self._caution}SD, standard deviation.",
        )

    @property
    def _caution(self) -> str:
        text = "A value that cannot be right counts as missing while its query is open. "
        return text * bool(log.blocking(self.queries))

    @property
    def _methods(self) -> str:
        """What could make a summary differ from the trial's own."""
        settings, origins = self.settings, {r[0]: r[3] for r in self.trial.contents["_schedule"]}
        scored = [a for n, a in settings.attributes.items() if origins.get(n) == SCORED]
        rules = (settings.instruments[each.scored_by[0]] for each in scored)
        imputes = any(r.most_imputed(s) for r in rules for s in r.scores.values())
        accrues = any(each.accrues for n, each in settings.class_of.items() if n in origins)
        text = "Where a form has only a few blank items, they are imputed before scoring. "
        counts = "Counts are since the last visit that asked; a blank beside another count is 0. "
        return text * imputes + counts * accrues

    def _outcomes(self) -> tuple[Table, str]:
        rows, has_levels = [], False
        for name, attribute, visits in self._attributes(repeated=True):
            rows.append(_row(attribute.heading + ", n (%)" * bool(attribute.levels)))
            has_levels |= bool(attribute.levels)
            for visit in visits:
                groups, label = self._observed(name, visit), self._visit_label(visit)
                shown = {
                    f"{label}: {text}": self._shares(code, groups)
                    for code, text in (attribute.levels or {}).items()
                } or {label: [each["mean"] for each in self._summaries(attribute, groups)]}
                for text, cells in shown.items():
                    pairs = zip((str(len(group)) for group in groups), cells, strict=True)
                    rows.append(_row(text, [cell for pair in pairs for cell in pair], 1))
        names = (Cell("n"), Cell("Summary" if has_levels else "Mean (SD)")) * len(self._groups)
        header = (tuple(Cell(label, 2) for label in self._groups), names)
        note = "A summary is the mean (SD) unless the row says otherwise. " * has_levels
        note += f"{self._methods}{self._caution}n, number with a value; SD, standard deviation."
        return Table(Cell("Outcome and visit"), header, tuple(rows)), note

    def _visit_label(self, visit: str) -> str:
        day = self.trial.visits[visit][0]
        return "Baseline" if day == 0 else f"Day {formatting.number(day, 0)}"

    def _visits(self) -> tuple[Table, str]:
        rows, settings = [], self.settings
        own = [row for row in self.trial.contents["_schedule"] if row[0] in settings.attributes]
        for visit, (day, _) in self.trial.visits.items():
            feeds = {name: window for name, at, window, _ in own if at == visit}
            uses = []
            for window in (each for each in settings.windows if each in feeds.values()):
                labels = [
                    a.label or n for n, a in settings.attributes.items() if feeds.get(n) == window
                ]
                some = f" (only {listed(labels)})" * (len(labels) < len(feeds))
                uses.append(settings.window_label(window) + some)
            rows.append([visit, formatting.number(day, 0), "; ".join(uses) or "None"])
        note = "A visit that is pooled under no time is stored all the same."
        return _prose(["Visit", "Planned day", "Pooled under"], rows), note

    def _mapping(self) -> Table:
        origins = {row[:2]: row[3] for row in self.trial.contents["_schedule"]}
        rows = list(preliminaries(self.settings, self.mapping))
        rows += [
            [
                attribute.heading,
                ", ".join(dict.fromkeys(origins[name, visit] for visit in visits)),
                conversion(self.mapping.attributes.get(name, Rule()), attribute.levels or {}),
            ]
            for repeated in (False, True)
            for name, attribute, visits in self._attributes(repeated)
        ]
        return _prose(["Variable", "Columns in the trial's files", "Conversion"], rows)

    def _files(self) -> Table:
        inputs = self.trial.contents["_input"]
        rows = [[file, digest[:16]] for role, file, digest in inputs if role == "source"]
        return _prose(["File", "Start of its SHA-256 hash"], rows)

    def _queries(self) -> tuple[Table, str]:
        ordered = sorted(self.queries, key=lambda each: each["state"] != log.OPEN)
        rows = [
            [
                str(each["number"]),
                long_date(each["raised"]),
                each["participant"] or _NONE,
                f"{each['place']}:\n{_ADVICE.sub('', log.problem(each))}",
                f"{long_date(each['closed'])}. {log.outcome(each)}"
                if each["closed"]
                else f"Open ({log.severity(each).lower()})",
            ]
            for each in ordered[:MOST_QUERIES]
        ]
        note = (
            "Open queries come first. The trial's data are not pooled while a blocking one is open."
        )
        note *= any(each["state"] == log.OPEN for each in ordered)
        if len(ordered) > MOST_QUERIES:
            note += f" These are the first {MOST_QUERIES} of {len(ordered)}; the query log has all."
        return _prose(
            ["Query", "Raised", "Participant", "Problem", "Resolution"], rows
        ), note.strip()
