"""The key of a masked run: which arm each letter stands for."""

import json
import os
import secrets
from collections.abc import Iterator
from itertools import count, islice, product
from pathlib import Path
from string import ascii_uppercase
from tempfile import mkstemp

from sapreport.errors import SapreportError
from sapreport.plan.schema import Plan
from sapreport.plan.sections import Arms

FOLDER, FORMAT = "_masking", 1
TRIAL = ""
"""In place of a substudy's name, for the trial's own arms."""

Key = dict[str, dict[str, str]]
"""For the trial and each substudy, each arm's letter by its code, in the letters' order."""

_NOTICE = "This unmasks the masked reports. Keep it from anyone who is to stay blind."


def allocations(plan: Plan) -> dict[str, Arms]:
    """The trial's arms, then each substudy's."""
    return {TRIAL: plan.arms} | {name: study.arms for name, study in plan.substudies.items()}


def label(letter: str) -> str:
    """What reports call a masked arm."""
    return f"Arm {letter}"


def letters(plan: Plan) -> dict[str, list[str]]:
    """Each allocation's letters. None is used twice, or could be taken for a real arm's name."""
    every = allocations(plan)
    words = (w for arms in every.values() for pair in arms.nodes.items() for w in pair)
    taken = {part for word in words for part in word.split()}

    def free() -> Iterator[str]:
        for length in count(1):
            spelt = map("".join, product(ascii_uppercase, repeat=length))
            yield from (letter for letter in spelt if letter not in taken)

    series = free()
    return {name: list(islice(series, len(arms.levels))) for name, arms in every.items()}


def key_file(plan: Plan, simulated: bool) -> Path:
    """Simulated data have a key of their own, as the plan's simulated effects give it away."""
    return plan.folder / FOLDER / f"{plan.path.stem}{'.simulated' * simulated}.key"


def keep_outside(out: Path) -> None:
    """Refuse an output folder that has any plan's key in it, or is inside a key's folder."""
    out = out.resolve()
    around = (each for each in (out, *out.parents) if each.name == FOLDER)
    if folder := next(around, None) or next(out.rglob(FOLDER), None):
        raise SapreportError(
            f"The key of a masked build is kept in {folder}, so it would be among the outputs in "
            f"{out}. Choose another output folder."
        )


def key_for(plan: Plan, simulated: bool) -> Key:
    """The plan's key, which is drawn when it is first needed and never changed."""
    path = key_file(plan, simulated)
    if not path.exists():
        _write(path, _drawn(plan), replacing=False)
    stored, fresh = _read(path), _drawn(plan)
    for name in stored.keys() & fresh.keys():
        own, wanted = stored[name], fresh[name]
        if own.keys() != wanted.keys() or list(own.values()) != list(wanted.values()):
            raise SapreportError(
                f"{path}: this key is for other arms than the plan's. Restore the plan's arms, or "
                "move the key away to draw a new one, whose letters may mean other arms."
            )
    if fresh.keys() - stored.keys():
        _write(path, fresh | stored, replacing=True)
    return {name: stored.get(name, own) for name, own in fresh.items()}


def _drawn(plan: Plan) -> Key:
    """From the operating system's randomness, which no seed, plan or data can reproduce."""
    random, own = secrets.SystemRandom(), letters(plan)
    return {
        name: dict(zip(random.sample(list(arms.levels), len(own[name])), own[name], strict=True))
        for name, arms in allocations(plan).items()
    }


def _read(path: Path) -> Key:
    try:
        record = json.loads(path.read_text(encoding="utf-8"))
        if record["format"] > FORMAT:
            raise SapreportError(f"{path}: this key is in a later format. Upgrade sapreport.")
        stored = {TRIAL: record["arms"], **record.get("substudies", {})}
        return {
            name: {own[letter]: letter for letter in sorted(own, key=lambda it: (len(it), it))}
            for name, own in stored.items()
        }
    except (ValueError, KeyError, TypeError, AttributeError):
        raise SapreportError(
            f"{path}: this key is damaged. Restore it, or move it away to draw a new one, whose "
            "letters may mean other arms."
        ) from None


def _write(path: Path, key: Key, replacing: bool) -> None:
    """Whole or not at all, readable by its owner alone, and never over another build's new key."""
    arms = {name: {letter: code for code, letter in own.items()} for name, own in key.items()}
    record = {"format": FORMAT, "notice": _NOTICE, "arms": arms.pop(TRIAL), "substudies": arms}
    path.parent.mkdir(exist_ok=True)
    (path.parent / ".gitignore").write_text("*\n", encoding="utf-8")
    handle, draft = mkstemp(dir=path.parent)
    with os.fdopen(handle, "w", encoding="utf-8") as file:
        file.write(json.dumps(record, indent=2, ensure_ascii=False) + "\n")
    try:
        if replacing:
            Path(draft).replace(path)
        else:
            os.link(draft, path)
    except OSError:  # another build was first, or the disk has no links
        if replacing or not path.exists():
            Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)
