"""Marks what was added or changed after the plan was signed off, wherever a report shows it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sapreport.analyses.base import analysis_of
from sapreport.displays.labels import analysis_label
from sapreport.displays.report import Block, Display, Note, Report
from sapreport.errors import listed
from sapreport.locking.history import Estimates, Step
from sapreport.locking.tree import PLUGIN, entries, is_options, options
from sapreport.plan.schema import Plan

_POST_HOC = " (post hoc)"


def with_marks(plan: Plan, report: Report, step: Step, table: str) -> Report:
    """A report with the marks that `step` calls for. They refer to the `table` of changes."""
    marks = _Marks(plan, step, f"after version {step.since.version} of the plan was locked", table)
    return replace(
        report,
        displays=tuple(map(marks.display, report.displays)),
        values=marks.values(report.values),
        passages={**report.passages, "methods": marks.methods(report.passages["methods"])},
    )


@dataclass(frozen=True)
class _Marks:
    plan: Plan
    step: Step
    when: str
    table: str

    def display(self, display: Display) -> Display:
        step, series = self.step, display.label.split()[0].lower()
        shown = self._shown(step.after.section("displays")[display.id])
        is_new, notes = display.id in step.added("displays"), []
        if is_new:
            notes.append(f"Post hoc: this {series} was added {self.when} ({self.table}).")
        elif any(
            each.path[:2] == ("displays", display.id) and each.verb != "renamed"
            for each in step.changes
            if each.sort == "analysis"
        ):
            notes.append(f"Changed: this {series} was changed {self.when} ({self.table}).")
        parts = (
            f"{new} in {self._label(name)}"
            for name in self.plan.analyses
            if name in dict(shown) and (new := self._new_parts(name))
        )
        for lead, verb, which in (
            (
                "Post hoc",
                "added",
                "; ".join(filter(None, (self._which(shown & step.post_hoc), *parts))),
            ),
            ("Changed", "changed", self._which(shown & step.altered)),
        ):
            if which:
                notes.append(f"{lead}: {which}, {verb} {self.when} ({self.table}).")
        is_post_hoc = is_new or (bool(shown) and shown <= step.post_hoc)
        return replace(
            display,
            title=_marked(display.title, is_post_hoc),
            notes=(*map(Note, notes), *display.notes),
        )

    def _which(self, marked: Estimates) -> str:
        """Some of the estimates shown, by analysis, and by outcome where it is not all of them."""
        parts = []
        for name in self.plan.analyses:
            method = analysis_of(self.plan, name)
            outcomes = [each for each in method.outcomes if (name, each) in marked]
            label = self._label(name)
            if outcomes and len(outcomes) < len(method.outcomes):
                parts.append(f"{self._labels(outcomes)} in {label}")
            elif outcomes:
                parts.append(label)
        return "; ".join(parts)

    def _label(self, analysis: str) -> str:
        return f"“{analysis_label(analysis, analysis_of(self.plan, analysis))}”"

    def _new_parts(self, analysis: str) -> str:
        """Such as ``the moderator “Age”``."""
        labels = {name: measure.label for name, measure in self.plan.measures.items()}
        return listed(
            f"the {noun} “{name if noun == 'scenario' else labels.get(name, name)}”"
            for noun, name in self.step.new_parts.get(analysis, ())
        )

    def _labels(self, outcomes: Sequence[str]) -> str:
        return listed(self.plan.measures[each].label for each in outcomes)

    def _shown(self, display: dict[str, Any]) -> Estimates:
        """The estimates in a display, from the analyses and outcomes that its options name."""
        if display.get("kind") == "consort" and PLUGIN not in display:
            return set()
        return set(self._within(display, [], []))

    def _within(
        self, part: Any, analyses: list[str], outcomes: list[str]
    ) -> Iterator[tuple[str, str]]:
        given, known = options(part), self.plan.analyses
        own = [name for key in part.get(PLUGIN, ()) for name in _names(given[key])]
        analyses = [n for n in (*_names(given.get("analysis")), *own) if n in known] or analyses
        outcomes = _names(given.get("outcomes") or given.get("outcome")) or outcomes
        lists = (each for key, each in given.items() if isinstance(each, list) and key != "notes")
        rows = [row for each in lists for row in each if is_options(row)]
        for row in rows:
            yield from self._within(row, analyses, outcomes)
        seen: set[str] = set()
        for name in () if rows else dict.fromkeys(analyses):
            for outcome in self.step.reach.outcomes(name):
                if outcome in (outcomes or [outcome]) and (own or outcome not in seen):
                    seen.add(outcome)  # an outcome comes from the first analysis that has it
                    yield name, outcome

    def values(self, values: Mapping[str, str]) -> dict[str, str]:
        """An estimate that prose quotes with its interval says that it is post hoc."""
        starts = tuple(f"{name}.{outcome}." for name, outcome in self.step.post_hoc)
        return {
            name: f"{text[:-1]}; post hoc)"
            if (f"{name}.".startswith(starts) or self._is_of_new_part(name))
            and "% CI " in text
            and text.endswith(")")
            else text
            for name, text in values.items()
        }

    def _is_of_new_part(self, value: str) -> bool:
        analysis, *rest = value.split(".")
        return any(name in rest[1:] for _, name in self.step.new_parts.get(analysis, ()))

    def methods(self, blocks: Sequence[Block]) -> tuple[Block, ...]:
        """The analyses end the methods section, so their headings are sought from its end."""
        marked, end = list(blocks), len(blocks)
        for name in reversed(self.plan.analyses):
            label = analysis_label(name, analysis_of(self.plan, name))
            end = max(n for n in range(end) if blocks[n] == Block(label, "heading"))
            heading = Block(_marked(label, name in self.step.added("analyses")), "heading")
            sentences = " ".join(self._sentences(name))
            marked[end : end + 1] = [heading, *[Block(sentences)] * bool(sentences)]
        return tuple(marked)

    def _sentences(self, name: str) -> Iterator[str]:
        outcomes, ending = self.step.reach.outcomes(name), f"{self.when} ({self.table})."
        if name in self.step.added("analyses"):
            yield f"This analysis is post hoc: it was added {ending}"
            return
        if new := [each for each in outcomes if (name, each) in self.step.post_hoc]:
            they = "are post hoc: they were" if len(new) > 1 else "is post hoc: it was"
            yield f"{self._labels(new)} {they} added to this analysis {ending}"
        if parts := self._new_parts(name):
            yield f"Results for {parts} are post hoc: they were added to this analysis {ending}"
        altered = [each for each in outcomes if (name, each) in self.step.altered]
        if len(altered) == len(outcomes):
            yield f"This analysis was changed {ending}"
        elif altered:
            yield f"The analysis of {self._labels(altered)} was changed {ending}"


def _marked(title: str, is_post_hoc: bool) -> str:
    says_so = "post hoc" in title.casefold().replace("-", " ")
    return title + _POST_HOC * (is_post_hoc and not says_so)


def _names(value: Any) -> list[str]:
    values = value if isinstance(value, list) else list(entries(value)) or [value]
    return [each for each in values if isinstance(each, str)]
