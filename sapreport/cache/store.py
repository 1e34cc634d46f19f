"""The file in which one plan's results are kept for one mode: ``_cache/MODE/PLAN.json``.

It holds only what the last build used. Nothing that goes wrong with it can stop a build.
"""

import json
import os
import struct
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import mkstemp
from typing import Any

import numpy as np

from sapreport.fingerprints import text_hash
from sapreport.modes import Mode
from sapreport.plan.schema import Plan
from sapreport.results import Key, Result

FOLDER, FORMAT = "_cache", 1
_FLOATS: dict[str, type[float]] = {"float": float, "float64": np.float64}


@dataclass(frozen=True)
class Entry:
    """Some results, and the plan's wording that their notes may quote."""

    rows: list[Result]
    quoted: dict[str, str]


@dataclass(frozen=True)
class Store:
    """One cache file. It is not written to if `read_only`."""

    path: Path
    read_only: bool = False

    def read(self) -> dict[str, Entry]:
        """The entries by key, without any that are not as they were written."""
        try:
            content = json.loads(self.path.read_bytes())
            records = content["entries"].items() if content["format"] == FORMAT else ()
        except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
            return {}
        found = {}
        for key, record in records:
            with suppress(ValueError, KeyError, TypeError, struct.error):
                if record["check"] == _check(key, record["rows"], record["quoted"]):
                    found[key] = Entry(list(map(_result, record["rows"])), dict(record["quoted"]))
        return found

    def write(self, entries: dict[str, Entry]) -> None:
        """Replace the file, whole or not at all, with one that only its owner can read."""
        if self.read_only:
            return
        records = {}
        for key, entry in entries.items():
            with suppress(TypeError):
                rows, quoted = list(map(_row, entry.rows)), entry.quoted
                records[key] = {"check": _check(key, rows, quoted), "quoted": quoted, "rows": rows}
        with suppress(OSError):
            for draft in self.path.parent.glob(".draft-*"):  # of a build that was killed
                draft.unlink()
            if records:
                self._replace(json.dumps({"format": FORMAT, "entries": records}))
            else:
                self.path.unlink()

    def _replace(self, text: str) -> None:
        if not (top := self.path.parents[1]).exists():
            top.mkdir()
            (top / ".gitignore").write_text("*\n", encoding="utf-8")
        self.path.parent.mkdir(exist_ok=True)
        handle, draft = mkstemp(prefix=".draft-", dir=self.path.parent)
        try:
            with os.fdopen(handle, "w", encoding="utf-8") as file:
                file.write(text)
            Path(draft).replace(self.path)
        finally:
            Path(draft).unlink(missing_ok=True)


def cache_file(plan: Plan, mode: Mode) -> Path:
    """Where a plan's results are kept."""
    return plan.folder / FOLDER / mode / f"{plan.path.stem}.json"


def store_for(
    plan: Plan, mode: Mode, data: object, out: Path, read_only: bool = False
) -> Store | None:
    """The store of a build that writes to `out`, and reads `data` if not the plan's own files.

    There is none if it would put real results in a folder that has neither the outputs nor the
    data, as that may be open to people who are to stay blind.
    """

    def is_with_plan(path: Path) -> bool:
        return path.resolve().is_relative_to(plan.folder.resolve())

    source = plan.folder if data is None else data
    has_data = isinstance(source, str | os.PathLike) and all(
        is_with_plan(Path(source) / name) for name in plan.data_files
    )
    if mode.reads_data and not has_data and not is_with_plan(out):
        return None
    return Store(cache_file(plan, mode), read_only)


def _check(*content: object) -> str:
    return text_hash(json.dumps(content))


def _row(result: Result) -> list[Any]:
    """A float is kept as its bits, and an integer stays one. Any other value is a `TypeError`."""
    value, sort = result.value, type(result.value).__name__
    if sort not in ("int", *_FLOATS):
        raise TypeError(sort)
    stored = value if sort == "int" else struct.pack(">d", value).hex()
    return [*result.key, result.statistic, sort, stored, result.note]


def _result(row: list[Any]) -> Result:
    *key, statistic, sort, stored, note = row
    value = stored if sort == "int" else _FLOATS[sort](*struct.unpack(">d", bytes.fromhex(stored)))
    return Result(Key(*key), statistic, value, note)
