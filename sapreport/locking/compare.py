"""Finds what differs between two snapshots of a plan, and what sort of change each is."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from typing import Any, Literal

from sapreport.locking import keys
from sapreport.locking.tree import (
    CODES,
    DEFAULTS,
    MEANS,
    PLUGIN,
    Path,
    Snapshot,
    Tree,
    entries,
    is_named,
    is_options,
    options,
    written,
)

Sort = Literal["analysis", "wording", "simulation"]
Verb = Literal["added", "removed", "changed", "reordered", "renamed", "relabelled"]


@dataclass(frozen=True)
class Change:
    """One difference. An `implied` one follows from a default that depends on something else.

    `path` leads through the plan's keys, and `is_key` says which of its steps are options rather
    than names. An entry of a list goes by its position, from 1.
    """

    path: Path = ()
    is_key: tuple[bool, ...] = ()
    sort: Sort = "analysis"
    verb: Verb = "changed"
    old: Any = None
    new: Any = None
    implied: bool = False
    is_plugins: bool = False

    @property
    def key(self) -> str:
        """The built-in option that it is within, if it is not a plugin's."""
        steps = [step for step, is_key in zip(self.path, self.is_key, strict=True) if is_key]
        return "" if self.is_plugins or not steps else steps[-1]

    def _into(self, name: str, is_key: bool = False) -> "Change":
        return replace(self, path=(*self.path, name), is_key=(*self.is_key, is_key))

    def _as(self, verb: Verb, old: Any = None, new: Any = None) -> "Change":
        return replace(self, verb=verb, old=old, new=new)

    @property
    def _as_wording(self) -> "Change":
        return replace(self, sort="wording") if self.sort == "analysis" else self

    @property
    def _is_unordered(self) -> bool:
        return bool(self.key) and keys.is_unordered(self.path[:-1], self.key)


def differences(old: Snapshot, new: Snapshot) -> list[Change]:
    """Every difference, with those that are only implied."""
    return [*_parts(Change(), old.plan, new.plan), *_plugins(old, new), *_listing(old, new)]


def changes_between(old: Snapshot, new: Snapshot) -> list[Change]:
    """The changes to report. What one change implies elsewhere is not another."""
    found = [each for each in differences(old, new) if not each.implied or each.sort == "analysis"]
    has_cause = any(each.sort == "analysis" and not each.implied for each in found)
    return [each for each in found if not (has_cause and each.implied and each.key != "analysis")]


def _compare(at: Change, old: Any, new: Any) -> Iterator[Change]:
    if is_options(old) and is_options(new):
        yield from _parts(at, old, new)
    elif is_named(old) and is_named(new):
        yield from _named(at, old, new)
    elif isinstance(old, list) and isinstance(new, list) and _is_a_list(at):
        has_parts = any(isinstance(each, dict) for each in (*old, *new))
        yield from (_rows if has_parts else _members)(at, old, new)
    elif not _same(at, old, new):
        yield at._as("changed", old, new)


def _is_a_list(at: Change) -> bool:
    return not at.is_plugins and at.key not in keys.POSITIONAL


def _same(at: Change, old: Any, new: Any) -> bool:
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return not any(any(_compare(at, *pair)) for pair in zip(old, new, strict=True))
    is_code = at.key == "cases" or (at.key in keys.EXPRESSIONS and at.is_key[-1])
    if old != new and is_code and isinstance(old, str) and isinstance(new, str):
        return keys.same_syntax(keys.expression(old), keys.expression(new))
    return bool(old == new)


def _parts(at: Change, old: Tree, new: Tree) -> Iterator[Change]:
    before, after, was, now = options(old), options(new), old.get(MEANS, {}), new.get(MEANS, {})
    for key in {**after, **before}:
        here = _option(at, key, key in (*old.get(PLUGIN, ()), *new.get(PLUGIN, ())))
        is_default = key in (new if key in after else old).get(DEFAULTS, ())
        if key not in before or key not in after:  # one release, method or kind lacks the key
            if not is_default:
                yield here._as("changed", before.get(key), after.get(key))
        elif is_default and after[key] and _is_catalogues(here, old):
            continue
        elif key not in was or key not in now or here.is_plugins:
            if key == "heading" and None in (before[key], after[key]):
                here = replace(here, sort=at.sort)  # a row that becomes a heading loses its numbers
            yield from _compare(here, before[key], after[key])
        elif found := list(_compare(here, was[key], now[key])):
            is_implied = not any(_compare(here, before[key], after[key]))
            yield from (replace(each, implied=is_implied) for each in found)


def _is_catalogues(at: Change, old: Tree) -> bool:
    """Whether these are words that the plan left to the catalogue, and that no table has shown."""
    defaults = old.get(DEFAULTS, {})
    is_left = at.path[0] == "instruments" and at.sort == "wording" and at.key in defaults
    return is_left and not (at.key == "label" and defaults[at.key])


def _option(at: Change, key: str, is_plugins: bool) -> Change:
    here = replace(at._into(key, is_key=True), is_plugins=at.is_plugins or is_plugins)
    if here.path == ("simulation",):
        return replace(here, sort="simulation")
    return here._as_wording if here.key and keys.is_wording(at.path, key) else here


def _named(at: Change, old: Tree, new: Tree) -> Iterator[Change]:
    before, after = entries(old), entries(new)
    if at.key in keys.HEADERS and list(before.values()) == list(after.values()):
        headers = (pair for pair in zip(before, after, strict=True) if pair[0] != pair[1])
        yield from (at._as_wording._into(now)._as("renamed", was, now) for was, now in headers)
        return
    renamed = _renamed(at, before, after)
    yield from (at._into(now)._as("renamed", was, now) for now, was in renamed.items())
    names = {was: now for now, was in renamed.items()}
    before = {names.get(name, name): each for name, each in before.items()}
    for name in {**after, **before}:
        here = at._into(name)
        if name not in after:
            yield here._as("removed", old=before[name])
        elif name not in before:
            if name not in new.get(DEFAULTS, ()):  # the catalogue may gain scores
                yield here._as("added", new=after[name])
        elif CODES in old and CODES in new and at.key and before[name] != after[name]:
            here = here if _is_anothers(name, after[name], before) else here._as_wording
            yield here._as("relabelled", before[name], after[name])
        elif at.path == ("visits",):
            labels = {visit: options(each)["label"] for visit, each in before.items()}
            is_moved = _is_anothers(name, options(after[name])["label"], labels)
            found = _compare(here, before[name], after[name])
            yield from (replace(each, sort="analysis") if is_moved else each for each in found)
        else:
            yield from _compare(here, before[name], after[name])
    kept = [name for name in before if name in after], [name for name in after if name in before]
    if kept[0] != kept[1] and not (at._is_unordered or (at.key and not at.is_key[-1])):
        is_print = len(at.path) == 1 and at.key in keys.PRINTED_IN_ORDER
        yield (at._as_wording if is_print else at)._as("reordered", *kept)


def _is_anothers(code: str, label: str | None, labels: Tree) -> bool:
    """Whether a label stood for another code. Data may be matched to codes by their labels."""
    others = {str(word).casefold() for pair in labels.items() if pair[0] != code for word in pair}
    return label is not None and label.casefold() in others


def _renamed(at: Change, before: Tree, after: Tree) -> dict[str, str]:
    """The earlier name of each analysis or display that has only been given another."""
    gone = [name for name in before if name not in after]
    found = {}
    for name in after if at.path in (("analyses",), ("displays",)) else ():
        alike = (was for was in gone if _is_alike(at._into(name), before[was], after[name]))
        if name not in before and (was := next(alike, None)):
            found[name] = was
            gone.remove(was)
    return found


def _is_alike(at: Change, old: Any, new: Any) -> bool:
    """Whether two things differ at most in wording or, if they are wording, not at all."""
    return all(each.sort != at.sort or each.implied for each in _compare(at, old, new))


def _members(at: Change, old: list[Any], new: list[Any]) -> Iterator[Change]:
    if at.key in ("variable", "analysis") and len(old) == len(new) == 1 and old != new:
        yield at._as("changed", old[0], new[0])
        return
    yield from (at._as("added", new=each) for each in new if each not in old)
    yield from (at._as("removed", old=each) for each in old if each not in new)
    kept = [each for each in old if each in new], [each for each in new if each in old]
    if kept[0] != kept[1] and not at._is_unordered:
        yield (
            at._as("reordered", *kept)
            if len(kept[0]) == len(kept[1])
            else at._as("changed", old, new)
        )


def _rows(at: Change, old: list[Any], new: list[Any]) -> Iterator[Change]:
    """Match the entries of two lists, so that one that is put in does not change those after it."""
    if len(old) == len(new) and all(map(_is_alike, [at] * len(old), old, new)):
        blocks: list[Any] = [("equal", 0, len(old), 0, len(new))]
    else:
        firsts = [
            next((n for n, was in enumerate(old) if _is_alike(at, was, each)), -1)
            for each in (*old, *new)
        ]
        was, now = firsts[: len(old)], firsts[len(old) :]
        if sorted(was) == sorted(now):
            yield at._as("reordered")
            return
        blocks = SequenceMatcher(None, was, now, autojunk=False).get_opcodes()
    for _, start, end, new_start, new_end in blocks:
        if end - start == new_end - new_start:
            for was_at, now_at in zip(range(start, end), range(new_start, new_end), strict=True):
                yield from _compare(at._into(str(now_at + 1)), old[was_at], new[now_at])
            continue
        yield from (_row(at, n, old[n])._as("removed", old=old[n]) for n in range(start, end))
        yield from (_row(at, n, new[n])._as("added", new=new[n]) for n in range(new_start, new_end))


def _row(at: Change, index: int, row: Any) -> Change:
    is_heading = is_options(row) and list(written(row)) == ["heading"] and PLUGIN not in row
    return (at._as_wording if is_heading else at)._into(str(index + 1))


def _plugins(old: Snapshot, new: Snapshot) -> Iterator[Change]:
    at = Change()._into("plugins", is_key=True)
    for name in {**new.plugins, **old.plugins}:
        was, now = old.plugins.get(name), new.plugins.get(name)
        if was is None or now is None:
            yield at._into(name)._as("added" if was is None else "removed")
        elif was != now and not keys.same_syntax(*(keys.parsed("\n".join(x)) for x in (was, now))):
            yield at._into(name)._into("code", is_key=True)
    if old.plugins.keys() == new.plugins.keys() and list(old.plugins) != list(new.plugins):
        yield at._as("reordered", list(old.plugins), list(new.plugins))


def _listing(old: Snapshot, new: Snapshot) -> Iterator[Change]:
    """The order of variables and outcomes means something only where a dictionary lists them."""
    if all(each.get("kind") != "dictionary" for each in new.section("displays").values()):
        return
    for section in ("variables", "outcomes"):
        was, now = old.section(section), new.section(section)
        if [name for name in was if name in now] != [name for name in now if name in was]:
            yield Change((section,), (True,), "wording", "reordered")
