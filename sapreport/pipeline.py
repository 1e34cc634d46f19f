"""Takes a plan through data, analyses and results to finished displays. It writes no output."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from sapreport.analyses.base import Request, analysis_of
from sapreport.data.read import read_data
from sapreport.data.sources import Given
from sapreport.derive.examination import Examined, examine_reading
from sapreport.derive.review import review
from sapreport.derive.trial import TrialData
from sapreport.displays.base import lay_out
from sapreport.displays.caveats import by_accident
from sapreport.displays.changes import with_history
from sapreport.displays.inline import inline_values, standard_requests
from sapreport.displays.journal import Journal
from sapreport.displays.page import Page
from sapreport.displays.passages import passages
from sapreport.displays.references import with_references
from sapreport.displays.report import Block, Look, Report
from sapreport.displays.restyle import restyled
from sapreport.displays.stand_ins import lay_out_with_notices
from sapreport.errors import DataError, SapreportError
from sapreport.modes import Mode
from sapreport.plan.schema import Plan
from sapreport.results import NOT_RUN, Result, Results
from sapreport.simulation.cohort import ID_PREFIX
from sapreport.simulation.files import write_simulated

Progress = Callable[[str], None]


@dataclass(frozen=True)
class Inputs:
    """A trial's data, with their files' hashes by the names that the plan gives them."""

    data: TrialData
    hashes: dict[str, str]
    queries: list[str]
    simulated: bool


@dataclass(frozen=True)
class Prepared:
    """Everything that the writers and the manifest need.

    The report's mode is ``simulated`` whenever its data are, even in a final build.
    """

    report: Report
    results: Results
    warnings: tuple[str, ...] = ()
    inputs: dict[str, str] = field(default_factory=dict)


def prepare(
    plan: Plan,
    mode: Mode,
    data: Given = None,
    seed: int | None = None,
    progress: Progress = lambda _: None,
    journal: Journal | None = None,
) -> Prepared:
    """Run the plan in a mode. `data` is a folder or tables to read, in place of the plan's."""
    if data is not None and mode != Mode.FINAL:
        raise SapreportError(f"A {mode} build reads no data. Remove --data, or add --mode final.")
    if mode == Mode.SHELL:
        report, warnings = _report(plan, mode, None, [], journal=journal)
        return Prepared(report, Results(()), warnings)
    progress("Simulating the data" if mode == Mode.SIMULATED else "Reading the data")
    if mode == Mode.SIMULATED:
        inputs = _simulated_inputs(plan, plan.seed if seed is None else seed)
    else:
        inputs = read_inputs(plan, data, seed)
    requests = standard_requests(plan)
    requests += [each for _, shell in lay_out(plan, None) for each in shell.requests]
    results = _compute(inputs.data, requests, progress)
    progress("Laying out the displays")
    shown = Mode.SIMULATED if inputs.simulated else mode
    earlier = [*inputs.queries, *_model_warnings(plan, results)]
    report, warnings = _report(plan, shown, results, earlier, inputs.data.raw.synthetic, journal)
    return Prepared(report, results, warnings, inputs.hashes)


def read_inputs(plan: Plan, given: Given, seed: int | None = None) -> Inputs:
    """Read, derive and check the plan's data, from what is `given` if anything is."""
    examined = examine(plan, given, seed)
    if examined.errors or examined.data is None:
        raise DataError(examined.errors)
    queries = [*review(examined.data), *examined.summaries]
    return Inputs(examined.data, examined.hashes, queries, examined.simulated)


def examine(plan: Plan, given: Given, seed: int | None = None) -> Examined:
    """Read the plan's data, and find every error and query that can be found in them."""
    reading = read_data(plan, given)
    simulated = all(id_.startswith(ID_PREFIX) for id_ in reading.dataset.ids)
    return examine_reading(plan, reading, seed, simulated)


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


def _compute(data: TrialData, requests: Iterable[Request], progress: Progress) -> Results:
    rows: list[Result] = []
    for number, name in enumerate(data.plan.analyses, 1):
        progress(f"Analysis {number} of {len(data.plan.analyses)}: {name}")
        method = analysis_of(data.plan, name)
        rows += [*method.counts(name, data), *method.run(name, data)]
    progress("Summarising")
    analysed = Results(rows)
    rows += [row for request in dict.fromkeys(requests) for row in request.run(data, analysed)]
    return Results(rows)


def _model_warnings(plan: Plan, results: Results) -> Iterator[str]:
    about = "Analysis '{}', outcome '{}': {}"
    for result in results:
        if result.statistic == "estimate" and math.isnan(result.value) and result.note != NOT_RUN:
            name, outcome = result.key[:2]
            what = "effects" if analysis_of(plan, name).arms_of(plan) else "results"
            note = f"some {what} are not estimable, as {result.note}."
            yield about.format(name, outcome, note) if outcome else f"Analysis '{name}': {note}"
    page = Page("the warnings", plan, results)
    for name in plan.analyses:
        for outcome in analysis_of(plan, name).outcomes:
            yield from (
                about.format(name, outcome, note) for note in by_accident(page, name, outcome)
            )


def _display_warnings(page: Page) -> Iterator[str]:
    yield from (f"Display '{page.name}': {text}" for text in page.warnings)
    for key, cause in page.failures.items():
        if key.analysis not in page.plan.analyses:
            yield f"Display '{page.name}': some figures are not estimable, as {cause}."


def _report(
    plan: Plan,
    mode: Mode,
    results: Results | None,
    earlier: list[str],
    synthetic: Collection[str] = (),
    journal: Journal | None = None,
) -> tuple[Report, tuple[str, ...]]:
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
    )
    if journal:
        report = restyled(report, plan, results, journal)
    report = replace(report, displays=with_references(report.displays))
    report, of_changes = with_history(plan, report)
    return report, warnings + of_changes
