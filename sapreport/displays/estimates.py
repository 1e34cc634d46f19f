"""What the displays of analyses' effects share: their choice of effects, and their notes."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

from pydantic import Field

from sapreport.analyses.base import Method, analysis_of
from sapreport.displays.base import DisplayKind
from sapreport.displays.caveats import caveats, fell_back, filled_in
from sapreport.displays.effect_words import direction, significance_levels, source_of
from sapreport.displays.figures import Point
from sapreport.displays.labels import chosen_measures, chosen_visits
from sapreport.displays.page import Page
from sapreport.errors import listed
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Choice, Contrast, Many, Text
from sapreport.plan.schema import Plan
from sapreport.results import Key, contrast_id

INTERVAL = "{estimate} ({ci_low} to {ci_high})"
SIZE_INTERVAL = "{d} ({d_ci_low} to {d_ci_high})"
SIZE_NOTE = "Cohen's d is the difference divided by the outcome's SD at baseline, arms together."


class EffectsOptions(DisplayKind):
    """The options that choose among analyses' effects."""

    analysis: Annotated[Many[Text], Field(min_length=1)]
    """The analysis to show, or several. An outcome comes from the first that has it."""
    outcomes: Choice | None = None
    """Which outcomes, with any new labels. The default is all."""
    visits: Choice | None = None
    """Which visits, with any new labels. The default is all."""
    contrasts: Many[Contrast] | None = None
    """Which comparisons. The default is all."""
    level: str | None = None
    """Which scenario or estimator, of an analysis that has several. The default is its first."""

    def check(self, check: Checker) -> None:
        """Check the choice. Go on only if `check.is_clean`."""
        plan = check.plan
        check.at("visits").visits(self.visits)
        if not check_analyses(check.at("analysis"), self.analysis):
            return
        names = listed((f"'{name}'" for name in self.analysis), "or")
        effects, noun = Effects(self, Page("", plan, None)), f"in analysis {names}"
        check.at("outcomes").each_of(self.outcomes, effects.sources, f"an outcome {noun}")
        estimated = [contrast_id(pair) for pair in effects.estimated]
        wanted = map(contrast_id, self.contrasts or ())
        check.at("contrasts").each_of(wanted, estimated, f"a comparison {noun}")
        for differs, values in _settings(plan, effects.methods).items():
            if len(values) > 1:
                check.at("analysis").fail(f"these differ in {differs}. Give each its own display.")
        for outcome in effects.outcomes if check.is_clean else ():
            if not effects.visits(outcome):
                check.at("visits").fail(f"'{outcome}' has no effect at any of these visits.")
            self.check_effects(check, effects.method_of(outcome), outcome)

    def check_effects(self, check: Checker, method: Method, outcome: str) -> None:
        """Check that an outcome has one effect to show for each visit and comparison."""
        variables, levels = zip(*method.effects_of(check.plan, outcome), strict=True)
        if any(variables) and check.is_clean:
            check.at("analysis").fail(
                f"a {method.method} analysis has several effects at a visit. "
                f"Show it with `kind: {method.method}` or `kind: estimates`."
            )
        elif check.is_clean:
            check.at("level").one_of(self.level, levels, "a scenario or estimator of this analysis")


def check_analyses(check: Checker, names: Iterable[str]) -> bool:
    """Whether these are analyses with no mistakes, so that a display may ask things of them."""
    for name in check.each_of(names, check.plan.analyses, "an analysis"):
        if not Checker(check.plan, ("analyses", name), check.mistakes).is_clean:
            check.fail(f"'{name}' has a mistake of its own. Correct that first.")
    return check.is_clean


def _settings(plan: Plan, methods: list[Method]) -> dict[str, set[object]]:
    """What analyses must share to go under the same headers."""
    return {
        "whether effects are ratios": {method.ratio for method in methods},
        "`confidence`": {method.confidence_of(plan) for method in methods},
        "`population`": {method.population for method in methods},
        "the groups compared": {tuple(method.arms_of(plan)) for method in methods},
    }


@dataclass(frozen=True)
class Effects:
    """The effects that one display shows."""

    options: EffectsOptions
    page: Page

    @property
    def plan(self) -> Plan:
        """The plan."""
        return self.page.plan

    @cached_property
    def methods(self) -> list[Method]:
        """The analyses."""
        return [analysis_of(self.plan, name) for name in self.options.analysis]

    @property
    def method(self) -> Method:
        """The first analysis, which stands for all in what they must share."""
        return self.methods[0]

    @property
    def arms(self) -> dict[str, str]:
        """The groups compared, with their labels."""
        return self.method.arms_of(self.plan)

    @cached_property
    def sources(self) -> dict[str, str]:
        """The name of the analysis that each outcome comes from."""
        sources: dict[str, str] = {}
        for name, method in zip(self.options.analysis, self.methods, strict=True):
            sources |= {outcome: name for outcome in method.outcomes if outcome not in sources}
        return sources

    def method_of(self, outcome: str) -> Method:
        """The analysis that an outcome comes from."""
        return self.methods[self.options.analysis.index(self.sources[outcome])]

    @cached_property
    def outcomes(self) -> dict[str, str]:
        """The outcomes, with their labels."""
        return chosen_measures(self.plan, self.sources, self.options.outcomes)

    @cached_property
    def estimated(self) -> tuple[tuple[str, str], ...]:
        """Every comparison on offer."""
        found = [p for o in self.sources for p in self.method_of(o).contrasts_of(self.plan, o)]
        planned = self.method.contrasts or self.plan.contrasts
        return tuple(dict.fromkeys([*planned, *found] if set(found) & set(planned) else found))

    @property
    def contrasts(self) -> tuple[tuple[str, str], ...]:
        """The comparisons."""
        return self.estimated if self.options.contrasts is None else self.options.contrasts

    @property
    def effect_label(self) -> str:
        """``Adjusted mean difference``, or what the analyses' effects have in common."""
        labels = {self.method_of(outcome).effect_label() for outcome in self.outcomes}
        if len(labels) == 1:
            return labels.pop()
        noun = "ratio" if self.method.ratio else "difference"
        adjusted = all(label.startswith("Adjusted") for label in labels)
        return f"Adjusted {noun}" if adjusted else noun.capitalize()

    def with_interval(self, label: str) -> str:
        """A header such as ``Difference (95% CI)``."""
        return f"{label} ({self.method.confidence_of(self.plan):g}% CI)"

    @property
    def heading(self) -> str:
        """``Adjusted mean difference (95% CI)``, or the like."""
        return self.with_interval(self.effect_label)

    def visits(self, outcome: str) -> dict[str, str]:
        """The visits at which an outcome's effects are shown, with their labels."""
        estimated = self.method_of(outcome).visits_of(self.plan, outcome)
        return chosen_visits(self.plan, self.options.visits, estimated)

    def contrasts_of(self, outcome: str) -> list[tuple[str, str]]:
        """Those of the comparisons that an outcome has."""
        estimated = self.method_of(outcome).contrasts_of(self.plan, outcome)
        return [pair for pair in self.contrasts if pair in estimated]

    def level(self, outcome: str) -> str:
        """The scenario or estimator shown."""
        variable, first = self.method_of(outcome).effects_of(self.plan, outcome)[0]
        return "" if variable else self.options.level or first

    def key(self, outcome: str, visit: str, group: tuple[str, str] | str) -> Key:
        """Where the results are for a comparison or an arm."""
        if isinstance(group, str):
            return Key(self.sources[outcome], outcome, visit, group)
        return Key(
            self.sources[outcome], outcome, visit, contrast_id(group), "", self.level(outcome)
        )

    def add_notes(self, marked: bool, arms: Mapping[str, str] = {}, briefly: bool = False) -> None:
        """Say where the estimates come from. Caveats go here unless the outcomes are `marked`."""
        page = self.page
        page.note_population(self.method.population)
        if not self.contrasts:
            return
        (model, _), *others = self._models.items()
        lead = source_of(any(fell_back(page, self.sources[o], o) for o in self.outcomes))
        way = direction(self.method, {**self.arms, **arms}, self.contrasts)
        sentences = [f"{way}{lead} {model}."]
        sentences += [f"{'; '.join(labels)}: from {other}." for other, labels in others]
        page.note(" ".join([*sentences, *self.levels(), "CI, confidence interval."]))
        for note in filled_in(page, {(self.sources[o], o): s for o, s in self.outcomes.items()}):
            page.note("Missing covariates are filled in as the methods say." if briefly else note)
        for outcome, label in () if marked else self.outcomes.items():
            for note in self.caveats(outcome):
                page.note(f"{label}: {note[0].lower()}{note[1:]}")

    @property
    def _models(self) -> dict[str, list[str]]:
        """The outcomes' labels under the description of their model, the commonest first."""
        models: dict[str, list[str]] = {}
        for outcome, label in self.outcomes.items():
            method = self.method_of(outcome)
            shown = method.model_copy(update={"outcomes": self._sharing(method)})
            model = shown.describe_effect(self.plan, self.level(outcome))
            if self.level(outcome) and model == shown.describe(self.plan):
                model += f" ({method.effect_name(self.plan, '', self.level(outcome))})"
            models.setdefault(model, []).append(label)
        return dict(sorted(models.items(), key=lambda item: -len(item[1])))

    def _sharing(self, method: Method) -> tuple[str, ...]:
        """The outcomes shown from analyses by the same method, so that one phrase can fit all."""
        return tuple(o for o in self.outcomes if self.method_of(o).method == method.method)

    def levels(self) -> Iterator[str]:
        """Name any significance level that is not the plan's."""
        shown = ((self.key(o, v, ""), s) for o, s in self.outcomes.items() for v in self.visits(o))
        return significance_levels(self.plan, shown)

    def caveats(self, outcome: str) -> list[str]:
        """How an outcome's estimates depart from the analysis as it is described."""
        return caveats(self.page, self.sources[outcome], outcome)

    def better_sentences(self) -> Iterator[str]:
        """Say which way is better for each outcome."""
        measures = [self.plan.measures[name] for name in self.outcomes]
        better = {each.name: None if each.levels else each.better for each in measures}
        ways = {
            way: [self.outcomes[name] for name, own in better.items() if own == way]
            for way in ("higher", "lower")
        }
        rest = max(ways, key=lambda way: len(ways[way]))
        neither = [self.outcomes[name] for name, own in better.items() if own is None]
        abridged = len(ways[rest]) > 3 + len(neither)
        if neither and abridged:
            yield f"Neither direction is taken as better for {listed(neither)}."
        for way, labels in sorted(ways.items(), key=lambda item: item[0] == rest):
            if len(labels) == len(better):
                yield f"{way.capitalize()} values are better."
            elif labels:
                which = "the others" if way == rest and abridged else listed(labels)
                yield f"{way.capitalize()} values are better for {which}."


def point(page: Page, key: Key, statistic: str = "estimate", limits: str = "ci") -> Point | None:
    """A value with its limits, to draw. One that could not be estimated gets a footnote."""
    page.cell(f"{{{statistic}}}", key)
    value = page.value(key, statistic)
    if value is None:
        return None
    return Point(value, page.value(key, f"{limits}_low"), page.value(key, f"{limits}_high"))
