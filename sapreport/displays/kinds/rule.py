"""The `rule` table: the tests that decide whether a sensitivity analysis is run."""

from collections.abc import Iterator
from typing import Literal

from sapreport.analyses.base import analysis_of
from sapreport.analyses.methods.sensitivity import Sensitivity
from sapreport.displays.base import DisplayKind
from sapreport.displays.decisions import decision
from sapreport.displays.estimates import check_analyses
from sapreport.displays.header import spanning_header
from sapreport.displays.page import NOT_APPLICABLE, PLACEHOLDER, Page
from sapreport.displays.table import Cell, Row, Table
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Text
from sapreport.plan.registry import register
from sapreport.plan.variables import YES_NO
from sapreport.results import Key


@register
class RuleTable(DisplayKind):
    """The tests behind a `sensitivity` analysis's rule, with the decision as a footnote."""

    kind: Literal["rule"]
    analysis: Text
    """The `sensitivity` analysis."""

    def check(self, check: Checker) -> None:
        here = check.at("analysis")
        if check_analyses(here, [self.analysis]) and not isinstance(
            check.plan.analyses[self.analysis], Sensitivity
        ):
            here.fail(f"'{self.analysis}' has no rule. Name a `sensitivity` analysis.")

    def layout(self, page: Page) -> Table:
        plan, method = page.plan, analysis_of(page.plan, self.analysis)
        assert isinstance(method, Sensitivity)
        page.note_population(method.population)
        table = _screen if method.add_predictors else _comparison
        body = table(page, method, self.analysis)
        for outcome in method.outcomes:
            whose = f"{plan.measures[outcome].label}. " * (len(method.outcomes) > 1)
            page.note(whose + decision(page, method, Key(self.analysis, outcome)))
        return body


def _screen(page: Page, method: Sensitivity, name: str) -> Table:
    plan = page.plan
    visits = plan.expand_visits(v for o in method.outcomes for v in method.tested_visits(plan, o))

    def rows(outcome: str) -> Iterator[Row]:
        yield Row(Cell(plan.measures[outcome].label))
        for each in method.candidates(plan, outcome):
            key = Key(name, outcome, variable=each.name)
            tests = [
                page.cell("{p}", key._replace(visit=visit))
                if visit in method.tested_visits(plan, outcome)
                else Cell(NOT_APPLICABLE)
                for visit in visits
            ]
            added = "Yes" if page.value(key, "added") else "No" if page.results else PLACEHOLDER
            yield Row(Cell(each.label), (*tests, Cell(added)), 1)

    page.note(
        "Each P is from a logistic regression of having the outcome on that variable alone, among "
        "those who have the variable: a Wald test, or a likelihood-ratio test for three or more "
        "levels or under separation."
    )
    paths = [tuple(filter(None, ("P value", plan.visit_label(visit)))) for visit in visits]
    header = spanning_header([*paths, ("Added to the model",)])
    body = tuple(row for outcome in method.outcomes for row in rows(outcome))
    return Table(Cell("Baseline variable"), header, body)


def _comparison(page: Page, method: Sensitivity, name: str) -> Table:
    assert method.leave_out
    plan, flag = page.plan, page.plan.measures[method.leave_out.variable]
    rows, arms = [], {"n": "{n}", "Mean (SD)": "{mean} ({sd})"}
    page.note(
        "Arms are taken together. Differences are Yes minus No, and P is from a two-sample t-test "
        "with equal variances."
    )
    for outcome in method.outcomes:
        for visit in method.tested_visits(plan, outcome):
            key = Key(name, outcome, visit, variable=flag.name)
            label = ", ".join(filter(None, (plan.measures[outcome].label, plan.visit_label(visit))))
            cells = [page.cell(p, key._replace(level=v)) for v in YES_NO for p in arms.values()]
            cells += [page.cell("{difference}", key), page.cell("{p}", key)]
            rows.append(Row(Cell(label), tuple(cells)))
            if page.value(key, "n_unknown"):
                unknown = page.cell("{n_unknown}", key).text
                page.note(f"{label}: {unknown} in neither group, and never left out.")
    paths = [(flag.label, level, header) for level in YES_NO for header in arms]
    return Table(Cell(), spanning_header([*paths, ("Difference",), ("P value",)]), tuple(rows))
