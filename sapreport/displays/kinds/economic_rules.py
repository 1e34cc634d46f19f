"""The `economic_rules` table: each allocation in words, and what it gains."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, takewhile
from typing import Literal

from sapreport.analyses.base import analysis_of
from sapreport.analyses.methods.economic_rules import EconomicRules
from sapreport.analyses.rule_options import part
from sapreport.displays.base import DisplayKind
from sapreport.displays.caveats import by_accident, filled_in
from sapreport.displays.checks import check_method
from sapreport.displays.estimates import INTERVAL
from sapreport.displays.header import spanning_header
from sapreport.displays.page import NOT_APPLICABLE, NOT_ESTIMABLE, PLACEHOLDER, Page
from sapreport.displays.rule_words import SAMPLE, Words
from sapreport.displays.table import Cell, Row, Table
from sapreport.errors import listed
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Text
from sapreport.plan.registry import register
from sapreport.results import Key

_AVERAGED = "the search uses each participant’s mean over the imputations"


@register
class EconomicRulesTable(DisplayKind):
    """Each rule's moves, its gain over the best single treatment, and its check on order."""

    kind: Literal["economic_rules"]
    analysis: Text
    """An `economic_rules` analysis."""

    def check(self, check: Checker) -> None:
        check_method(check, self.analysis, EconomicRules, "an `economic_rules` analysis")

    def layout(self, page: Page) -> Table:
        method = analysis_of(page.plan, self.analysis)
        assert isinstance(method, EconomicRules)
        layout = _Layout(page, method, self.analysis)
        objectives = dict.fromkeys(method.objectives)
        keys = [key for each in objectives for key in method.keys(self.analysis, each)]
        rows = tuple(row for key in keys for row in layout.rows(key))
        layout.notes()
        honest = f"Cross-validated ({method.confidence_of(page.plan):g}% CI)"
        paths = [
            ("Participants",),
            *(("Gain per person", each) for each in ("Apparent", honest)),
            *((each,) for each in ("Stability, %", "Adjusted P", "Verdict")),
        ]
        return Table(Cell("Rule"), spanning_header(paths), rows)


@dataclass(frozen=True)
class _Layout:
    page: Page
    method: EconomicRules
    name: str

    def heading(self, key: Key) -> str:
        plan = self.page.plan
        money, worth = plan.economics, self.method.parent(plan).net_benefit(plan).threshold
        aims = {
            "net_benefit": f"Most net benefit at {money.money(worth)} a QALY, {money.currency}",
            "qalys": "Most QALYs",
            "cost": f"Least cost, {money.currency} saved",
        }
        return aims[key.variable] + f" (groups of at least {key.level}%)"

    def flagged(self, key: Key, statistic: str) -> str:
        """The label of the treatment that a result picks out."""
        nodes = self.page.plan.arms.nodes
        found = (
            n for n in self.method.treatments if self.page.value(key._replace(group=n), statistic)
        )
        return next((nodes[node] for node in found), PLACEHOLDER)

    def rows(self, key: Key) -> Iterator[Row]:
        page, blanks = self.page, (Cell(),) * 5
        yield Row(Cell(self.heading(key)), bold=True)
        patterns = ("{apparent}", INTERVAL, "{percent_agreement:0}", "{p}")
        gains = (
            *(page.cell(each, key) for each in patterns),
            Words(page, self.method).verdict(key),
        )
        if page.results is not None and page.value(key, "apparent") is None:
            yield Row(Cell("No rule"), (Cell(NOT_ESTIMABLE, marks=gains[0].marks), *gains), 1)
            return
        moves = list(self.moves(key))
        if len(moves) == 1:
            [(text, size)] = moves
            cells = (size, *(Cell(NOT_APPLICABLE),) * 4, Cell("No rule"))
            yield Row(Cell(text, marks=(page.mark(self.orders(key)),)), cells, 1)
            return
        for text, size in moves:
            yield Row(Cell(text), (size, *blanks), 1)
        for node in self.method.treatments:
            size = page.cell("{n_given} ({percent_given}%)", key._replace(group=node))
            yield Row(Cell(f"Ending on {page.plan.arms.nodes[node]}"), (size, *blanks), 2)
        label = f"Against the best single treatment, {self.flagged(key, 'best')}"
        yield Row(Cell(label, marks=(page.mark(self.orders(key)),)), (Cell(), *gains), 1)

    def moves(self, key: Key) -> Iterator[tuple[str, Cell]]:
        """Where everyone starts, and each move. Moves of everyone only change the start."""
        page, words = self.page, Words(self.page, self.method)
        everyone, moves = page.cell("{n}", Key(*key[:2])), [part(key, "move", 1)]
        start = PLACEHOLDER
        if page.results is not None:
            every = (part(key, "move", number) for number in count(1))
            moves = list(takewhile(lambda move: page.result(move, "n_moved"), every))
            start = page.plan.arms.nodes[self.method.treatments[1]]
        for node in self.method.treatments:
            if page.value(key._replace(group=node), "percent_given") == 100:
                start, moves = page.plan.arms.nodes[node], []
        while moves and page.value(moves[0], "all"):
            start = self.flagged(moves.pop(0), "target")
        yield f"Everyone {'starts on' if moves else 'has'} {start}", everyone
        for move in moves:
            whom = ": all" if page.value(move, "all") else f" if {words.outside(move)}"
            text = f"From {self.flagged(move, 'source')} to {self.flagged(move, 'target')}{whom}"
            yield text, page.cell("{n_moved}", move)

    def orders(self, key: Key) -> str:
        """Whether and how much the allocation depends on the order of comparison."""
        if self.page.value(key, "n_orders_differing") == 0:
            pattern = "The allocation is the same in every order of comparison ({n_orders})."
        else:
            pattern = (
                "The allocation differs in {n_orders_differing} of the {n_orders} orders of "
                "comparison, for up to {percent_most_differing}% of participants; apparent gains "
                "run from {least_apparent} to {greatest_apparent}."
            )
        return self.page.cell(pattern, key).text

    def notes(self) -> None:
        page, method, plan = self.page, self.method, self.page.plan
        outcome, key = method.outcomes[0], Key(self.name, method.outcomes[0])
        page.note_population(method.population)
        sizes = [
            f"{plan.arms.nodes[node]} {page.count(key._replace(group=node))}"
            for node in method.treatments
        ]
        trials = page.cell(" Trials: {n_trials}.", key).text * bool(method.trial)
        page.note(
            f"Those analysed were randomised to {listed(sizes, 'or')}, which is the order of "
            f"comparison.{trials} Gains are means over them all, from {method.describe(plan)}. "
            f"{method.parent(plan).describe_missing(_AVERAGED)} QALY, quality-adjusted life year."
        )
        caveats = [
            *by_accident(page, method.analysis, outcome),
            *by_accident(page, self.name, outcome),
        ]
        for note in (
            *Words(page, method).searched(key),
            *filled_in(page, {(self.name, outcome): ""}),
            *[" ".join(dict.fromkeys(caveats))] * bool(caveats),
        ):
            page.note(note)
        adjusted = " and for the sizes tried" * (len(method.shares) > 1)
        page.note(
            "Moves are made in turn, and an unknown value never meets a condition. The apparent "
            "gain comes from the data that chose the rule, so overstates it. The cross-validated "
            "gain treats each participant by the rule found without their fold; its confidence "
            "interval (CI) is widened, as the folds share data, so is cautious for a stable rule. "
            f"Stability is the share whom the {method.folds} folds’ rules treat as this one does, "
            f"on average. P is from {method.permutations} permutations, tests whether "
            "effects are the same for all, and is adjusted for the "
            f"search{adjusted}. A rule is supported only if P is {method.alpha_of(plan):g} or less "
            "and the whole CI is above 0. No rule means that the search found nothing better than "
            "one treatment for all." + Words(page, method).resampled()
        )
        if page.results is None:
            page.note(SAMPLE)
