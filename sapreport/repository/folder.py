"""A repository's folder: its settings, and each trial's mapping, resolutions and source files."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from sapreport.errors import SapreportError, suggest
from sapreport.fingerprints import file_hash, text_hash
from sapreport.repository.documents import checker, read_document, read_settings, stop_on_mistakes
from sapreport.repository.fields import Field, lay_out
from sapreport.repository.mapping import Mapping
from sapreport.repository.queries import Resolution, read_resolutions
from sapreport.repository.settings import Settings
from sapreport.repository.sources import source_files
from sapreport.repository.transform import Mapped, transform

SETTINGS, DATABASE = "repository.yml", "repository.sqlite"
MAPPINGS, RESOLUTIONS, CUTS, QUALITY, TEMPLATES = (
    "mappings",
    "resolutions",
    "cuts",
    "quality",
    "templates",
)
NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,79}")
"""What a trial or a cut may be called, as it names files."""


@dataclass(frozen=True)
class Folder:
    """A repository's folder, with its checked settings."""

    path: Path
    settings: Settings

    @classmethod
    def open(cls, path: Path) -> "Folder":
        """The repository at `path`, which is its folder or its settings file."""
        path = path.parent if path.name == SETTINGS else path
        if not (path / SETTINGS).is_file():
            raise SapreportError(
                f"{path} has no {SETTINGS}. Check the path, or start a repository with "
                "`sapreport repository init DIR`."
            )
        return cls(path, read_settings(path / SETTINGS))

    @property
    def database(self) -> Path:
        """The SQLite file."""
        return self.path / DATABASE

    @cached_property
    def definitions(self) -> str:
        """A hash of the settings that decide what is stored."""
        parts = {"arms", "windows", "classes", "instruments"}
        return text_hash(self.settings.model_dump_json(include=parts, exclude_defaults=True))

    def mapped_trials(self) -> list[str]:
        """The trials that have a mapping file."""
        files = (self.path / MAPPINGS).glob("*.yml")
        return sorted(file.stem for file in files if not file.name.startswith((".", "_")))

    def trial(self, name: str) -> "Trial":
        """A trial, with its checked mapping."""
        path = self.path / MAPPINGS / f"{name}.yml"
        if name not in (known := self.mapped_trials()):
            raise SapreportError(f"There is no mapping {path}. {suggest(name, known)}")
        if not NAME.fullmatch(name):
            raise SapreportError(f"{path}: name this file with letters, digits, '_' and '-'.")
        mapping, source = read_document(path, Mapping)
        check = checker(self.settings)
        if name in self.settings.approached:
            check.fail(f"{SETTINGS} lists '{name}' under `approached`. Remove it from there.")
        fields = lay_out(check, self.settings, mapping)
        stop_on_mistakes(check, source)
        return Trial(self, name, mapping, fields)

    def input_path(self, trial: str, role: str, file: str) -> Path:
        """Where a trial's mapping, resolutions or source file is."""
        if role == "source":
            return self.path / self.settings.sources / trial / file
        return self.path / file

    def input_hash(self, trial: str, role: str, file: str) -> str:
        """The hash of such a file, which is blank if it is not there."""
        path = self.input_path(trial, role, file)
        return file_hash(path) if path.is_file() else ""


@dataclass(frozen=True)
class Trial:
    """A trial that has a sound mapping."""

    folder: Folder
    name: str
    mapping: Mapping
    fields: dict[str, Field]

    @property
    def resolutions(self) -> Path:
        """The file of its resolutions."""
        return self.folder.path / RESOLUTIONS / f"{self.name}.yml"

    def inputs(self) -> list[tuple[str, str, str]]:
        """The role, name and hash of each file that decides its values."""
        files = [
            ("mapping", f"{MAPPINGS}/{self.name}.yml"),
            ("resolutions", f"{RESOLUTIONS}/{self.name}.yml"),
            *(("source", file) for file in source_files(self.mapping)),
        ]
        return [(*each, self.folder.input_hash(self.name, *each)) for each in files]

    def read(self, further: Iterable[Resolution] = ()) -> Mapped:
        """Its values and queries, from the source files as they now are."""
        answers = (*read_resolutions(self.resolutions), *further)
        sources = self.folder.input_path(self.name, "source", "")
        return transform(self.folder.settings, self.mapping, self.fields, sources, answers)
