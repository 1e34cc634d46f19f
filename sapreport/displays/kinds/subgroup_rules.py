"""The `subgroup_rules` table, the `peeling` trajectory and the `tree`."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, takewhile
from typing import ClassVar, Literal

from sapreport.analyses.methods.subgroup_rules import SubgroupRules
from sapreport.analyses.rule_options import Share, part, size_id
from sapreport.displays.caveats import filled_in
from sapreport.displays.effect_words import direction
from sapreport.displays.estimates import INTERVAL
from sapreport.displays.figures import Axis, Line, Pairs, Reference, ScatterPlot, Tree
from sapreport.displays.header import spanning_header
from sapreport.displays.page import Page
from sapreport.displays.pooled import PooledDisplay, PooledEffects
from sapreport.displays.rule_words import SAMPLE, Words
from sapreport.displays.table import Cell, Row, Table
from sapreport.plan.checker import Checker
from sapreport.plan.registry import register
from sapreport.results import Key

_SIZE = "n={n_inside} ({percent_inside}%)"
_OVERSTATED = "apparent, so they overstate the differences that the search picked out"


@dataclass(frozen=True)
class _Rules(PooledEffects):
    @property
    def search(self) -> SubgroupRules:
        assert isinstance(self.method, SubgroupRules)
        return self.method

    @property
    def words(self) -> Words:
        return Words(self.page, self.search)

    def note_model(self) -> None:
        page, method = self.page, self.search
        page.note_population(method.population)
        model = (
            f"{direction(method, self.arms, self.contrasts)}, from {method.describe(self.plan)}."
        )
        same = " Every subgroup’s effect averages over the same trials with the same weights."
        page.note(model + same * bool(method.trial))
        for note in filled_in(page, {(self.sources[o], o): s for o, s in self.outcomes.items()}):
            page.note(note)

    def account(self, key: Key) -> str:
        """A rule with its test and verdict, as a sentence."""
        page, method = self.page, self.search
        lead = method.effect_name(self.plan, key.variable, key.level)
        if (found := page.result(key, "n_inside")) and found.note:
            return f"{lead}: no rule, as {found.note}."
        honest = page.cell("{inside} in the subgroup and {rest} in the rest", key).text
        return (
            f"{lead}: {self.words.rule(key)}. Cross-validated differences are {honest}; adjusted "
            f"P {page.cell('{p}', key).text}. Verdict: {self.words.verdict(key).text}."
        )


class _RulesDisplay(PooledDisplay):
    shows = "subgroup_rules"

    def check(self, check: Checker) -> None:
        if len(self.analysis) > 1:
            check.at("analysis").fail("this kind shows one analysis. Give each its own display.")
        super().check(check)


@register
class SubgroupRulesTable(_RulesDisplay):
    """Each search's rule in words, with its apparent and cross-validated effects and its test."""

    kind: Literal["subgroup_rules"]

    def layout(self, page: Page) -> Table:
        shown, rows = _Rules(self, page), []
        for heading, key, _, notes in shown.sections():
            marks = page.marks(shown.words.searched(key) + notes)
            rows.append(Row(Cell(f"{heading} {page.count(key)}", marks=marks), bold=True))
            for how, share in shown.search.plans:
                rows += _rows(shown, key._replace(variable=how, level=size_id(share)))
        shown.note_model()
        _note_reading(shown)
        honest = shown.with_interval("Cross-validated difference")
        paths = [
            *(("Apparent difference", whom) for whom in ("Subgroup", "Rest")),
            *((honest, whom) for whom in ("Subgroup", "Rest", "Interaction")),
            ("Stability", "Folds"),
            ("Stability", "Overlap, %"),
            ("Adjusted P",),
            ("Verdict",),
        ]
        return Table(Cell("Rule and its subgroup"), spanning_header(paths), tuple(rows))


def _rows(shown: _Rules, key: Key) -> Iterator[Row]:
    page, words = shown.page, shown.words
    is_found = page.results is None or page.value(key, "n_inside")
    search = shown.search.effect_name(shown.plan, key.variable, key.level)
    yield Row(Cell(f"{search}: {words.rule(key) if is_found else 'no rule'}"), indent=1)
    patterns = (
        *("{apparent_inside}", "{apparent_rest}"),
        *(f"{{{whom}}} ({{{whom}_low}} to {{{whom}_high}})" for whom in ("inside", "rest")),
        *(INTERVAL, "{n_same}", "{percent_overlap:0}", "{p}"),
    )
    cells = (*(page.cell(each, key) for each in patterns), words.verdict(key))
    yield Row(page.cell(_SIZE, key), cells, 2)


def _note_reading(shown: _Rules) -> None:
    page, method = shown.page, shown.search
    levels = {f"{method.alpha_of(shown.plan, key.visit):g}" for _, key, _, _ in shown.sections()}
    level = levels.pop() if len(levels) == 1 else "its significance level"
    page.note(
        "Apparent differences come from the data that chose the rule, so overstate it. "
        f"Cross-validated ones class each participant by the rule found without their fold, of "
        f"{method.folds}; their confidence intervals (CI) are widened, as the folds share "
        "data, so are cautious for a stable rule. The interaction is the subgroup minus the rest. "
        "Folds counts the folds whose rule has the same variables. Overlap is those in both a "
        "fold’s subgroup and this one, out of those in either, on average."
    )
    page.note(
        f"P is from {method.permutations} permutations, and is adjusted for all the searches "
        f"under a heading. A rule is supported only if P is {level} or less and the whole CI of "
        "the cross-validated interaction favours the subgroup." + shown.words.resampled()
    )
    if page.results is None:
        page.note(SAMPLE)


class _SearchFigure(_RulesDisplay):
    """A figure of one search of one outcome, visit and comparison."""

    draws: ClassVar[str]

    min_size: Share | None = None
    """Which of the analysis's `min_sizes`. The default is the largest."""

    def check(self, check: Checker) -> None:
        super().check(check)
        if not check.is_clean:
            return
        shown = _Rules(self, Page("", check.plan, None))
        if self.draws not in shown.search.searches:
            check.at("analysis").fail(f"this needs `{self.draws}` among its `searches`. Add it.")
        shares = [f"{share:g}" for share in shown.search.shares]
        if self.min_size:
            check.at("min_size").one_of(f"{self.min_size:g}", shares, "one of its `min_sizes`")
        if len(list(shown.sections())) > 1:
            check.fail(
                "this kind shows one search. Choose by `outcomes`, `visits` and `contrasts`."
            )

    def begin(self, page: Page) -> tuple[_Rules, str, Key]:
        """Add the footnotes, and give the heading and the rule's key."""
        shown = _Rules(self, page)
        [(heading, key, _, notes)] = shown.sections()
        shown.note_model()
        for note in shown.words.searched(key) + notes + [SAMPLE] * (page.results is None):
            page.note(note)
        level = size_id(self.min_size or shown.search.shares[0])
        return shown, heading, key._replace(variable=self.draws, level=level)


@register
class PeelingTrajectory(_SearchFigure):
    """The apparent effect as peeling shrinks the subgroup, beside the cross-validated one."""

    draws = "peeling"

    kind: Literal["peeling"]

    def layout(self, page: Page) -> ScatterPlot:
        shown, heading, key = self.begin(page)
        page.note(
            f"Peeling runs from left to right among those analysed {page.count(Key(*key[:4]))}. "
            f"Differences along the line are {_OVERSTATED}."
        )
        page.note(shown.account(key))
        steps = (part(key, "step", number) for number in count())
        taken = list(takewhile(lambda step: page.result(step, "n_inside"), steps))
        path = _places(page, taken, "apparent_inside")
        return ScatterPlot(
            Axis("Participants peeled away, %", (0, 100)),
            Axis(f"{heading}: difference in the subgroup"),
            points=(
                Pairs(path, "Step"),
                Pairs(_places(page, [key], "apparent_inside"), "Rule, apparent"),
                Pairs(_places(page, [key], "inside"), "Rule, cross-validated"),
            ),
            curves=(Pairs(path),),
            references=(Reference(),),
        )


def _places(page: Page, keys: list[Key], effect: str) -> tuple[tuple[float, float], ...]:
    found = ((page.value(key, "percent_inside"), page.value(key, effect)) for key in keys)
    return tuple((100 - size, y) for size, y in found if size is not None and y is not None)


@register
class TreeDiagram(_SearchFigure):
    """The pruned tree, with each node's size and apparent effect."""

    draws = "partitioning"

    kind: Literal["tree"]

    def layout(self, page: Page) -> Tree:
        shown, heading, key = self.begin(page)
        if page.results is not None and not page.value(key, "n_inside"):
            page.note(shown.account(key))
            return Tree((Line(heading, bold=True), Line(page.count(Key(*key[:4])))))
        page.note(f"The shaded leaf benefits most. Differences in the tree are {_OVERSTATED}.")
        page.note(shown.account(key))
        return _branch(shown, key, 1, heading)


def _branch(shown: _Rules, key: Key, number: int, title: str) -> Tree:
    """A node, with those beneath it. A shell has a sample with three leaves."""
    page, words, own = shown.page, shown.words, part(key, "node", number)
    pair, titles = (2 * number, 2 * number + 1), []
    if page.results is None and number < 3:
        candidates = words.candidates(key)
        titles = [
            words.sample(candidates[(number - 1) % len(candidates)], n % 2 == 0) for n in pair
        ]
    elif page.result(part(key, "node", pair[0]), "n_inside"):
        titles = words.split(*(part(key, "node", each) for each in pair))
    box = (
        Line(title, bold=True),
        Line(page.cell(_SIZE, own).text),
        Line(page.cell("Difference {apparent_inside}", own).text),
    )
    branches = (_branch(shown, key, *each) for each in zip(pair, titles, strict=False))
    is_chosen = number == 4 if page.results is None else bool(page.value(own, "chosen"))
    return Tree(box, tuple(branches), is_chosen)
