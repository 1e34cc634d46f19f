"""Expands the `rows` of an `estimates` table into its lines. The plan alone decides them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from sapreport.analyses.base import analysis_of
from sapreport.displays.estimates import check_analyses
from sapreport.displays.labels import analysis_label, contrast_label
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Contrast, Many, Options
from sapreport.plan.schema import Plan
from sapreport.results import Key, contrast_id

_INHERITED = ("analysis", "outcome", "visit", "variable", "level", "contrast")


class EstimateRow(Options):
    """Effects of an analysis, or a heading. It has a row for each effect that its keys leave."""

    shorthand = "analysis"

    label: str | None = None
    """The label of its row, or the heading over its rows if it has several."""
    analysis: str | None = None
    """The analysis."""
    outcome: str | None = None
    """One outcome."""
    visit: str | None = None
    """One visit."""
    variable: str | None = None
    """One moderator or mediator."""
    level: str | None = None
    """One scenario, estimator, subgroup or path."""
    contrast: Contrast | None = None
    """One comparison."""
    rows: "Many[EstimateRow]" = ()
    """Rows to indent under the label, which take the keys above unless they give their own."""

    def under(self, parent: "EstimateRow") -> "EstimateRow":
        """This entry with what it leaves out taken from the one above."""
        blank = (key for key in _INHERITED if getattr(self, key) is None)
        return self.model_copy(update={key: getattr(parent, key) for key in blank})


@dataclass(frozen=True)
class EstimateLine:
    """A line, and where its effect is. One with no key is a heading."""

    label: str
    indent: int
    key: Key | None = None
    pair: tuple[str, str] = ("", "")


def _on_offer(plan: Plan, name: str) -> Iterator[tuple[Key, tuple[str, str]]]:
    method = analysis_of(plan, name)
    for outcome in method.outcomes:
        for visit, effect, pair in product(
            method.visits_of(plan, outcome),
            method.effects_of(plan, outcome),
            method.contrasts_of(plan, outcome),
        ):
            yield Key(name, outcome, visit, contrast_id(pair), *effect), pair


def _wanted(entry: EstimateRow) -> dict[str, str]:
    """The fields of a key that an entry fixes."""
    fields = {key: getattr(entry, key) for key in ("outcome", "visit", "variable", "level")}
    fields["group"] = entry.contrast and contrast_id(entry.contrast)
    return {field: value for field, value in fields.items() if value is not None}


def expand(plan: Plan, entry: EstimateRow, indent: int = 0) -> Iterator[EstimateLine]:
    """An entry's lines."""
    if entry.rows:
        yield from [EstimateLine(entry.label, indent)] if entry.label else []
        for row in entry.rows:
            yield from expand(plan, row.under(entry), indent + bool(entry.label))
        return
    assert entry.analysis
    method = analysis_of(plan, entry.analysis)
    found = [
        (key, pair)
        for key, pair in _on_offer(plan, entry.analysis)
        if _wanted(entry).items() <= key._asdict().items()
    ]
    label = analysis_label(entry.analysis, method) if entry.label is None else entry.label
    if len(found) == 1:
        yield EstimateLine(label, indent, *found[0])
        return
    yield from [EstimateLine(label, indent)] if label else []
    parts = [
        (
            plan.measures[key.outcome].label,
            plan.visit_label(key.visit),
            method.effect_name(plan, key.variable, key.level),
            contrast_label(plan, pair, arms=method.arms_of(plan)),
        )
        for key, pair in found
    ]
    varies = [len(set(column)) > 1 for column in zip(*parts, strict=True)]
    for own, effect in zip(parts, found, strict=True):
        words = (part for part, shown in zip(own, varies, strict=True) if shown and part)
        yield EstimateLine(", ".join(words), indent + bool(label), *effect)


def check_rows(check: Checker, entry: EstimateRow) -> None:
    """Check that each row comes to at least one effect."""
    for index, row in enumerate(entry.rows):
        check_rows(check.at("rows", index), row.under(entry))
    if entry.rows:
        return
    if entry.analysis is None:
        check.fail("this row shows nothing. Give it an `analysis`, or `rows` of its own.")
    elif check_analyses(check.at("analysis"), [entry.analysis]):
        keys = [key for key, _ in _on_offer(check.plan, entry.analysis)]
        if not keys:
            check.at("analysis").fail(f"'{entry.analysis}' compares no arms. Name one that does.")
            return
        for field, value in _wanted(entry).items():
            name = "contrast" if field == "group" else field
            offered = dict.fromkeys(getattr(key, field) for key in keys)
            if not check.at(name).one_of(
                value, offered, f"among the {name}s of '{entry.analysis}'"
            ):
                return
            keys = [key for key in keys if getattr(key, field) == value]
