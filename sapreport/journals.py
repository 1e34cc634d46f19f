"""Reads a journal's style file, and any that it extends."""

import os
from dataclasses import dataclass
from pathlib import Path

from pydantic import ValidationError

from sapreport.displays.journal import Journal, Rule
from sapreport.errors import InputError, PlanError, Problem, SapreportError, suggest
from sapreport.fingerprints import file_hash
from sapreport.plan.source import Place, Source, read_yaml
from sapreport.resources import TEMPLATES

FOLDER = TEMPLATES / "journals"


class StyleError(InputError):
    """A journal style cannot be used as it is written."""

    subject = "the journal style"


@dataclass(frozen=True)
class Style:
    """A style, with the files that it was read from: its own, then those that it extends."""

    journal: Journal
    files: tuple[Path, ...]

    @property
    def entry(self) -> dict[str, object]:
        """What the manifest says of it."""
        hashes = [{"file": path.name, "hash": file_hash(path)} for path in self.files]
        return {"name": self.journal.name, "files": hashes}


def shipped() -> list[str]:
    """The names of the styles that ship."""
    return sorted(path.stem for path in FOLDER.glob("*.yml"))


def load_style(name: str | os.PathLike[str], folder: Path = Path()) -> Style:
    """A style that ships, or the file at a path, which may be relative to `folder`."""
    if (path := _find(name, folder)) is None:
        raise SapreportError(_unknown(name))
    return _read(path, ())


def _find(name: str | os.PathLike[str], folder: Path) -> Path | None:
    if isinstance(name, str) and name.lower() in shipped():
        return FOLDER / f"{name.lower()}.yml"
    return folder / name if (folder / name).is_file() else None


def _unknown(name: str | os.PathLike[str]) -> str:
    return (
        f"'{name}' is neither a journal style nor a file. {suggest(str(name), shipped())} "
        "For a style of your own, give the path of its file."
    )


def _read(path: Path, extending: tuple[Path, ...]) -> Style:
    source, own = _validated(path)
    style = Style(own, (path,))
    if own.extends:
        parent, within = _find(own.extends, path.parent), (*extending, path.resolve())
        if parent is None or parent.resolve() in within:
            circle = f"'{own.extends}' leads back to this file. Extend another style."
            message = circle if parent else _unknown(own.extends)
            raise StyleError([source.problem(("extends",), message)])
        base = _read(parent, within)
        style = Style(_merged(base.journal, own), (path, *base.files))
    if clashes := _clashes(style.journal):
        # A clash is laid at whichever of its rules this file sets.
        raise StyleError(
            source.problem(next((at for at in places if at in source.lines), places[0]), message)
            for places, message in clashes
        )
    return style


def _validated(path: Path) -> tuple[Source, Journal]:
    try:
        source = read_yaml(path)
    except PlanError as error:
        raise StyleError(error.problems) from None
    problems: list[Problem] = list(source.problems)
    try:
        journal = Journal.model_validate(source.content)
    except ValidationError as error:
        problems += [source.problem(each["loc"], each["msg"]) for each in error.errors()]
    if problems:
        raise StyleError(sorted(problems, key=lambda each: int(each.where.rpartition(":")[2])))
    return source, journal.model_copy(update={"name": journal.name or path.stem})


def _merged(base: Journal, own: Journal) -> Journal:
    """The base with each setting that `own` gives. A changed rule loses the base's source."""
    parts = dict(base)
    for key, part in own:
        if not isinstance(part, Rule):
            parts[key] = part
        elif key in own.model_fields_set:
            given = (*part.model_fields_set, *Rule.model_fields)
            parts[key] = parts[key].model_copy(update={name: getattr(part, name) for name in given})
    return Journal.model_construct(**parts)


def _clashes(journal: Journal) -> list[tuple[tuple[Place, ...], str]]:
    """The rules that cannot be used together, each with how to settle it."""
    found: list[tuple[tuple[Place, ...], str]] = []
    intervals, names = journal.intervals, journal.supplement
    if journal.decimal.mark == ",":
        advice = "a comma cannot be both the decimal mark and the {}. Change one."
        if journal.thousands.separator == ",":
            found.append(((("thousands",), ("decimal",)), advice.format("thousands separator")))
        if "," in f"{intervals.separator}{intervals.negative}":
            found.append(((("intervals",), ("decimal",)), advice.format("interval separator")))
    if (
        len({name.casefold() for name in (names.table, names.figure, "Table {n}", "Figure {n}")})
        < 4
    ):
        advice = 'two displays would have one name. Use names such as "Table S{n}".'
        found.append(((("supplement",),), advice))
    return found
