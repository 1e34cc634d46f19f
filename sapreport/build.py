"""Runs a plan and writes its outputs. Heavy libraries are imported where they are needed."""

import os
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, get_args

import sapreport.cache  # noqa: F401 (it notes when the package was imported)
from sapreport.errors import SapreportError, SapreportWarning, suggest
from sapreport.fingerprints import file_hash
from sapreport.modes import Mode
from sapreport.parallel import workers
from sapreport.run import Run

if TYPE_CHECKING:
    from pandas import DataFrame

    from sapreport.cache.store import Store
    from sapreport.displays.journal import Journal
    from sapreport.journals import Style
    from sapreport.pipeline import Prepared
    from sapreport.plan.schema import Plan
    from sapreport.writers.word.filling import Package

Place = str | os.PathLike[str]
Data: TypeAlias = "Place | DataFrame | Mapping[str, DataFrame | Place]"
Engine = Literal["auto", "quarto", "builtin"]
TARGETS = ("results", "docx", "html", "pdf")
ON_REQUEST = ("xlsx", "submission")
REPORT_SOURCE = "report.qmd"


def analyse(
    plan: "Plan | Place",
    mode: str = "shell",
    *,
    data: "Data | None" = None,
    seed: int | None = None,
    journal: Place | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Run:
    """Run a plan, writing nothing but a first masked run's key. See `build` for the arguments."""
    style = _style(journal)
    house = style.journal if style else None
    loaded, chosen = _loaded(plan), _mode(mode)
    with workers(jobs, scheduler):
        prepared = _prepare(loaded, chosen, data, seed, lambda _: None, house)
    return _finished(prepared, list(prepared.warnings), None)


def build(
    plan: "Plan | Place",
    mode: str = "shell",
    *,
    data: "Data | None" = None,
    out: Place | None = None,
    to: str | Iterable[str] = TARGETS,
    seed: int | None = None,
    engine: Engine = "auto",
    templates: Place | Iterable[Place] = (),
    journal: Place | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: bool = True,
    progress: Callable[[str], None] = lambda _: None,
) -> Run:
    """Run a plan and write its report, tables, figures, results and manifest.

    Parameters
    ----------
    plan
        A loaded plan, a ``plan.yml`` or its folder.
    mode
        ``shell``, ``simulated``, ``blind``, ``masked`` or ``final``.
    data
        The folder of the data files, if they are not beside the plan. Or a pandas DataFrame in
        place of the participants' file. Or a mapping from the plan's names of tables, or of
        files, to DataFrames or paths; any that it leaves out are read from where the plan says.
    out
        Where to write. The default is ``_output/<mode>`` beside the plan.
    to
        Any of ``results``, ``docx``, ``html``, ``pdf``, ``xlsx`` and ``submission``. Results are
        always written.
    seed
        In place of the plan's seed.
    engine
        What renders the report: Quarto, the built-in pandoc and Typst, or Quarto if installed.
    templates
        Word files to fill, or ``manuscript`` or ``sign-off`` for those that ship. Each filled copy
        is written under its template's name.
    journal
        ``bmj``, ``lancet``, ``jama``, ``nejm`` or the path of a style file. With ``docx``, the
        submission set is written too.
    jobs
        The number of processes for bootstraps, imputations and permutations. By default, work that
        is long enough to gain by it uses every core. Results do not depend on this.
    scheduler
        In place of `jobs`, the address of a Dask scheduler. It is sent the participants' data.
    cache
        Whether to reuse the results that still stand from the last build, and keep this one's, in
        ``_cache`` beside the plan. If not, those kept for this mode are deleted.
    progress
        Called with a few words at the start of each step.

    Raises
    ------
    SapreportError
        For a mistake in the plan, the data, the report, a template or a style. Earlier output is
        left as it was.
    """
    from sapreport import outputs
    from sapreport.cache.store import Store, cache_file, store_for
    from sapreport.writers import documents

    targets = [word.strip() for word in (to.split(",") if isinstance(to, str) else to)]
    for target in targets:
        _check_choice(target, TARGETS + ON_REQUEST)
    _check_choice(engine, get_args(Engine))
    loaded, chosen, style = _loaded(plan), _mode(mode), _style(journal)
    house = style.journal if style else None
    folder = Path(out) if out is not None else outputs.build_folder(loaded, chosen)
    outputs.protect_final(folder, chosen)
    opened, template_hashes = _opened(templates, folder, loaded, house)
    if not cache:
        Store(cache_file(loaded, chosen)).write({})
    store = store_for(loaded, chosen, data, folder) if cache else None
    with workers(jobs, scheduler):
        prepared = _prepare(loaded, chosen, data, seed, progress, house, store)
    source = loaded.folder / REPORT_SOURCE
    formats = [target for target in TARGETS[1:] if target in targets]
    notes = list(prepared.warnings)
    with outputs.staging(folder) as staged:
        prepared.results.write(staged / "results.csv")
        with _collecting(notes):
            if formats or opened:
                figures = documents.write_displays(prepared.report, staged, formats, progress)
            if opened:
                from sapreport.writers.word.templates import write_filled

                progress("Filling the Word templates")
                write_filled(prepared.report, opened, staged, staged / "figures")
            if "xlsx" in targets:
                notes += documents.write_tables_workbook(prepared.report, staged)
            if "submission" in targets or (house and "docx" in targets):
                from sapreport.writers.submission import write_submission

                write_submission(loaded, prepared.report, house, staged / "submission", progress)
            if formats:
                progress("Rendering the report")
                notes += documents.write_report(
                    prepared.report, source, staged, formats, figures, engine
                )
        sources = _sources(loaded, chosen, seed, prepared) | {"versions": outputs.versions()}
        sources |= {"journal": style.entry} if style else {}
        notes += outputs.publish(staged, folder, sources, notes, template_hashes)
    return _finished(prepared, notes, folder)


def _check_choice(word: str, choices: Collection[str]) -> None:
    if word not in choices:
        raise SapreportError(f"'{word}' is not an option. {suggest(word, choices)}")


def _mode(mode: str) -> Mode:
    _check_choice(mode, list(Mode))
    return Mode(mode)


def _loaded(plan: "Plan | Place") -> "Plan":
    from sapreport.loading import load_plan

    return load_plan(plan) if isinstance(plan, str | os.PathLike) else plan


def _style(journal: Place | None) -> "Style | None":
    from sapreport.journals import load_style

    return None if journal is None else load_style(journal)


def _prepare(
    plan: "Plan",
    mode: Mode,
    data: "Data | None",
    seed: int | None,
    progress: Callable[[str], None],
    journal: "Journal | None",
    store: "Store | None" = None,
) -> "Prepared":
    from sapreport.pipeline import prepare

    if seed is not None and seed < 0:
        raise SapreportError(f"The seed is {seed}. Choose a whole number, 0 or more.")
    return prepare(plan, mode, data, seed, progress, journal, store)


def _opened(
    templates: Place | Iterable[Place], out: Path, plan: "Plan", journal: "Journal | None"
) -> tuple[dict[str, "Package"], dict[str, str]]:
    """The templates and their hashes, read first so that a bad file is reported at once."""
    places = [templates] if isinstance(templates, str | os.PathLike) else list(templates)
    if not places:
        return {}, {}
    from sapreport.displays.report import Look
    from sapreport.writers.word.templates import hashes, open_templates

    return open_templates(places, out, Look.of(plan, journal)), hashes(places)


def _finished(prepared: "Prepared", notes: list[str], out: Path | None) -> Run:
    run = Run(prepared, tuple(dict.fromkeys(notes)), out)
    for note in run.warnings:
        warnings.warn(note, SapreportWarning, stacklevel=3)
    return run


@contextmanager
def _collecting(notes: list[str]) -> Iterator[None]:
    """Add the writers' warnings to `notes`, and pass any library's warnings on."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", SapreportWarning)
        yield
    for each in caught:
        if not issubclass(each.category, SapreportWarning):
            warnings.warn_explicit(each.message, each.category, each.filename, each.lineno)
        elif str(each.message) not in notes:
            notes.append(str(each.message))


def _sources(plan: "Plan", mode: Mode, seed: int | None, prepared: "Prepared") -> dict[str, Any]:
    """What the manifest says that the outputs were made from."""
    from sapreport.locking.history import manifest_entry
    from sapreport.locking.store import lock_file

    written = [plan.path.name, lock_file(plan).name, *plan.plugins, REPORT_SOURCE]
    return {
        "mode": str(mode),
        "simulated": prepared.report.simulated,
        "plan": {
            name: file_hash(plan.folder / name) for name in written if (plan.folder / name).exists()
        },
        **manifest_entry(plan),
        "inputs": prepared.inputs,
        "seed": plan.seed if seed is None else seed,
    }
