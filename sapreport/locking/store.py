"""Reads and writes ``plan.lock``: every version of the plan that was locked, earliest first."""

import json
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from sapreport._version import __version__
from sapreport.errors import InputError, Problem, SapreportError, suggest
from sapreport.fingerprints import text_hash
from sapreport.locking.tree import DEFAULTS, MEANS, Snapshot
from sapreport.plan.schema import Plan
from sapreport.textfiles import read_text

FORMAT = 1
_WIDTH = 120
_ABOUT = "Written by `sapreport lock`. Keep it with the plan, and do not edit it."
_RESTORE = "Restore the file from version control or a backup."


class LockError(InputError):
    """A lock cannot be used."""

    subject = "the lock"


@dataclass(frozen=True)
class Lock:
    """One locked version, exactly as it is stored."""

    record: dict[str, Any]

    @property
    def version(self) -> str:
        """The plan's version label."""
        return str(self.record["version"])

    @property
    def date(self) -> date:
        """The day on which it was locked."""
        return date.fromisoformat(self.record["date"])

    @property
    def fingerprint(self) -> str:
        """The start of its hash, for print."""
        return str(self.record["hash"][:12])

    @property
    def snapshot(self) -> Snapshot:
        """The plan as it then was."""
        return Snapshot(self.record["plan"], self.record["plugins"])

    def gave(self, covered: str, reason: str) -> bool:
        """Whether the plan then gave this reason."""
        return [covered, reason] in self.record["reasons"]


def lock_file(plan: Plan) -> Path:
    """Where a plan's locks are kept."""
    return plan.path.with_suffix(".lock")


def read_locks(plan: Plan) -> list[Lock]:
    """A plan's locks, earliest first, each checked against its hash."""
    file = lock_file(plan)
    if not file.exists():
        return []
    try:
        return _checked(json.loads(read_text(file, LockError)), str(file))
    except json.JSONDecodeError as error:
        where, cause = f"{file}:{error.lineno}", "it has been edited, merged or cut short"
    except (KeyError, TypeError, AttributeError, RecursionError):
        where, cause = str(file), "it is not as `sapreport lock` wrote it"
    raise LockError([Problem(where, f"this cannot be read, as {cause}. {_RESTORE}")])


def _checked(content: Any, where: str) -> list[Lock]:
    if content["format"] > FORMAT:
        message = f"this sapreport reads locks of format {FORMAT}, not {content['format']}."
        raise LockError([Problem(where, f"{message} Upgrade sapreport.")])
    locks, earlier = [Lock(record) for record in content["locks"]], ""
    if not locks:
        raise LockError([Problem(where, f"its locks have been removed. {_RESTORE}")])
    for lock in locks:
        if lock.record["hash"] != _hash(lock.record):
            message = f"version {lock.version} no longer matches its hash, so it has been edited."
            raise LockError([Problem(where, f"{message} {_RESTORE}")])
        if lock.record["follows"] != earlier:
            message = f"the lock before version {lock.version} has been removed or replaced."
            raise LockError([Problem(where, f"{message} {_RESTORE}")])
        earlier = lock.record["hash"]
    return locks


def _hash(record: dict[str, Any]) -> str:
    """The SHA-256 of what is stored, so neither line endings nor a later release can alter it."""
    content = {key: value for key, value in record.items() if key != "hash"}
    return text_hash(json.dumps(content, separators=(",", ":")))


def find_lock(locks: Sequence[Lock], version: str) -> Lock:
    """The lock with a version label."""
    found = {lock.version: lock for lock in locks}
    if version not in found:
        raise SapreportError(f"No lock has the version '{version}'. {suggest(version, found)}")
    return found[version]


def add_lock(plan: Plan, content: Snapshot, locks: Sequence[Lock], version: str | None) -> Lock:
    """Write the plan's lock file, with `content` as a new version after the earlier `locks`."""
    taken = [lock.version for lock in locks]
    version = _next_version(taken) if version is None else " ".join(version.split())
    if not version:
        raise SapreportError("The version is blank. Give a label such as 1.0.")
    if version in taken:
        raise SapreportError(f"Version {version} is already locked. Choose another --version.")
    about = {"version": version, "date": date.today().isoformat(), "sapreport": __version__}
    rest = {
        "follows": locks[-1].record["hash"] if locks else "",
        "reasons": [[covered, each.reason] for each in plan.changes for covered in each.covers],
        "plan": content.plan,
        "plugins": content.plugins,
    }
    lock = Lock(about | {"hash": _hash(about | rest)} | rest)
    records = [each.record for each in (*locks, lock)]
    _replace(lock_file(plan), _readable({"format": FORMAT, "about": _ABOUT, "locks": records}))
    return lock


def _next_version(taken: Sequence[str]) -> str:
    version = taken[-1] if taken else "1"
    while version in taken:
        ending = re.search(r"\d+$", version)
        version = f"{version[: ending.start()]}{int(ending[0]) + 1}" if ending else f"{version} 2"
    return version


def _readable(value: Any, indent: str = "", key: str = "") -> str:
    """JSON in which whatever fits on a line is on one, and so are each part's defaults."""
    line = json.dumps(value, ensure_ascii=False)
    is_aside = key in (DEFAULTS, MEANS) and DEFAULTS not in line
    if is_aside or not value or len(indent + key + line) < _WIDTH or line[0] not in "[{":
        return line
    inner = indent + "  "
    if isinstance(value, list):
        parts, ends = [_readable(each, inner) for each in value], "[]"
    else:
        pairs = ((_readable(name), _readable(each, inner, name)) for name, each in value.items())
        parts, ends = [": ".join(pair) for pair in pairs], "{}"
    return f"{ends[0]}\n{inner}" + f",\n{inner}".join(parts) + f"\n{indent}{ends[1]}"


def _replace(file: Path, text: str) -> None:
    """Write the whole file or leave it as it was."""
    draft = file.with_name(f".{file.name}.{os.getpid()}")
    try:
        with draft.open("w", encoding="utf-8", errors="backslashreplace", newline="") as stream:
            stream.write(text + "\n")
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)
