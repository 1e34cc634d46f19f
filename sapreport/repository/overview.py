"""Says where each trial and each cut stands, and starts a repository's folder."""

import shutil
from pathlib import Path

from sapreport.errors import SapreportError, listed, suggest
from sapreport.repository import freezing, log, store
from sapreport.repository.folder import MAPPINGS, RESOLUTIONS, SETTINGS, Folder
from sapreport.repository.stages import obstacle
from sapreport.resources import EXAMPLES, TEMPLATES

Line = tuple[str, ...]

_FILES = (SETTINGS, f"{MAPPINGS}/*.yml", f"{RESOLUTIONS}/*.yml", "*.py")


def trial_lines(folder: Folder) -> list[Line]:
    """Each trial's name, state, participants, open queries and whatever it waits for."""
    lines: dict[str, Line] = {name: (name, "mapped", "", "", "") for name in folder.mapped_trials()}
    if store.exists(folder.database):
        with store.transaction(folder.database, writing=False) as db:
            for name, record in store.trials(db).items():
                state = next(each for each in ("live", "verified", "loaded") if record[each])
                size = store.size(db, name)
                waiting = sum(each["state"] == log.OPEN for each in log.entries(db, name))
                reason = obstacle(db, folder, name)
                lines[name] = (name, state, str(size), str(waiting), reason)
    for name, each in folder.settings.approached.items():
        size_given = "" if each.participants is None else str(each.participants)
        lines.setdefault(name, (name, "approached", size_given, "", each.reason))
    return list(lines.values())


def cut_lines(folder: Folder) -> list[Line]:
    """Each cut's name, date and hash, and whether its file is as it was frozen."""
    if not store.exists(folder.database):
        return []
    with store.transaction(folder.database, writing=False) as db:
        cuts = db.execute("SELECT name, frozen, sha256 FROM _cut ORDER BY rowid").fetchall()
    return [(n, when[:10], digest[:16], _state(folder, n, digest)) for n, when, digest in cuts]


def _state(folder: Folder, name: str, digest: str) -> str:
    try:
        return "intact" if freezing.read(folder, name).hash == digest else "REPLACED"
    except SapreportError:
        return "CHANGED" if freezing.cut_path(folder, name).exists() else "MISSING"


def start(folder: Path, example: str | None) -> list[str]:
    """Write the starting files, and return their names. Overwrite nothing."""
    source = TEMPLATES / "repository"
    if example is not None:
        known = sorted(each.parent.name for each in EXAMPLES.glob(f"*/{SETTINGS}"))
        if example not in known:
            raise SapreportError(f"There is no example '{example}'. {suggest(example, known)}")
        source = EXAMPLES / example
    names = [p.relative_to(source).as_posix() for each in _FILES for p in sorted(source.glob(each))]
    there = [name for name in names if (folder / name).exists()]
    if taken := [n for n in there if (folder / n).read_bytes() != (source / n).read_bytes()]:
        raise SapreportError(
            f"{folder} already has {listed(taken)}. Nothing was written. Choose another folder."
        )
    for name in (name for name in names if name not in there):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source / name, folder / name)
    return names
