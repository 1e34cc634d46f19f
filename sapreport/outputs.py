"""Puts a build's files in place: all of them or none, and never at the cost of a user's file."""

import json
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from importlib.metadata import version
from itertools import count
from pathlib import Path
from platform import python_version
from tempfile import mkdtemp
from typing import Any

from sapreport._version import __version__
from sapreport.errors import SapreportError, listed
from sapreport.fingerprints import file_hash
from sapreport.modes import Mode
from sapreport.plan.schema import Plan

MANIFEST = "manifest.json"
FORMAT = 1
_LIBRARIES = ("numpy", "scipy", "statsmodels", "matplotlib", "python-docx", "great-tables", "typst")


def versions() -> dict[str, str]:
    """The versions of what the results and documents depend on."""
    own = {"sapreport": __version__, "python": python_version()}
    return own | {name: version(name) for name in _LIBRARIES}


def build_folder(plan: Plan, mode: Mode) -> Path:
    """Where a build goes unless it is told otherwise."""
    return plan.folder / "_output" / mode


def protect_final(out: Path, mode: Mode) -> None:
    """Refuse to put another mode's build where a final or masked report on real data is."""
    earlier = _read_manifest(out)
    held = None if earlier.get("simulated") else earlier.get("mode")
    if held in (Mode.MASKED, Mode.FINAL) and mode not in (held, Mode.FINAL):
        raise SapreportError(
            f"{out} holds a {held} build, which this {mode} build would replace. "
            f"Add --mode {held}, or choose another folder with --out."
        )


@contextmanager
def staging(out: Path) -> Iterator[Path]:
    """An empty folder to build in, on the same disk as `out`, which is removed afterwards."""
    out.mkdir(parents=True, exist_ok=True)
    folder = Path(mkdtemp(prefix=".building-", dir=out))
    try:
        (folder / "new").mkdir()
        yield folder / "new"
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def publish(
    staged: Path,
    out: Path,
    sources: dict[str, Any],
    warnings: list[str],
    templates: Mapping[str, str] = {},
) -> list[str]:
    """Move the staged files into `out` with a manifest, and return a word on any that had to go.

    An earlier build's files stay if they came from the same `sources`, and go otherwise. A file
    that is in the way, and that no build wrote as it now stands, is renamed. `templates` has
    the hash of the template behind each filled copy.
    """
    if sources.get("mode") == Mode.MASKED:
        from sapreport.blinding.key import keep_outside

        keep_outside(out)
    new = {
        path.relative_to(staged).as_posix(): file_hash(path)
        for path in sorted(staged.rglob("*"))
        if path.is_file()
    }
    earlier = _read_manifest(out)
    ours = _unchanged(out, earlier.get("outputs", {}))
    current = all(earlier.get(key) == sources.get(key) for key in (*sources, "journal"))
    outputs = ours | new if current else new
    known = earlier["templates"] if isinstance(earlier.get("templates"), dict) else {}
    filled = {name: known[name] for name in outputs if name in known and name not in new}
    made_from = sources | ({"templates": filled | dict(templates)} if filled or templates else {})
    manifest = {"format": FORMAT, **made_from, "warnings": warnings, "outputs": outputs}
    text = json.dumps(manifest, indent=2, ensure_ascii=False) + "\n"
    (staged / MANIFEST).write_text(text, encoding="utf-8")

    replaceable = {*ours, *_unchanged(out, new), *([MANIFEST] if earlier else [])}
    in_the_way = [name for name in (*new, MANIFEST) if (out / name).exists()]
    stale = [name for name in ours if name not in outputs]
    kept = {name: _free_name(out / name) for name in in_the_way if name not in replaceable}
    moves = [
        (out / name, kept.get(name, staged.parent / "old" / name)) for name in in_the_way + stale
    ]
    _move_all(moves + [(staged / name, out / name) for name in (*new, MANIFEST)])
    removed = [f"Removed from {out}, as out of date: {listed(stale)}."] if stale else []
    return removed + [
        f"{out / name} was not as a build had written it, so it is kept as {path.name}."
        for name, path in kept.items()
    ]


def _read_manifest(out: Path) -> dict[str, Any]:
    try:
        manifest = json.loads((out / MANIFEST).read_text(encoding="utf-8"))
        return (
            dict(manifest)
            if manifest["versions"]["sapreport"] and manifest["outputs"].keys()
            else {}
        )
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return {}


def _unchanged(out: Path, hashes: dict[str, str]) -> dict[str, str]:
    """Those of the files that are inside `out` and have these hashes."""
    return {
        name: digest
        for name, digest in hashes.items()
        if (path := out / name).is_file()
        and path.resolve().is_relative_to(out.resolve())
        and file_hash(path) == digest
    }


def _free_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}.kept-{number}") for number in count(1))
    return next(name for name in names if not name.exists())


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    """Make every move, or undo those made if one fails or is interrupted."""
    begun: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            begun.append((source, target))
            source.replace(target)
    except BaseException:
        for source, target in reversed(begun):
            if not source.exists():
                target.replace(source)
        raise
