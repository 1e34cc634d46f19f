"""The plan that a masked run follows: lettered arms, and nothing that is tied to an arm.

It is the same whatever the key, but for the arms that a model clusters. So no sign, order or
wording can tell, and whatever does differ with the clustered arms is withheld.
"""

import ast
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, TypeVar

from pydantic import BaseModel

from sapreport.blinding.key import TRIAL, Key, label
from sapreport.blinding.names import (
    ANALYSIS,
    CALCULATION,
    COLUMN,
    LOG,
    MEASURE,
    POPULATION,
    QUESTIONNAIRE,
    Part,
    in_options,
    models,
)
from sapreport.blinding.rewriting import SCENARIO, MaskedCluster, Reveals, Rewriter
from sapreport.blinding.ties import Ties
from sapreport.displays.base import DisplayKind, Footnote, lay_out
from sapreport.displays.figures import Figure, FlowDiagram, Line
from sapreport.displays.kinds.tipping import Tipping
from sapreport.displays.page import Page
from sapreport.displays.report import Display
from sapreport.displays.table import Cell, Row, Table
from sapreport.plan.checker import Checker
from sapreport.plan.registry import Entry
from sapreport.plan.schema import Plan
from sapreport.plan.sections import Arms
from sapreport.plan.simulation import Simulation
from sapreport.plan.variables import Variable

WHY = "could show which arm is which"
M = TypeVar("M", bound=BaseModel)
E = TypeVar("E", bound=Entry)


class Withheld(DisplayKind):
    """Holds the place and the number of a display that a masked report cannot show."""

    kind: Literal["withheld"] = "withheld"
    is_table: bool

    def layout(self, page: Page) -> Table | Figure:
        if self.is_table:
            return Table(Cell("Withheld"), ((Cell(),),), (Row(Cell(f"This table {WHY}.")),), True)
        return FlowDiagram((Line("Withheld", bold=True), Line(f"This figure {WHY}.")), ())


@dataclass(frozen=True)
class Masked:
    """A masked plan, with what it lacks, and what each analysis that was cut down has lost."""

    plan: Plan
    gone: set[Part]
    cuts: dict[str, list[str]] = field(default_factory=dict)


def mask_plan(ties: Ties, key: Key) -> Masked:
    """The masked plan for a key."""
    shells = {display.id: display for display, _ in lay_out(ties.plan, None)}
    masked = _masked(ties, key, shells, set())
    if not any(isinstance(each, MaskedCluster) for each in models(masked.plan.analyses)):
        return masked
    plans = [masked.plan, *(_masked(ties, each, shells, set()).plan for each in _turns(ties, key))]
    alike = zip(*([shell for shell, _ in lay_out(plan, None)] for plan in plans), strict=True)
    telling = {first.id for first, *others in alike if any(each != first for each in others)}
    return _masked(ties, key, shells, telling) if telling else masked


def _turns(ties: Ties, key: Key) -> Iterator[Key]:
    """Keys that give each arm each letter in turn."""
    codes, letters = list(ties.plan.arms.levels), list(key[TRIAL].values())
    for turn in range(len(codes)):
        yield key | {TRIAL: dict(zip(codes[turn:] + codes[:turn], letters, strict=True))}


def _masked(ties: Ties, key: Key, shells: Mapping[str, Display], telling: set[str]) -> Masked:
    real = ties.plan
    masked = Masked(_frame(ties, key), set(ties.hidden))
    masked.gone.update(
        Part(CALCULATION, n) for n in real.sample_size.keys() - masked.plan.sample_size.keys()
    )
    # An analysis that extends another is judged after it.
    for name, analysis in sorted(real.analyses.items(), key=lambda it: hasattr(it[1], "analysis")):
        rewriter = Rewriter(real, key, masked.gone, is_analysis=True)
        if new := _rewritten(analysis, rewriter, masked.plan):
            masked.plan.analyses[name] = new
            masked.cuts.update({name: rewriter.cuts} if rewriter.cuts else {})
            masked.gone.update(Part(SCENARIO, c) for c in rewriter.cuts if c not in real.measures)
        else:
            masked.gone.add(Part(ANALYSIS, name))
    analyses = {n: masked.plan.analyses[n] for n in real.analyses if n in masked.plan.analyses}
    masked = replace(masked, plan=_with(masked.plan, analyses=analyses))
    displays = {
        name: _display(real, key, masked, shells[name], name in telling) for name in real.displays
    }
    return replace(masked, plan=_with(masked.plan, displays=displays))


def _with(plan: Plan, **sections: Any) -> Plan:
    """A new plan, which works out its measures afresh."""
    new = Plan.model_construct(
        **{name: getattr(plan, name) for name in Plan.model_fields} | sections
    )
    new._path = plan.path
    return new


def _frame(ties: Ties, key: Key) -> Plan:
    """All but the analyses and displays."""
    plan = ties.plan

    def kept(sort: str, entries: Mapping[str, M]) -> dict[str, M]:
        return {
            name: each.model_copy(update={"arms": ()}) if getattr(each, "arms", ()) else each
            for name, each in entries.items()
            if Part(sort, name) not in ties.hidden
        }

    tables = kept(LOG, plan.data.tables)
    for name, table in tables.items():
        own = {
            c: v for c, v in table.columns.items() if Part(COLUMN, f"{name}.{c}") not in ties.hidden
        }
        tables[name] = table.model_copy(update={"columns": own})
    clusters = {  # as text, which is never summarised
        name: Variable(label=m.label, type="text", table=m.declared.table, column=m.declared.column)
        for name in sorted(ties.clusters)
        for m in [plan.measures[name]]
    }
    return _with(
        plan,
        arms=_lettered(plan.arms, key[TRIAL]),
        data=type(plan.data).model_construct(None, screening=plan.data.screening, **tables),
        substudies={
            name: study.model_copy(update={"arms": _lettered(study.arms, key[name])})
            for name, study in plan.substudies.items()
        },
        variables=kept(MEASURE, plan.variables) | clusters,
        outcomes=kept(MEASURE, plan.outcomes),
        questionnaires=kept(QUESTIONNAIRE, plan.questionnaires),
        populations=kept(POPULATION, plan.populations),
        checks=ties.safe_checks,
        sample_size={
            name: each
            for name, each in plan.sample_size.items()
            if not is_unequal(plan.arms) and not in_options(each.observed) & ties.hidden
        },
        simulation=Simulation(),
        analyses={},
        displays={},
    )


def is_unequal(arms: Arms) -> bool:
    """Whether some arms are planned to be larger than others."""
    return len(set(arms.ratio or ())) > 1


def _lettered(arms: Arms, letters: Mapping[str, str]) -> Arms:
    levels = {letter: label(letter) for letter in letters.values()}
    ratio = None if is_unequal(arms) else arms.ratio
    return arms.model_copy(
        update={"levels": levels, "ratio": ratio, "contrasts": None, "groups": {}}
    )


def _rewritten(entry: E, rewriter: Rewriter, masked: Plan) -> E | None:
    """An entry for the masked plan, unless it could tell, or cannot do without what is gone."""
    if isinstance(entry, Tipping) or _is_knowing_plugin(entry, rewriter.plan):
        return None
    try:
        new = rewriter.options(entry)
    except Reveals:
        return None
    new.check(check := Checker(masked))
    return new if check.is_clean else None


def _is_knowing_plugin(entry: Entry, plan: Plan) -> bool:
    """Whether a plugin's options or code name an arm, or its model has clusters in some arms."""
    module = type(entry).__module__
    if module.startswith("sapreport."):
        return False
    file = getattr(sys.modules.get(module), "__file__", None)
    code = ast.parse(Path(file).read_bytes()) if file and Path(file).is_file() else ast.Pass()
    words = {each.value for each in ast.walk(code) if isinstance(each, ast.Constant)}
    known = {"arms", "contrasts", "contrast", "outcomes", "visits", "number", "title", "notes"}
    for text in _strings(entry.model_dump(exclude=known)):
        words.update(text.split(" vs "))
    return not words.isdisjoint({*plan.arms.nodes, *plan.arms.nodes.values()})


def _strings(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping | list | tuple | set):
        for part in value.items() if isinstance(value, Mapping) else value:
            yield from _strings(part)


def _display(real: Plan, key: Key, masked: Masked, shell: Display, tells: bool) -> DisplayKind:
    kind, body = real.displays[shell.id], shell.body
    assert isinstance(kind, DisplayKind)
    rewriter = Rewriter(real, key, masked.gone, False, getattr(kind, "table", None))
    new = None if tells else _rewritten(kind, rewriter, masked.plan)
    if new is None:
        return Withheld(title=kind.title, number=shell.number, is_table=isinstance(body, Table))
    own = new.layout(Page(shell.id, masked.plan, None))
    is_shorter = (
        isinstance(own, Table) and isinstance(body, Table) and len(own.rows) < len(body.rows)
    )
    is_cut = not in_options(new).isdisjoint(Part(ANALYSIS, name) for name in masked.cuts)
    notes = []
    if rewriter.cuts or is_shorter or (is_cut and not isinstance(own, Table)):
        notes.append(f"Anything here that {WHY} is withheld.")
    if rewriter.lost_notes:
        notes.append("Any sentence of the plan's footnotes that names an arm is withheld.")
    return new.model_copy(update={"notes": (*new.notes, *(Footnote(text=text) for text in notes))})
