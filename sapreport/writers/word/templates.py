"""A build's Word templates: finding them, and the names by which they place parts of a report."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from sapreport.displays.report import Look, Report
from sapreport.displays.table import Table
from sapreport.errors import Problem, SapreportError, listed
from sapreport.fingerprints import file_hash
from sapreport.writers.word.filling import Content, Package, Remaining, TemplateError, fill
from sapreport.writers.word.starters import STARTERS, starter

_OURS = ("report.docx", "tables.docx")
_OUR_FOLDERS = ("", "tables", "submission", "submission/tables")


def open_templates(
    templates: Iterable[str | os.PathLike[str]], out: Path, look: Look
) -> dict[str, Package]:
    """Files, or the names of those that ship, by the name that each filled copy gets in `out`."""
    opened: dict[str, Package] = {}
    for template in dict.fromkeys(templates):
        path = Path(template)
        name = _name_of_copy(path)
        if template in STARTERS:
            package = Package(starter(path.name, look), name)
        else:
            package = Package(_read(path), str(path))
            _protect(path, out, name)
        if name.casefold() in map(str.casefold, (*_OURS, *opened)):
            raise SapreportError(f"{path}: The build writes another {name}. Rename this template.")
        opened[name] = package
    return opened


def hashes(templates: Iterable[str | os.PathLike[str]]) -> dict[str, str]:
    """The hash of each template that is a user's file, by the name of its filled copy."""
    paths = (Path(template) for template in templates if template not in STARTERS)
    return {_name_of_copy(path): file_hash(path) for path in paths}


def _name_of_copy(path: Path) -> str:
    return path.name if path.suffix.lower() == ".docx" else f"{path.stem}.docx"


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        names = listed((f"'{name}'" for name in STARTERS), "or")
        raise SapreportError(
            f"{path}: Cannot read the template ({error.strerror}). Give the path of a .docx file, "
            f"or {names}."
        ) from None


def _protect(path: Path, out: Path, name: str) -> None:
    written = (out / name, *(out / folder / path.name for folder in _OUR_FOLDERS))
    if any(each.exists() and each.samefile(path) for each in written):
        raise SapreportError(
            f"{path}: The template is in the output folder, where the build would replace it. "
            "Move it, or choose another folder with --out."
        )


def contents(report: Report) -> dict[str, Content]:
    """What a template may name. Ours also have the prefix ``sap-``, in case the plan takes one."""
    tables = tuple(each for each in report.displays if isinstance(each.body, Table))
    figures = tuple(each for each in report.displays if not isinstance(each.body, Table))
    ours: dict[str, Content] = {
        "title": report.title,
        "subtitle": report.subtitle,
        "mode": str(report.mode),
        "notice": report.notice,
        "displays": Remaining(report.displays),
        "tables": Remaining(tables),
        "figures": Remaining(figures),
        **report.passages,
    }
    plans: dict[str, Content] = {**report.values, **{each.id: each for each in report.displays}}
    return ours | plans | {f"sap-{name}": content for name, content in ours.items()}


def write_filled(
    report: Report, templates: Mapping[str, Package], out: Path, figures: Path
) -> None:
    """Write each template's filled copy in `out`, and report the problems of them all together."""
    problems: list[Problem] = []
    for name, package in templates.items():
        try:
            filled = fill(package, contents(report), report.notice, figures, report.look)
            (out / name).write_bytes(filled)
        except TemplateError as error:
            problems += error.problems
    if problems:
        raise TemplateError(problems)
