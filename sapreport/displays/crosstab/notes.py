"""Footnotes that say whom a summary table's figures are of, and who is missing from them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from sapreport.analyses.summary import Summary
from sapreport.displays import patterns
from sapreport.displays.crosstab.cells import Cells
from sapreport.displays.crosstab.columns import Column, split_visit
from sapreport.displays.crosstab.options import ARM, LEVEL, TOTAL, VISIT
from sapreport.displays.crosstab.rows import Line
from sapreport.displays.labels import chosen_arms
from sapreport.displays.page import NOT_APPLICABLE, PLACEHOLDER, Page
from sapreport.errors import listed


@dataclass(frozen=True)
class _Described:
    """A variable as the table shows it: in each group of columns, or None where that is n/a."""

    line: Line
    summaries: tuple[Summary | None, ...]
    statistics: frozenset[str]
    has_levels: bool

    def counts(self, page: Page, statistic: str) -> str:
        return ", ".join(
            page.cell(f"{{{statistic}}}", each.key()).text if each else NOT_APPLICABLE
            for each in self.summaries
        )

    def has_missing(self, page: Page) -> bool:
        return any(page.value(each.key(), "missing") for each in self.summaries if each)


def add_notes(cells: Cells, lines: Sequence[Line], columns: Sequence[Column]) -> None:
    """Add the table's footnotes to its page."""
    page, described = cells.page, list(_described(cells, lines, columns))
    page.note_population(cells.rows.table.population)
    for note in _subsets(page, described):
        page.note(note)
    unplaced = list(_unplaced(cells))
    sentences = [_arm_sizes(cells), _of_what(cells, described), _missing(cells, described)]
    is_complete = not (unplaced or any(each.has_missing(page) for each in described))
    if (
        page.results
        and is_complete
        and cells.denominator == "observed"
        and _hiding(cells, described)
    ):
        sentences[1:] = ["No values are missing."]
    for note in (" ".join(filter(None, sentences)), *unplaced):
        if note:
            page.note(note)


def _described(
    cells: Cells, lines: Sequence[Line], columns: Sequence[Column]
) -> Iterator[_Described]:
    groups = {(each.arm, each.visit, each.splits): each for each in columns}
    seen = set()
    for line in lines:
        identity = (line.measure and line.measure.name, line.visit, line.arm, line.entry.population)
        if line.measure is None or identity in seen:
            continue
        seen.add(identity)
        summaries = tuple(cells.summary(line, column) for column in groups.values())
        cells.page.requests += filter(None, summaries)
        shown = patterns.statistics(" ".join(cells.pattern(line, column) for column in columns))
        has_levels = bool(line.level or any(column.level for column in columns))
        yield _Described(line, summaries, frozenset(shown), has_levels)


def _subsets(page: Page, described: list[_Described]) -> Iterator[str]:
    """Name the population of each row that has its own, and count it in each column."""
    rows: dict[str, list[str]] = {}
    for each in described:
        assert each.line.measure
        names = filter(None, (each.line.entry.population, each.line.measure.declared.population))
        if whom := listed(map(page.plan.population_label, dict.fromkeys(names))):
            note = f"among {whom} only (n={each.counts(page, 'total')})."
            rows.setdefault(note, []).append(each.line.about)
    yield from (f"{'; '.join(labels)}: {note}" for note, labels in rows.items())


def _arm_sizes(cells: Cells) -> str:
    """Arms that are rows have no header to hold their sizes."""
    plan, table = cells.rows.plan, cells.rows.table
    sizes = [
        f"{plan.arms.levels[arm]} {cells.page.size(replace(cells.base, arms=(arm,)))}"
        for arm in (chosen_arms(plan, table.arms) if table.rows_by_arm else ())
    ]
    return f"{'; '.join(sizes)}." if sizes else ""


def _can_be_missing(described: _Described) -> bool:
    return described.line.measure is not None and described.line.measure.aspect != "completion"


def _of_what(cells: Cells, described: list[_Described]) -> str:
    table = cells.rows.table
    shares = [each for each in described if "percent" in each.statistics]
    if not shares:
        return ""
    if cells.denominator == "observed" and any(s.has_levels and _can_be_missing(s) for s in shares):
        return "Percentages are of non-missing values."
    by_arm = table.splits_by(ARM) or table.rows_by_arm
    if cells.denominator != "population" and (by_arm or _dividers(cells)):
        return "Percentages are of everyone in the group."
    whole = "the arm" if by_arm else f"the table {cells.page.size(cells.base)}"
    return f"Percentages are of everyone in {whole}."


def _hiding(cells: Cells, described: list[_Described]) -> list[_Described]:
    """The variables whose cells do not show how many values are missing."""
    return [
        each
        for each in described
        if cells.rows.table.missing == "footnote"
        and _can_be_missing(each)
        and (each.has_levels or not each.statistics & {"n", "missing"})
    ]


def _missing(cells: Cells, described: list[_Described]) -> str:
    page, hiding = cells.page, _hiding(cells, described)
    counts = [
        f"{s.line.about} ({s.counts(page, 'missing')})" for s in hiding if s.has_missing(page)
    ]
    if hiding and page.results is None:
        counts = [PLACEHOLDER]
    order = ", in column order" if any(len(each.summaries) > 1 for each in hiding) else ""
    return f"Number missing{order}: {'; '.join(counts)}." if counts else ""


def _dividers(cells: Cells) -> dict[str, str | None]:
    """The variables that divide the columns, each with any visit that the plan gives it."""
    dividers: dict[str, str | None] = {}
    for entry in cells.rows.table.columns:
        dividers |= dict.fromkeys(entry.where)
        dividers |= {
            s.variable: s.visit for s in entry.by if s.variable not in (ARM, VISIT, LEVEL, TOTAL)
        }
    return dividers


def _unplaced(cells: Cells) -> Iterator[str]:
    """Count those who are in no column because they lack the variable that divides them."""
    rows, page = cells.rows, cells.page
    shown = {visit for each in rows.measures for visit in rows.visits(*each)}
    for name, written in _dividers(cells).items():
        measure, fixed, counts = rows.plan.measures[name], split_visit(rows.plan, name, written), []
        for visit in measure.visits:
            if visit == fixed or (fixed is None and visit in shown):
                page.need(summary := Summary.of(measure, visit, cells.base))
                if page.value(summary.key(), "missing"):
                    when = f" at {rows.plan.visit_label(visit)}" if visit else ""
                    counts.append(page.cell("{missing}", summary.key()).text + when)
        if counts:
            yield f"In no column, as {measure.label} is missing: {listed(counts)}."
