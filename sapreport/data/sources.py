"""Where each of a plan's files is to be found, and which tables share one."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from sapreport.data.opening import Source
from sapreport.errors import SapreportError, suggest
from sapreport.fingerprints import file_hash
from sapreport.plan.schema import Plan
from sapreport.plan.tables import ROW, DataTable, File

if TYPE_CHECKING:
    from pandas import DataFrame

Place = str | os.PathLike[str]
Given: TypeAlias = "Place | DataFrame | Mapping[str, DataFrame | Place] | None"
"""A folder of data files, the participants' table, or tables and paths by the plan's names."""

MARKER = "simulated.json"


def relocated(file: str) -> Path:
    """A file's place inside a data folder: its name alone, if its path would lead outside."""
    path = Path(file)
    return Path(path.name) if path.anchor or ".." in path.parts else path


def marked(folder: Path) -> dict[str, str]:
    """The hash of each file that a simulation wrote in a folder."""
    try:
        return dict(json.loads((folder / MARKER).read_text(encoding="utf-8"))["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}


@dataclass(frozen=True)
class Locator:
    """Finds files: among those `given`, else inside `folder` and nowhere else, else by the plan."""

    plan: Plan
    folder: Path | None
    given: "dict[tuple[str, str | None], Path | DataFrame]"
    _hashes: dict[Path, str] = field(default_factory=dict, init=False)

    def hash_of(self, path: Path) -> str:
        """A file's hash, worked out once however many tables it holds."""
        if path not in self._hashes:
            self._hashes[path] = file_hash(path)
        return self._hashes[path]

    def path(self, file: str) -> Path:
        """Where a file that the plan names should be."""
        if isinstance(given := self.given.get((file, None)), Path):
            return given
        return self.folder / relocated(file) if self.folder else self.plan.folder / file

    def source(self, file: File) -> Source:
        """How to open a table. Tables that share a file share what the plan says of REDCap."""
        own = self.given.get(file.place)
        data = self.given.get((file.file, None), self.path(file.file)) if own is None else own
        is_path = isinstance(data, Path)
        if own is None and not is_path:
            raise SapreportError(
                f"{file.file} has sheets, so give each DataFrame under its table's name."
            )
        sharing = [file, *self.plan.sharing(file)]
        forms = [each.form for each in sharing if isinstance(each, DataTable)]
        is_export = any(each.redcap for each in sharing) or any(forms)
        dictionary = next((each.dictionary for each in sharing if each.dictionary), None)
        return Source(
            str(data) if is_path else f"the DataFrame for {file.file}",
            data,
            file.sheet,
            self._dictionary(dictionary, data),
            is_export or (None if len(sharing) > 1 else False),
            forms[0] if isinstance(file, DataTable) else None,
            file is self.plan.data.participants and self.plan.data.participants.id == ROW,
        )

    def _dictionary(self, file: str | None, data: "Path | DataFrame") -> Path | None:
        """A simulation writes the plan's own codes, so its files need no dictionary."""
        if file is None:
            return None
        if isinstance(data, Path) and data.is_file():
            hashes = marked(self.folder or self.plan.folder).values()
            if hashes and self.hash_of(data) in hashes:
                return None
        return self.path(file)


def locate(plan: Plan, given: Given) -> Locator:
    """The locator for what a caller gave as `data`."""
    if given is None or isinstance(given, str | os.PathLike):
        if given is not None and Path(given).is_file():
            raise SapreportError(f"{given} is a file, but --data takes the folder that holds it.")
        return Locator(plan, None if given is None else Path(given), {})
    from pandas import DataFrame

    places = _places(plan)
    found: dict[tuple[str, str | None], Path | DataFrame] = {}
    for name, data in given.items() if isinstance(given, Mapping) else [("participants", given)]:
        if name not in places:
            raise SapreportError(
                f"The plan has no table or file '{name}'. {suggest(str(name), places)}"
            )
        if not isinstance(data, str | os.PathLike | DataFrame):
            kind = type(data).__name__
            raise SapreportError(f"The data for '{name}' are a {kind}. Give a pandas DataFrame.")
        if places[name] in found and found[places[name]] is not data:
            raise SapreportError(
                f"'{name}' shares its file with another table given. Give it once."
            )
        found[places[name]] = data if isinstance(data, DataFrame) else Path(data)
    return Locator(plan, None, found)


def _places(plan: Plan) -> dict[str, tuple[str, str | None]]:
    """The file and sheet that each name of a file or table stands for."""
    named: dict[str, File] = {**plan.substudies, **plan.data.tables}
    if plan.data.screening:
        named["screening"] = plan.data.screening
    files = [*plan.data_files, *(each.file for each in plan.utilities.values())]
    files += [each.dictionary for each in named.values() if each.dictionary]
    places: dict[str, tuple[str, str | None]] = {file: (file, None) for file in files}
    return places | {name: each.place for name, each in named.items()}
