"""Quarto's pre-render step: prepare the plans of the documents that are about to be rendered."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from sapreport.blinding.key import keep_outside
from sapreport.cache.store import store_for
from sapreport.data.read import has_data
from sapreport.displays.report import Block, Report
from sapreport.displays.table import Table
from sapreport.errors import ReportError, listed
from sapreport.journals import load_style
from sapreport.loading import load_plan
from sapreport.modes import Mode
from sapreport.pipeline import Prepared, prepare
from sapreport.results import Results
from sapreport.writers.report import FORMATS, workspace
from sapreport.writers.report.bundle import write_bundle
from sapreport.writers.report.source import DEFAULT_TEMPLATE, read_source

PLAN = "plan.yml"
JOURNAL = "SAPREPORT_JOURNAL"


def prerender() -> None:
    """Write ``_sap/`` for the project, documents and profile that Quarto's environment names."""
    if "QUARTO_PROJECT_DIR" not in os.environ:
        raise ReportError(
            "`sapreport prerender` is a step that Quarto runs. "
            "Run `quarto render` or `sapreport build` instead."
        )
    project = Path(os.environ["QUARTO_PROJECT_DIR"])
    folder = workspace.create(project)
    mode = _mode(project)
    sources = {path: read_source(project / path, path.as_posix(), project) for path in _documents()}
    _check_caches(project, mode, list(sources))
    plans = {path: _plan_for(path, project) for path in sources}
    bundles = {plan: folder / mode / str(n) for n, plan in enumerate(dict.fromkeys(plans.values()))}
    for plan, report in _reports(list(bundles), project, mode).items():
        _write(report, bundles[plan])
    if mode == Mode.MASKED:
        keep_outside(_output_folder(project))
    documents = {path: (source, bundles[plans[path]]) for path, source in sources.items()}
    workspace.write_index(folder, mode, documents)
    if os.environ.get("QUARTO_PROJECT_RENDER_ALL"):
        _warn_of_plans_without_reports(project, [plan for plan in bundles if plan])


def _warn(message: str) -> None:
    print(f"WARNING: {message}", file=sys.stderr)


def _say_if_reused(step: str) -> None:
    if step.endswith("reused)"):
        print(f"  {step}", file=sys.stderr)


def _mode(project: Path) -> Mode:
    profiles = os.environ.get("QUARTO_PROFILE", "").replace(",", " ").split()
    modes = [mode for mode in Mode if mode in profiles]
    if len(modes) > 1:
        raise ReportError(f"The profiles {listed(modes)} are each a mode. Render one at a time.")
    mode = modes[0] if modes else Mode.SHELL
    for name in profiles:
        if name != mode and not any(project.glob(f"_quarto-{name}.y*ml")):
            _warn(f"The profile '{name}' is not {listed(Mode, 'or')}, so the mode is {mode}.")
    _check_output_folder(project, mode)
    return mode


def _output_folder(project: Path) -> Path:
    return Path(os.environ.get("QUARTO_PROJECT_OUTPUT_DIR", project))


def _check_caches(project: Path, mode: Mode, documents: Sequence[Path]) -> None:
    """Quarto keeps the output of code cells whatever the profile, so it must be this mode's."""
    stamp = project / ".quarto" / "sapreport-mode"
    last = stamp.read_text(encoding="utf-8") if stamp.is_file() else None
    places = [Path("_freeze")]
    for document in documents:
        places += [document.parent / ".jupyter_cache", document.parent / f"{document.stem}_cache"]
    found = [place.as_posix() for place in dict.fromkeys(places) if (project / place).is_dir()]
    if found and last != mode and not {last, mode}.isdisjoint((Mode.BLIND, Mode.MASKED)):
        raise ReportError(
            f"{listed(found)} may hold the output of another mode's code cells, which Quarto would "
            f"put in this {mode} report. Delete that, and render again."
        )
    stamp.parent.mkdir(exist_ok=True)
    stamp.write_text(mode, encoding="utf-8")


def _check_output_folder(project: Path, mode: Mode) -> None:
    """Without its profile's file, a final report would land among the shells."""
    output = Path(os.path.relpath(_output_folder(project), project))
    if mode not in output.parts and any(other in output.parts for other in Mode):
        raise ReportError(
            f"_quarto-{mode}.yml: The {mode} report would be written to {output.as_posix()}, among "
            "another mode's. Give `project` an `output-dir` of its own in this file."
        )


def _documents() -> list[Path]:
    listing = os.environ.get("QUARTO_PROJECT_INPUT_FILES", "")
    if file := os.environ.get("QUARTO_USE_FILE_FOR_PROJECT_INPUT_FILES"):
        listing = Path(file).read_text(encoding="utf-8")
    return [Path(line) for line in listing.splitlines() if line]


def _plan_for(document: Path, project: Path) -> Path | None:
    """The plan in the document's folder, or in the nearest one above it within the project."""
    plans = (folder / PLAN for folder in document.parents)
    return next((plan for plan in plans if (project / plan).is_file()), None)


def _write(report: Report, bundle: Path) -> None:
    from sapreport.writers.figures import save

    bundle.mkdir(parents=True)
    sizes = {
        display.id: save(display, report.notice, bundle, look=report.look)
        for display in report.displays
        if not isinstance(display.body, Table)
    }
    write_bundle(report, bundle, FORMATS, bundle, sizes)


def _reports(paths: Sequence[Path | None], project: Path, mode: Mode) -> dict[Path | None, Report]:
    """Each plan's report. A trial with no data yet does not hold up the reports of others."""
    journal = load_style(name, project).journal if (name := os.environ.get(JOURNAL)) else None
    plans = {path: load_plan(project / path) for path in paths if path}
    waiting = [path for path, plan in plans.items() if mode.reads_data and not has_data(plan)]
    reports: dict[Path | None, Report] = dict.fromkeys(paths, Report("", mode, ()))
    for path, plan in plans.items():
        print(f"Preparing {path.as_posix()} ({mode})", file=sys.stderr)
        if path in waiting and len(waiting) < len(plans):
            reason = f"There is no {mode} report, as {plan.data.participants.file} is not there."
            report = Report(plan.trial.title, mode, (), passages={"instead": (Block(reason),)})
            prepared = Prepared(report, Results(()), (reason,))
        else:
            store = store_for(plan, mode, None, _output_folder(project))
            prepared = prepare(plan, mode, progress=_say_if_reused, journal=journal, store=store)
        for warning in prepared.warnings:
            _warn(f"{path.as_posix()}: {warning}")
        reports[path] = prepared.report
    return reports


def _warn_of_plans_without_reports(project: Path, plans: Sequence[Path]) -> None:
    """Quarto renders only documents that are in the project, so it would pass over these."""
    found = {project / PLAN}
    for plan in plans:
        found.update((project / plan.parent.parent).glob(f"*/{PLAN}"))
    for plan in sorted(found - {project / plan for plan in plans}):
        if plan.is_file() and not any(plan.parent.glob("*.qmd")):
            _warn(
                f"{plan.relative_to(project).as_posix()} has no report.qmd, so Quarto skips it. "
                f"Run `sapreport build` on it, or copy {DEFAULT_TEMPLATE} beside it."
            )
