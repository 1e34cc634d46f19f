"""A frozen cut of a repository: an SQLite file of flat sheets that holds its own hash.

The hash is the SHA-256 of the file's bytes with the hash's own 64 digits as zeros.
"""

import hashlib
import re
import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field

from sapreport.data.cells import Column, Grid, as_cell, check_size, fold, refusal
from sapreport.errors import suggest

SIGNATURE = b"SQLite format 3\0"
CUT, REPOSITORY = b"SAPc", b"SAPr"
"""The application ids in the headers of the two kinds of file."""
FORMAT = 1
PARTICIPANTS = "participants"

_MARK = "sha256-of-this-cut:"
_HASH = re.compile(_MARK.encode() + rb"([0-9a-f]{64})")
_ZEROS = "0" * 64
_SCHEMA = """
CREATE TABLE _about (key TEXT PRIMARY KEY, value TEXT) WITHOUT ROWID;
CREATE TABLE _column (sheet TEXT, name TEXT, label TEXT);
CREATE TABLE _level (sheet TEXT, name TEXT, code TEXT, label TEXT);
"""

Stored = str | float | None


@dataclass(frozen=True)
class Sheet:
    """Columns of text and numbers, with labels for some of them and for their codes."""

    columns: Mapping[str, Sequence[Stored]]
    labels: Mapping[str, str] = field(default_factory=dict)
    levels: Mapping[str, Mapping[str, str]] = field(default_factory=dict)


def quoted(name: str) -> str:
    """A table's or column's name as SQL."""
    return '"' + name.replace('"', '""') + '"'


def identity(content: bytes) -> tuple[bytes, int]:
    """The application id and format version in an SQLite file's header."""
    if not content.startswith(SIGNATURE):
        return b"", 0
    return content[68:72], int.from_bytes(content[60:64])


def cut_bytes(sheets: Mapping[str, Sheet], about: Mapping[str, str]) -> bytes:
    """The file for some sheets. `about` says what it is."""
    with closing(sqlite3.connect(":memory:")) as db:
        db.executescript(
            f"PRAGMA application_id = {int.from_bytes(CUT)}; PRAGMA user_version = {FORMAT};"
            f"PRAGMA secure_delete = ON; {_SCHEMA}"
        )
        _insert(db, "_about", 2, [("hash", _MARK + _ZEROS), *about.items()])
        for name, sheet in sheets.items():
            db.execute(f"CREATE TABLE {quoted(name)} ({', '.join(map(quoted, sheet.columns))})")
            _insert(db, name, len(sheet.columns), zip(*sheet.columns.values(), strict=True))
            _insert(db, "_column", 3, ((name, c, sheet.labels.get(c, "")) for c in sheet.columns))
            for column, levels in sheet.levels.items():
                _insert(db, "_level", 4, ((name, column, *level) for level in levels.items()))
        db.commit()
        content = db.serialize()
    digest = hashlib.sha256(content).hexdigest()
    return content.replace((_MARK + _ZEROS).encode(), (_MARK + digest).encode(), 1)


def _insert(
    db: sqlite3.Connection, table: str, width: int, rows: Iterable[Sequence[Stored]]
) -> None:
    db.executemany(f"INSERT INTO {quoted(table)} VALUES ({', '.join('?' * width)})", rows)


@dataclass(frozen=True)
class Cut:
    """A cut whose hash has been checked."""

    content: bytes
    hash: str

    @contextmanager
    def _opened(self) -> Iterator[sqlite3.Connection]:
        with closing(sqlite3.connect(":memory:")) as db:
            db.deserialize(self.content)
            yield db

    def about(self) -> dict[str, str]:
        """Its name, date and the like."""
        with self._opened() as db:
            return dict(db.execute("SELECT key, value FROM _about WHERE key != 'hash'"))

    def headers(self) -> dict[str, list[str]]:
        """The names of each sheet's columns."""
        found: dict[str, list[str]] = {}
        with self._opened() as db:
            for sheet, name in db.execute("SELECT sheet, name FROM _column ORDER BY rowid"):
                found.setdefault(sheet, []).append(name)
        return found

    def sheet(self, name: str, wanted: Sequence[str]) -> Sheet:
        """Some columns of a sheet."""
        levels: dict[str, dict[str, str]] = {}
        with self._opened() as db:
            query = f"SELECT {', '.join(map(quoted, wanted)) or 1} FROM {quoted(name)}"
            rows = db.execute(f"{query} ORDER BY _rowid_").fetchall()
            labels = dict(db.execute("SELECT name, label FROM _column WHERE sheet = ?", [name]))
            query = "SELECT name, code, label FROM _level WHERE sheet = ? ORDER BY rowid"
            for column, code, label in db.execute(query, [name]):
                levels.setdefault(column, {})[code] = label
        columns = {column: [row[at] for row in rows] for at, column in enumerate(wanted)}
        return Sheet(columns, labels, levels)


def open_cut(name: str, content: bytes) -> Cut:
    """The cut in a file, if it is one of a known format and is as it was frozen."""
    application, version = identity(content)
    if application == REPOSITORY:
        message = "this is a repository, which can change. Freeze it, and name the cut instead."
        raise refusal(name, message)
    if application != CUT:
        raise refusal(name, "this is not a cut of a repository. Export the table as CSV.")
    if version > FORMAT:
        message = f"this cut has format {version}, but this sapreport reads {FORMAT}."
        raise refusal(name, f"{message} Upgrade sapreport.")
    if found := _HASH.search(content):
        blanked = content[: found.start(1)] + _ZEROS.encode() + content[found.end(1) :]
        if (digest := hashlib.sha256(blanked).hexdigest()) == found[1].decode():
            return Cut(content, digest)
    message = "this cut does not match its hash, so it has been changed or damaged since it was"
    raise refusal(name, f"{message} frozen. Restore it from a copy, or freeze another.")


def read_cut(name: str, content: bytes, sheet: str | None) -> Grid:
    """A sheet of a cut, by default that of the participants. Rows count from 1."""
    cut = open_cut(name, content)
    headers = cut.headers()
    title = next((each for each in headers if fold(each) == fold(sheet or PARTICIPANTS)), None)
    if title is None:
        asked = sheet or PARTICIPANTS
        raise refusal(name, f"there is no sheet '{asked}'. {suggest(asked, headers)}")
    header = headers[title]
    size = len(cut.sheet(title, header[:1]).columns[header[0]])

    def load(positions: Sequence[int]) -> list[Column]:
        check_size(name, size, len(positions))
        names = [header[at] for at in positions]
        found = cut.sheet(title, names)
        return [
            Column(
                ["" if value is None else as_cell(value) for value in found.columns[each]],
                found.labels[each],
                dict[str | float, str](found.levels.get(each, {}).items()),
            )
            for each in names
        ]

    return Grid(header, list(range(1, size + 1)), load, sheet=title)
