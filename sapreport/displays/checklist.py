"""The items of the CONSORT 2025 checklist that a paper's displays answer.

An item is claimed from what a display prints, which its shell records, and not from its kind
alone. The topics are in our own words: the checklist is at doi:10.1136/bmj-2024-081123.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from sapreport.analyses.base import Method, analysis_of
from sapreport.analyses.extension import Extension
from sapreport.analyses.methods.cace import Cace
from sapreport.analyses.methods.mediation import Mediation
from sapreport.analyses.summary import ANALYSIS as SUMMARY
from sapreport.displays.base import lay_out
from sapreport.displays.kinds.consort import Consort
from sapreport.displays.kinds.effects import EffectsTable
from sapreport.displays.kinds.harms import Harms
from sapreport.displays.kinds.sample_size import SampleSizeTable
from sapreport.displays.kinds.summary import SummaryTable
from sapreport.displays.page import Page
from sapreport.displays.report import Display, Note, Report
from sapreport.displays.submission import Paper
from sapreport.displays.table import Cell, Row, Table
from sapreport.errors import listed
from sapreport.locking.history import Estimates, history_of
from sapreport.plan.schema import Plan
from sapreport.plan.variables import ONCE
from sapreport.results import Key

_FURTHER = (Extension, Cace, Mediation)
_ARM_RESULTS = ("mean", "median", "n_events")
_NOTE = (
    "Only what the tables and figures show is listed. The paper must answer the checklist's other "
    "items, and whatever else these ask for. The checklist is in Hopewell et al., BMJ 2025, "
    "doi:10.1136/bmj-2024-081123."
)


@dataclass(frozen=True)
class _Shell:
    """What one display prints. Each method says what it gives towards an item, if anything."""

    page: Page
    post_hoc: Estimates

    @property
    def kind(self) -> object:
        return self.page.plan.displays[self.page.name]

    def covers_arms(self, keys: list[Key]) -> bool:
        """Whether each arm has results of its own, and not only for parts of it."""
        groups = {key.group.partition("; population=")[0] for key in keys}
        return groups >= self.page.plan.arms.levels.keys()

    def step(self, name: str) -> bool:
        """Whether a flow diagram has a count for every arm."""
        keys = [key for key, _ in self.page.shown if key.variable == name]
        return isinstance(self.kind, Consort) and self.covers_arms(keys)

    def effects(self) -> Iterator[Key]:
        """The effects that it prints with their precision, on any scale, such as Cohen's d."""
        shown = set(self.page.shown)
        for key, name in self.page.shown:
            precision = ("ci_low", "se") if name == "estimate" else (f"{name}_ci_low",)
            if key.analysis in self.page.plan.analyses and any(
                (key, p) in shown for p in precision
            ):
                yield key

    def methods(self) -> Iterator[Method]:
        """The analyses of those effects, but for any that are post hoc."""
        planned = (key for key in self.effects() if not self.is_post_hoc(key))
        return (analysis_of(self.page.plan, key.analysis) for key in planned)

    def is_post_hoc(self, key: Key) -> bool:
        return (key.analysis, key.outcome) in self.post_hoc

    def is_further(self, method: Method) -> bool:
        return isinstance(method, _FURTHER) or method.arms_of(self.page.plan) != self.arms

    @property
    def arms(self) -> dict[str, str]:
        return self.page.plan.arms.levels

    def sample_size(self) -> str:
        """A calculation from this trial's own data sizes some later trial."""
        kind, planned = self.kind, self.page.plan.sample_size
        if not isinstance(kind, SampleSizeTable):
            return ""
        is_own = any(not planned[name].observed for name in kind.calculations or planned)
        return "the calculation and its assumptions" * is_own

    def flow(self) -> str:
        steps = {"allocated": "randomised", "received": "treated", "analysed": "analysed"}
        found = [word for step, word in steps.items() if self.step(step)]
        return f"numbers {listed(found)}" if found else ""

    def losses(self) -> str:
        if not self.step("lost"):
            return ""
        why = any(key.variable == "lost" and key.level for key, _ in self.page.shown)
        return f"losses to follow-up, {'with' if why else 'without'} reasons"

    def baseline(self) -> str:
        """A variable that is measured once may come after baseline, so the title must say so."""
        kind, keys = self.kind, [key for key, _ in self.page.shown if key.analysis == SUMMARY]
        if not isinstance(kind, SummaryTable) or "baseline" not in kind.title.casefold():
            return ""
        at_baseline = all(key.visit in (ONCE, self.page.plan.baseline) for key in keys)
        return "each arm at baseline" * (at_baseline and self.covers_arms(keys))

    def outcomes(self) -> str:
        """A display with any further analysis goes under that item instead."""
        plan, methods = self.page.plan, list(self.methods())
        if any(map(self.is_further, methods)):
            return ""
        if not methods and (any(self.effects()) or not self.summarises_outcomes()):
            return ""
        shown = [(key, name) for key, name in self.page.shown if key.outcome]
        counted = [key for key, name in shown if name == "n" and not key.level]
        analysed = [key for key in counted if key.analysis in plan.analyses and self.is_whole(key)]
        parts = {
            "numbers analysed": analysed,
            "numbers with data": [key for key in counted if key.visit and key not in analysed],
            "each arm's results": [key for key, name in shown if name in _ARM_RESULTS],
        }
        found = [words for words, keys in parts.items() if self.covers_arms(keys)]
        return listed([*found, *["effects with their precision"] * bool(methods)])

    def is_whole(self, key: Key) -> bool:
        """Whether an analysis's count is of all whom it used, not just those seen at a visit."""
        return not (key.visit and analysis_of(self.page.plan, key.analysis).pools_visits)

    def summarises_outcomes(self) -> bool:
        """Whether it has each arm's results at follow-up for an outcome of a main analysis."""
        plan = self.page.plan
        methods = (analysis_of(plan, name) for name in plan.analyses)
        outcomes = {name for each in methods if not self.is_further(each) for name in each.outcomes}
        keys = [
            key
            for key, name in self.page.shown
            if name in _ARM_RESULTS and key.outcome in outcomes and key.visit != plan.baseline
        ]
        return isinstance(self.kind, SummaryTable | EffectsTable) and self.covers_arms(keys)

    def harms(self) -> str:
        keys = [key for key, _ in self.page.shown]
        return "events in each arm" * (isinstance(self.kind, Harms) and self.covers_arms(keys))

    def further(self) -> str:
        is_planned = any(map(self.is_further, self.methods()))
        if any(map(self.is_post_hoc, self.effects())):
            return "results, some post hoc" if any(self.methods()) else "post hoc results"
        return "results" * is_planned


_ITEMS: tuple[tuple[str, str, Callable[[_Shell], str]], ...] = (
    ("16a", "Sample size", _Shell.sample_size),
    ("22a", "Flow of participants in each arm", _Shell.flow),
    ("22b", "Losses and exclusions in each arm", _Shell.losses),
    ("25", "Baseline data", _Shell.baseline),
    ("26", "Numbers analysed, outcomes and estimates", _Shell.outcomes),
    ("27", "Harms", _Shell.harms),
    ("28", "Further analyses", _Shell.further),
)


def checklist(plan: Plan, report: Report, paper: Paper) -> Display:
    """A table of the items answered, each with its displays and what they give."""
    history = history_of(plan)
    post_hoc = history.unplanned.post_hoc if history else set()
    shells = {shell.id: _Shell(page, post_hoc) for shell, page in lay_out(plan, None)}
    rows = [
        _row("10", "Changes after the trial began", "changes to the analysis plan", [each.label])
        for each in paper.displays
        if each.id in report.always_placed
    ]
    for item, topic, gives in _ITEMS:
        places: dict[str, list[str]] = {}
        for display in paper.displays:
            if display.id in shells and (words := gives(shells[display.id])):
                places.setdefault(words, []).append(display.label)
        for at, (words, labels) in enumerate(places.items()):
            rows.append(_row("" if at else item, "" if at else topic, words, labels))
    rows = rows or [Row(Cell("None"), (Cell(),) * 3)]
    header = ((Cell("Topic"), Cell("Where"), Cell("What is shown")),)
    table, title = Table(Cell("Item"), header, tuple(rows), prose=True), "CONSORT 2025 checklist"
    return Display("checklist", "", title, table, notes=(Note(_NOTE),), landscape=False)


def _row(item: str, topic: str, words: str, labels: list[str]) -> Row:
    where = ", ".join(label.replace(" ", "\u00a0") for label in labels)
    return Row(Cell(item), (Cell(topic), Cell(where), Cell(words[0].upper() + words[1:])))
