"""Takes a plan through data, analyses and results to finished displays. It writes no output."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from sapreport.analyses.base import Request, analysis_of
from sapreport.blinding.dummy import examine_blind
from sapreport.blinding.masking import WITHHELD, Masking, examine_masked
from sapreport.blinding.stand_ins import stand_in_warnings, with_stand_ins
from sapreport.blinding.ties import Ties
from sapreport.cache.reuse import Cache
from sapreport.cache.store import Store
from sapreport.data.read import read_data
from sapreport.data.sources import Given
from sapreport.derive.examination import Examined, examine_reading
from sapreport.derive.review import review
from sapreport.derive.trial import TrialData
from sapreport.displays.base import lay_out
from sapreport.displays.changes import with_history
from sapreport.displays.inline import inline_values, standard_requests
from sapreport.displays.journal import Journal
from sapreport.displays.model_warnings import model_warnings
from sapreport.displays.page import Page
from sapreport.displays.passages import passages
from sapreport.displays.references import with_references
from sapreport.displays.report import Block, Look, Report
from sapreport.displays.restyle import restyled
from sapreport.displays.stand_ins import lay_out_with_notices
from sapreport.errors import DataError, SapreportError, counted
from sapreport.modes import Mode
from sapreport.plan.schema import Plan
from sapreport.results import Result, Results
from sapreport.simulation.cohort import are_simulated
from sapreport.simulation.files import write_simulated

Progress = Callable[[str], None]


@dataclass(frozen=True)
class Inputs:
    """A trial's data, with their files' hashes by the names that the plan gives them.

    In a masked run, `data.plan` is the masked plan.
    """

    data: TrialData
    hashes: dict[str, str]
    queries: list[str]
    simulated: bool
    masking: Masking | None = None


@dataclass(frozen=True)
class Prepared:
    """Everything that the writers and the manifest need.

    A final build's report is in the mode ``simulated`` if its data are. `masked_plan` is what a
    masked build's results and displays follow.
    """

    report: Report
    results: Results
    warnings: tuple[str, ...] = ()
    inputs: dict[str, str] = field(default_factory=dict)
    masked_plan: Plan | None = None


def prepare(
    plan: Plan,
    mode: Mode,
    data: Given = None,
    seed: int | None = None,
    progress: Progress = lambda _: None,
    journal: Journal | None = None,
    store: Store | None = None,
) -> Prepared:
    """Run the plan in a mode. `data` is a folder or tables to read, in place of the plan's.

    Results that still stand are taken from the `store`, and this run's are left there.
    """
    if data is not None and not mode.reads_data:
        raise SapreportError(f"A {mode} build reads no data. Remove --data, or add --mode final.")
    if mode == Mode.SHELL:
        report, warnings = _report(plan, mode, journal)
        return Prepared(report, Results(()), warnings)
    progress("Simulating the data" if mode == Mode.SIMULATED else "Reading the data")
    inputs = read_inputs(plan, data, seed, mode)
    followed, masking = inputs.data.plan, inputs.masking
    requests = standard_requests(followed)
    requests += [each for _, shell in lay_out(followed, None) for each in shell.requests]
    results = _compute(inputs, requests, progress, Cache(store, inputs.data, mode))
    progress("Laying out the displays")
    report, warnings = _report(plan, mode.shown(inputs.simulated), journal, inputs, results)
    return Prepared(report, results, warnings, inputs.hashes, followed if masking else None)


def read_inputs(
    plan: Plan, given: Given, seed: int | None = None, mode: Mode = Mode.FINAL
) -> Inputs:
    """Read, derive and check the data that a mode analyses, from what is `given` if anything is."""
    if mode == Mode.SIMULATED:
        return _simulated_inputs(plan, plan.seed if seed is None else seed)
    masking, notes = None, []
    if mode == Mode.MASKED:
        examined, masking = examine_masked(plan, given, seed)
        notes = list(masking.warnings())
    elif mode == Mode.BLIND:
        examined, notes = examine_blind(plan, given, seed), list(stand_in_warnings(Ties(plan)))
    else:
        examined = examine(plan, given, seed)
    if examined.errors or examined.data is None:
        raise DataError(examined.errors)
    queries = [*notes, *review(examined.data), *examined.summaries]
    return Inputs(examined.data, examined.hashes, queries, examined.simulated, masking)


def examine(plan: Plan, given: Given, seed: int | None = None) -> Examined:
    """Read the plan's data, and find every error and query that can be found in them."""
    reading = read_data(plan, given)
    return examine_reading(plan, reading, seed, are_simulated(reading.dataset.ids))


def _simulated_inputs(plan: Plan, seed: int) -> Inputs:
    with TemporaryDirectory(prefix="simulated-") as folder:
        try:
            write_simulated(plan, Path(folder), seed)
            return read_inputs(plan, Path(folder), seed)
        except DataError as error:
            raise SapreportError(
                f"{plan.path}: the simulated data break the plan's own rules ({error.problems[0]}) "
                "Give the variables involved a `mean` and `sd` under `simulation.variables`."
            ) from None


def _compute(
    inputs: Inputs, requests: Iterable[Request], progress: Progress, cache: Cache
) -> Results:
    rows: list[Result] = []
    names = inputs.data.plan.analyses
    for number, name in enumerate(names, 1):
        key = cache.key(name)
        progress(f"Analysis {number} of {len(names)}: {name}" + " (reused)" * cache.has(key))
        rows += cache.rows(key, partial(_analysed, inputs, name))
    keys = {request: cache.key(request) for request in requests}
    reused = sum(map(cache.has, keys.values()))
    progress("Summarising" + f" ({counted(reused, 'model')} reused)" * bool(reused))
    analysed = Results(rows)
    for request, key in keys.items():
        rows += cache.rows(key, partial(_requested, inputs, request, analysed))
    cache.save()
    return inputs.masking.screened(Results(rows)) if inputs.masking else Results(rows)


def _analysed(inputs: Inputs, name: str) -> list[Result]:
    """An analysis's results, without any that it replaced or that a masked build may not show."""
    method = analysis_of(inputs.data.plan, name)
    results = Results([*method.counts(name, inputs.data), *method.run(name, inputs.data)])
    if inputs.masking is None:
        return list(results)
    return [row for row in inputs.masking.screened(results) if row.statistic != WITHHELD]


def _requested(inputs: Inputs, request: Request, analysed: Results) -> list[Result]:
    return list(Results(request.run(inputs.data, analysed)))


def _display_warnings(page: Page) -> Iterator[str]:
    yield from (f"Display '{page.name}': {text}" for text in page.warnings)
    for key, cause in page.failures.items():
        if key.analysis not in page.plan.analyses:
            yield f"Display '{page.name}': some figures are not estimable, as {cause}."


def _report(
    written: Plan,
    mode: Mode,
    journal: Journal | None,
    inputs: Inputs | None = None,
    results: Results | None = None,
) -> tuple[Report, tuple[str, ...]]:
    """A masked report is laid out by the masked plan, but has the history of the `written` one."""
    plan, synthetic = (inputs.data.plan, inputs.data.raw.synthetic) if inputs else (written, [])
    earlier = [*inputs.queries, *model_warnings(plan, results)] if inputs and results else []
    laid_out = list(lay_out_with_notices(plan, results, synthetic, journal))
    later = [warning for _, page in laid_out for warning in _display_warnings(page)]
    warnings = tuple(dict.fromkeys(earlier + later))
    report = Report(
        title=plan.trial.title,
        mode=mode,
        displays=tuple(display for display, _ in laid_out),
        subtitle=plan.trial.subtitle,
        values=inline_values(plan, results, journal),
        passages=passages(plan) | {"warnings": tuple(Block(text, "bullet") for text in warnings)},
        look=Look.of(plan, journal),
        simulated=bool(inputs and inputs.simulated),
    )
    if inputs and inputs.masking:
        report = inputs.masking.finished(report)
    if mode == Mode.BLIND:
        report = with_stand_ins(Ties(plan), report)
    if journal:
        report = restyled(report, plan, results, journal)
    report = replace(report, displays=with_references(report.displays))
    report, of_changes = with_history(written, report)
    return report, warnings + of_changes
