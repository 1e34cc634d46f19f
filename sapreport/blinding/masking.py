"""A masked run's data and results, and what its report says of what it withholds."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from math import nan

import numpy as np

from sapreport.analyses.base import analysis_of
from sapreport.blinding.dummy import trial_variable
from sapreport.blinding.key import TRIAL, Key, allocations, key_for, label
from sapreport.blinding.masked_plan import WHY, Masked, Withheld, is_unequal, mask_plan
from sapreport.blinding.names import ANALYSIS, MEASURE, Part, in_options, models
from sapreport.blinding.reading import read_without, with_fingerprints
from sapreport.blinding.rewriting import MaskedCluster
from sapreport.blinding.ties import Ties
from sapreport.data.read import Reading
from sapreport.data.sources import Given
from sapreport.derive.examination import Examined, examine_reading
from sapreport.derive.trial import TrialData
from sapreport.displays.inline import inline_values
from sapreport.displays.labels import analysis_label
from sapreport.displays.report import Block, Report
from sapreport.errors import DataError, listed
from sapreport.plan.layout import ARM, raw_columns
from sapreport.plan.operations import Array, blank
from sapreport.plan.schema import Plan
from sapreport.plan.variables import ONCE
from sapreport.results import Key as ResultKey
from sapreport.results import Result, Results
from sapreport.simulation.cohort import are_simulated

WITHHELD = "withheld"
_TELLING = ("residual_variance", "residual_covariance", "n_without_cluster")
"""A clustered arm's residual variance falls short of its SD, and its counts may match its size."""


def examine_masked(plan: Plan, given: Given, seed: int | None) -> tuple[Examined, "Masking"]:
    """Read and check the data under the masked plan. Of what is hidden, only clusters are read."""
    ties = Ties(plan)
    ties.check_usable()
    wanted = ties.behind(Part(MEASURE, name) for name in ties.clusters)
    is_limited = any(plan.measures[name].declared.population for name in ties.clusters)
    reading = read_without(plan, given, () if is_limited else ties.hidden - wanted)
    simulated = are_simulated(reading.dataset.ids)
    if not reading.dataset.ids:
        raise DataError(reading.findings.errors)
    key = key_for(plan, simulated)
    masked = mask_plan(ties, key)
    reading = with_fingerprints(masked.plan, _recoded(ties, masked.plan, reading, key))
    return examine_reading(masked.plan, reading, seed, simulated), Masking(plan, masked)


def _recoded(ties: Ties, masked: Plan, reading: Reading, key: Key) -> Reading:
    """The reading as the masked plan has it, with no trace of the real arms."""
    real, data = reading.dataset, TrialData(ties.plan, reading.dataset)
    values = {
        (raw.name, raw.visit): _as_text(data.values(raw.name))
        if raw.name in ties.clusters
        else real.values[raw.name, raw.visit]
        for raw in raw_columns(masked)
    }
    values[ARM, ONCE] = _lettered(values[ARM, ONCE], key[TRIAL])
    dataset = replace(
        real,
        values=values,
        events={name: log for name, log in real.events.items() if name in masked.data.tables},
        substudies={
            n: replace(s, arm=_lettered(s.arm, key[n])) for n, s in real.substudies.items()
        },
        value_sets={n: each for n, each in real.value_sets.items() if n in masked.utilities},
    )
    # A query that quotes or counts an arm's code or a cluster's name could be matched to a letter.
    secret = {raw.header for raw in ties.columns} | {
        a.column for a in allocations(ties.plan).values()
    }
    queries = [each for each in reading.findings.queries if each.column not in secret]
    return replace(reading, dataset=dataset, findings=replace(reading.findings, queries=queries))


def _lettered(codes: Array, letters: dict[str, str]) -> Array:
    return np.array([letters.get(code) for code in codes], dtype=object)


def _as_text(names: Array) -> Array:
    texts = blank(len(names), "text")
    texts[:] = [None if name is None or name != name else str(name) for name in names]
    return texts


@dataclass(frozen=True)
class Masking:
    """A plan beside its masked form."""

    real: Plan
    masked: Masked

    def screened(self, results: Results) -> Results:
        """The results, with no statistic that says which arm is clustered, and what is withheld."""
        plan = self.masked.plan
        nested = {
            name
            for name, entry in plan.analyses.items()
            if any(isinstance(each, MaskedCluster) for each in models(entry))
        }
        nested |= {
            name
            for name, entry in plan.analyses.items()
            if any(Part(ANALYSIS, other) in in_options(entry) for other in nested)
        }
        kept, moved = [], []
        for each in results:
            if each.key.analysis not in nested:
                kept.append(each)
            elif each.statistic in ("n_clusters", "cluster_variance"):
                moved.append(replace(each, key=each.key._replace(group="")))
            elif each.statistic not in _TELLING:
                kept.append(each)
        # Left where they were, the moved rows would still be among their own arm's.
        return Results([*kept, *moved, *self._withheld_results()])

    def _withheld_results(self) -> Iterator[Result]:
        keys = [ResultKey(name) for name in self._gone(ANALYSIS, self.real.analyses)]
        for name, cuts in self.masked.cuts.items():
            keys += [self._key_of(name, cut) for cut in cuts]
        keys += [self._key_of("summary", name) for name in self._gone(MEASURE, self.real.measures)]
        return (Result(key, WITHHELD, nan, f"withheld, as it {WHY}") for key in keys)

    def _key_of(self, analysis: str, name: str) -> ResultKey:
        if name in self.real.outcomes:
            return ResultKey(analysis, name)
        if name in self.real.measures:
            return ResultKey(analysis, variable=name)
        return ResultKey(analysis, level=name)

    def _gone(self, sort: str, names: Iterable[str]) -> list[str]:
        return [name for name in names if Part(sort, name) in self.masked.gone]

    def warnings(self) -> Iterator[str]:
        """What may still unmask the arms, and what is withheld."""
        real = self.real
        for name, arms in allocations(real).items():
            if is_unequal(arms):
                where = f" in {real.substudies[name].label}" if name else ""
                yield (
                    f"Allocation is unequal{where}, so the arms' sizes show which is which to "
                    "anyone who knows the planned ratio."
                )
        if trial_variable(real) and len(real.arms.levels) > 2:
            yield "The trials that have an arm may show which it is to anyone who knows them."
        displays = [n for n, d in self.masked.plan.displays.items() if isinstance(d, Withheld)]
        for what, names in (
            ("variables", self._gone(MEASURE, real.measures)),
            ("analyses", self._gone(ANALYSIS, real.analyses)),
            (
                "parts of analyses",
                [f"{n}.{c}" for n, cuts in self.masked.cuts.items() for c in cuts],
            ),
            ("displays", displays),
        ):
            if names:
                yield f"These {what} are withheld, as they {WHY}: {listed(names)}."

    def finished(self, report: Report) -> Report:
        """A report that answers to every name in the real plan's, and says how it is masked."""
        values = dict.fromkeys(inline_values(self.real, None), WITHHELD) | dict(report.values)
        plan = self.masked.plan
        for name in plan.analyses:
            # Prose that was written for the final report gives these a direction of its own.
            if len(arms := analysis_of(plan, name).arms_of(plan)) == 2:
                pair = f"; {' vs '.join(map(label, arms))})"
                values |= {
                    own: text[:-1] + pair
                    for own, text in values.items()
                    if own.startswith(f"{name}.") and "% CI " in text and text.endswith(")")
                }
        methods = (*self._preamble(), *self._with_withheld(list(report.passages["methods"])))
        return replace(report, values=values, passages={**report.passages, "methods": methods})

    def _preamble(self) -> Iterator[Block]:
        yield Block("Masking", "heading")
        yield Block(
            "The arms are lettered in a random order, which only the key records, and every "
            "comparison is of an earlier letter with a later one. Any text that names an arm, or "
            "gives a comparison a direction in words, was written for the final report and does "
            f"not apply to these numbers. Whatever {WHY} is withheld."
        )

    def _with_withheld(self, blocks: list[Block]) -> list[Block]:
        """The analyses end the methods section, so their headings are sought from its end."""
        end = len(blocks)
        for name in reversed(self.real.analyses):
            heading = Block(analysis_label(name, analysis_of(self.real, name)), "heading")
            if name in self.masked.plan.analyses:
                end = max(n for n in range(end) if blocks[n] == heading)
            else:
                blocks[end:end] = [heading, Block(f"This analysis is withheld, as it {WHY}.")]
        return blocks
