"""A plan's sample size calculations as text: their figures, inline values and passage."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from sapreport.analyses.sample_size import (
    ANSWERS,
    ESTIMATES,
    STATED,
    UPPER,
    key_of,
    planned,
    planned_results,
)
from sapreport.displays.page import NOT_ESTIMABLE, Page
from sapreport.displays.report import Block
from sapreport.displays.table import Cell
from sapreport.errors import listed
from sapreport.formatting import number
from sapreport.plan.sample_size import SECTION, Calculation
from sapreport.plan.schema import Plan
from sapreport.results import Results
from sapreport.sizing import paragraph as words
from sapreport.sizing.design import Design

_STATED_AS = {
    "n_analysed": "{} to analyse in {arm}",
    "n_per_arm": "{} to recruit to {arm}",
    "n_total": "{} in all",
    "percent_power": "{}% power",
    "difference": "a detectable difference of {}",
}
_MAIN_ANSWER = {"n": "n_per_arm", "power": "percent_power", "difference": "difference"}


@dataclass(frozen=True)
class Case:
    """A calculation for one difference. Unless it needs data, a shell has its numbers too."""

    page: Page
    name: str
    level: str

    @property
    def calculation(self) -> Calculation:
        """Its entry in the plan."""
        return self.page.plan.sample_size[self.name]

    @cached_property
    def design(self) -> Design:
        """Its assumptions, but for those that the data give."""
        return self.calculation.design(self.page.plan, self.calculation.differences[self.level])

    @property
    def label(self) -> str:
        """What reports call the calculation."""
        return self.calculation.label or self.name.replace("_", " ").replace("-", " ").capitalize()

    @property
    def stated(self) -> dict[str, str]:
        """The SAP's figures, by the statistic that each should match."""
        figures = {name: value for name, value in self.calculation.stated if value is not None}
        if "power" in figures:
            figures["percent_power"] = 100 * figures.pop("power")
        return {name: words.given(value) for name, value in figures.items()}

    def answer(self, statistic: str, variable: str = "") -> Cell:
        """One of `ANSWERS`."""
        key = key_of(self.page.plan, self.name, self.level, variable)
        value = self.page.value(key, statistic)
        if value and statistic.endswith("_exact"):
            return Cell(words.unrounded(value))
        if value and statistic == "difference":
            found = self.design.unknown == "difference"
            return Cell(number(value, words.places(value)) if found else words.given(value))
        if value and statistic == "percent_power" and value > 99.95:
            return Cell(">99.9")
        if value and statistic == "percent_power" and variable == STATED:
            return Cell(words.short_of(value, 100 * self.design.target))
        return self.page.cell(f"{{{statistic}}}", key)

    def estimate(self, statistic: str, variable: str = "") -> Cell:
        """A figure from the trial's data."""
        pattern = f"{{{statistic}{':2' if statistic == 'correlation' else ''}}}"
        return self.page.cell(pattern, key_of(self.page.plan, self.name, "", variable))

    def agrees(self, statistic: str) -> bool:
        """Whether a stated figure is the recomputed one, to the places that the SAP gives."""
        stated = f"{Decimal(self.stated[statistic]):f}"
        value = self.page.value(key_of(self.page.plan, self.name), statistic) or 0
        return number(abs(value), len(stated.partition(".")[2])) == stated

    def claim(self, statistic: str) -> str:
        """A stated figure in words."""
        arm = "each arm" if self.design.ratio == 1 else "the control arm"
        return _STATED_AS[statistic].format(self.stated[statistic], arm=arm)

    def disagreement(self, statistic: str) -> str:
        """How a stated figure differs from the recomputed one and, for a size, what it gives."""
        found = self.answer(statistic).text + "%" * (statistic == "percent_power")
        text = f"The SAP states {self.claim(statistic)}, but these assumptions give {found}."
        key = key_of(self.page.plan, self.name, "", STATED)
        if statistic != "n_per_arm" or self.page.value(key, "percent_power") is None:
            return text
        power = self.answer("percent_power", STATED).text
        text += f" With {self.stated[statistic]}, the power is {power}%"
        if self.page.value(key, "percent_loss") is not None:
            loss, wanted = self.answer("percent_loss", STATED).text, self.design.target
            text += f", and it is {words.per_cent(wanted)} if {loss}% are lost to follow-up"
        return f"{text}."


def cases(page: Page, names: tuple[str, ...] = ()) -> Iterator[Case]:
    """Each difference of the calculations named, or of all."""
    plan = page.plan
    known = replace(page, results=Results(planned_results(plan)))  # it shares the footnotes
    for name in names or plan.sample_size:
        calculation = plan.sample_size[name]
        for level in calculation.differences:
            yield Case(page if calculation.observed else known, name, level)


def sample_size_values(page: Page) -> dict[str, str]:
    """The inline values, by name."""
    return {
        ".".join(filter(None, (SECTION, case.name, *parts))): (
            "not estimable" if text == NOT_ESTIMABLE else text
        )
        for case in cases(page)
        for parts, text in _values(case)
    }


def _values(case: Case) -> Iterator[tuple[tuple[str, ...], str]]:
    estimated = case.calculation.estimated
    for variable in ("", UPPER) if "sd" in estimated else ("",):
        where = (case.level, variable)
        yield where, case.answer(_MAIN_ANSWER[case.design.unknown], variable).text
        yield from (((*where, each), case.answer(each, variable).text) for each in ANSWERS)
    for statistic in (*map(ESTIMATES.__getitem__, estimated), *(("n", "total") * bool(estimated))):
        yield (statistic,), case.estimate(statistic).text
    if "sd" in estimated:
        yield (UPPER, "sd"), case.estimate("sd", UPPER).text
    yield from (((STATED, statistic), text) for statistic, text in case.stated.items())
    if "n_per_arm" in case.stated and case.design.unknown == "n":
        for statistic in ("percent_power", "percent_loss"):
            yield ("at_stated", statistic), case.answer(statistic, STATED).text


def sample_size_passage(plan: Plan) -> Iterator[Block]:
    """A paragraph on each calculation, for the methods section."""
    if plan.sample_size:
        yield Block("Sample size", "heading")
    for case in cases(Page("the methods", plan, None)):
        lead = f"{case.label}. " if len(plan.sample_size) > 1 else ""
        if not case.calculation.observed:
            text = words.paragraph(planned(plan, case.name)[case.level])
            yield Block(" ".join([lead + text, *_comparison(case)]))
        elif case.level == next(iter(case.calculation.differences)):
            aim = f"The calculation is for a further trial with {words.analysis(case.design)}."
            yield Block(
                " ".join([lead + aim, *sources(case), words.testing(case.design), *_aims(case)])
            )


def _aims(case: Case) -> Iterator[str]:
    if case.design.unknown != "power":
        yield f"The power wanted is {words.per_cent(case.design.target)}."
    if differences := case.calculation.difference:
        yield f"The difference to detect is {listed(map(words.given, differences), 'or')}."


def _comparison(case: Case) -> Iterator[str]:
    if agreed := [case.claim(each) for each in case.stated if case.agrees(each)]:
        yield f"This agrees with the SAP's {listed(agreed)}."
    yield from (case.disagreement(each) for each in case.stated if not case.agrees(each))


def sources(case: Case) -> Iterator[str]:
    """Sentences on where in the data a calculation's assumptions come from."""
    plan, calculation = case.page.plan, case.calculation
    assert calculation.observed
    measure, visit = (
        plan.measures[calculation.observed.outcome],
        calculation.observed.visit_in(plan),
    )
    names = {"sd": "standard deviation", "correlation": "correlation with baseline"}
    pooled = [names[each] for each in calculation.estimated if each in names]
    yield f"The outcome is {measure.label}{f' at {plan.visit_label(visit)}' if visit else ''}."
    if pooled:
        verb = "are" if len(pooled) > 1 else "is"
        yield f"Its {listed(pooled)} {verb} from this trial, pooled within arms."
    if "loss" in calculation.estimated:
        population = measure.declared.population
        whom = plan.population_label(population) if population else "those randomised"
        if len(measure.arms) < len(plan.arms.levels):
            whom += f" in {listed(plan.arms.levels[arm] for arm in measure.arms)}"
        yield f"Loss is the share of {whom} who have no value of it, for any reason."
    if "sd" in calculation.estimated:
        yield (
            "As the standard deviation is only an estimate, the calculation is repeated at its "
            f"one-sided upper {calculation.observed.confidence:g}% confidence limit, with all "
            "else unchanged."
        )
