"""The table of a plan's sample size calculations, beside the figures that its SAP states."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Literal

from sapreport.analyses.sample_size import ESTIMATES, UPPER
from sapreport.displays.base import DisplayKind
from sapreport.displays.header import spanning_header
from sapreport.displays.page import Page
from sapreport.displays.sample_size import Case, cases, sources
from sapreport.displays.table import Cell, Row, Table
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Many
from sapreport.plan.registry import register
from sapreport.sizing.paragraph import given

_METHODS = {"post": "Follow-up only", "change": "Change", "ancova": "ANCOVA"}
_NOTHING = "–"

Line = tuple[str, Callable[[Case], Cell | str | None]]
"""A row's label, and what a column has in it, if anything."""


@register
class SampleSizeTable(DisplayKind):
    """The assumptions and answers of the plan's `sample_size`, with a column for each."""

    kind: Literal["sample_size"]
    calculations: Many[str] = ()
    """Which calculations. The default is all."""

    def check(self, check: Checker) -> None:
        if not check.plan.sample_size:
            check.fail("this needs the plan's `sample_size` section. Add it.")
        check.at("calculations").each_of(self.calculations, check.plan.sample_size, "a calculation")

    def layout(self, page: Page) -> Table:
        columns = list(cases(page, self.calculations))
        rows = [
            *_section("Assumptions", _assumptions(columns), columns),
            *_section("Calculated", _answers(columns, ""), columns),
            *_section("At the upper limit of the SD", _answers(columns, UPPER), columns),
            *_section("Stated in the SAP", _stated(columns), columns),
        ]
        _add_notes(page, columns)
        if any(cell.text == _NOTHING for row in rows for cell in row.cells):
            page.note(f"{_NOTHING}, not part of that calculation.")
        several = len({case.name for case in columns}) > 1
        paths = [
            [case.label] * (several or not case.level)
            + [f"Difference of {given(case.design.difference or 0)}"] * bool(case.level)
            for case in columns
        ]
        return Table(Cell(), spanning_header(paths), tuple(rows))


def _section(heading: str, lines: Iterator[Line], columns: list[Case]) -> list[Row]:
    """A heading and those of its rows that any column has something in."""
    rows = []
    for label, content in lines:
        if any(found := [content(case) for case in columns]):
            cells = (each if isinstance(each, Cell) else Cell(each or _NOTHING) for each in found)
            rows.append(Row(Cell(label), tuple(cells), indent=1))
    return [Row(Cell(heading), bold=True), *rows] if rows else []


def _assumed(option: str, unless: object = None, scale: int = 1) -> Callable[[Case], Cell | None]:
    """The content of an assumption's row. A column has nothing where its value is `unless`."""

    def content(case: Case) -> Cell | None:
        if option in case.calculation.estimated:
            return case.estimate(ESTIMATES[option])
        value = getattr(case.design, option)
        if value in (None, unless) or {"target": "power"}.get(option) == case.design.unknown:
            return None
        return Cell(given(float(f"{scale * value:.6g}")))

    return content


def _assumptions(columns: list[Case]) -> Iterator[Line]:
    yield "Analysis", lambda case: _METHODS[case.design.method]
    yield "Difference to detect", _assumed("difference")
    yield "Standard deviation (SD)", _assumed("sd")
    correlation = _assumed("correlation")
    yield (
        "Correlation with baseline",
        lambda c: None if c.design.method == "post" else correlation(c),
    )
    yield "Follow-ups averaged", _assumed("follow_ups", unless=1)
    yield "Correlation between follow-ups", _between_follow_ups
    yield "Primary outcomes", _assumed("outcomes", unless=1)
    yield "Two-sided significance level of each test (%)", _assumed("level", scale=100)
    yield "Power (%)", _assumed("target", scale=100)
    yield "Loss to follow-up (%)", _assumed("loss", unless=0, scale=100)
    yield "Arms", _assumed("arms", unless=2)
    yield "Allocation ratio", lambda c: None if c.design.ratio == 1 else f"{c.design.ratio:.3g}:1"
    yield "Arms with clusters", _clustered
    yield "Intraclass correlation", _assumed("icc")
    yield "Clusters in such an arm", _assumed("clusters")
    yield "Mean number analysed in a cluster", _assumed("cluster_size")
    yield f"Number in {_arm(columns)}, before any loss", _assumed("n")


def _between_follow_ups(case: Case) -> Cell | None:
    if case.design.follow_ups == 1:
        return None
    return _assumed("follow_up_correlation")(case) or _assumed("correlation")(case)


def _clustered(case: Case) -> str | None:
    if case.design.icc is None:
        return None
    return "All" if case.design.clustered == "both" else "Intervention"


def _arm(columns: list[Case]) -> str:
    return "each arm" if all(case.design.ratio == 1 for case in columns) else "the control arm"


def _labels(columns: list[Case]) -> dict[str, str]:
    arm = _arm(columns)
    return {
        "percent_power": "Power (%)",
        "difference": "Detectable difference",
        "n_analysed": f"To analyse in {arm}",
        "n_per_arm": f"To recruit to {arm}",
        "n_intervention": "To recruit to an intervention arm",
        "n_total": "To recruit in all",
    }


def _answers(columns: list[Case], variable: str) -> Iterator[Line]:
    unequal = any(case.design.ratio != 1 for case in columns)

    def answer(case: Case, statistic: str) -> Cell | None:
        if variable and "sd" not in case.calculation.estimated:
            return None
        if statistic == "sd":
            return case.estimate("sd", UPPER) if variable else None
        unknown = {"percent_power": "power", "difference": "difference"}.get(statistic, "n")
        if unknown != case.design.unknown or (statistic == "n_intervention" and not unequal):
            return None
        cell = case.answer(statistic, variable)
        if statistic == "n_analysed" and not case.calculation.observed:
            return replace(cell, text=f"{cell.text} ({case.answer('n_analysed_exact').text})")
        return cell

    for statistic, label in ({"sd": "Standard deviation"} | _labels(columns)).items():
        if statistic == "n_analysed" and not all(case.calculation.observed for case in columns):
            label += "" if variable else " (unrounded)"
        yield label, partial(answer, statistic=statistic)


def _stated(columns: list[Case]) -> Iterator[Line]:
    def stated(case: Case, statistic: str) -> Cell | None:
        if statistic not in case.stated:
            return None
        marks = () if case.agrees(statistic) else (case.page.mark(case.disagreement(statistic)),)
        return Cell(case.stated[statistic], marks=marks)

    for statistic, label in _labels(columns).items():
        yield label, partial(stated, statistic=statistic)


def _add_notes(page: Page, columns: list[Case]) -> None:
    several = len({case.name for case in columns}) > 1
    bases = {
        case.label: "the normal approximation"
        if case.design.distribution == "normal"
        else "the t distribution"
        for case in columns
    }
    for label, basis in bases.items():
        whose = f"“{label}” uses" if len(set(bases.values())) > 1 else "Calculations use"
        page.note(f"{whose} {basis}.")
    if any(case.design.unknown == "n" for case in columns):
        page.note("Each size is rounded up once, from unrounded figures.")
    if any(case.design.method == "ancova" for case in columns):
        page.note("ANCOVA, analysis of covariance, adjusted for the outcome at baseline.")
    for case in columns:
        if case.calculation.observed:
            count = (
                f"It was observed in {case.estimate('n').text} of {case.estimate('total').text}."
            )
            first, *rest = sources(case)
            page.note(" ".join([f"{case.label}: {first}" if several else first, count, *rest]))
