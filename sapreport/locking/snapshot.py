"""Turns a loaded plan into the content that a lock holds. It knows no method or kind by name."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePath, PureWindowsPath
from typing import Any, get_args

from pydantic import BaseModel
from pydantic_core import PydanticUndefined, to_jsonable_python

from sapreport.errors import PlanError
from sapreport.fingerprints import text_hash
from sapreport.locking import keys
from sapreport.locking.meanings import meanings, unset
from sapreport.locking.tree import (
    CODES,
    DEFAULTS,
    MEANS,
    NAMED,
    PLUGIN,
    UNSET,
    Path,
    Snapshot,
    Tree,
    entries,
    options,
)
from sapreport.plan.fields import Choice, Levels
from sapreport.plan.instruments import Instrument, catalogue_names, with_catalogue
from sapreport.plan.schema import Plan
from sapreport.textfiles import read_text

_NOT_CONTENT = (("changes",), ("plugins",), ("format",))
_CHOICE, _LEVELS = get_args(Choice)[2], get_args(Levels)[2]
"""The validators that tell these two types from other mappings."""
_LABELLED = ("levels", "reasons")
"""The options of type `Levels` whose values are known to be labels. Those of `cases` are not."""


def snapshot(plan: Plan) -> Snapshot:
    """What a lock made now would hold."""
    files = {_portable(name): read_text(plan.folder / name, PlanError) for name in plan.plugins}
    plugins = {
        name: text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n").split("\n")
        for name, text in files.items()
    }
    tree = _Writer(meanings(plan)).part(plan, ())
    for name, instrument in entries(tree.get("instruments")).items():
        _credit_catalogue(name, instrument)
    return Snapshot(tree, plugins)


@dataclass(frozen=True)
class _Writer:
    means: Mapping[Path, Mapping[str, Any]]

    def part(self, part: BaseModel, path: Path) -> Tree:
        fields, left_out = type(part).model_fields, unset(part)
        tree: Tree = {}
        defaults: Tree = {}
        for key, value in _options(part).items():
            if (*path, key) in _NOT_CONTENT:
                continue
            field = fields.get(key)
            default = field.get_default(call_default_factory=True) if field else PydanticUndefined
            types = (field.annotation, *field.metadata) if field else ()
            is_labelled = _has(types, _CHOICE) or (key in _LABELLED and _has(types, _LEVELS))
            node = self.value(value, (*path, key), is_labelled)
            if key in left_out:
                defaults[key] = UNSET
            elif default is not PydanticUndefined and _plain(value) == _plain(default):
                defaults[key] = node
            else:
                tree[key] = node
        means = {key: self.value(each, ()) for key, each in self.means.get(path, {}).items()}
        groups = {
            DEFAULTS: defaults,
            MEANS: means,
            PLUGIN: [key for key in fields if _is_a_plugins(type(part), key)],
        }
        return tree | {group: content for group, content in groups.items() if content}

    def value(self, value: Any, path: Path, is_labelled: bool = False) -> Any:
        if isinstance(value, BaseModel):
            return self.part(value, path)
        if isinstance(value, Mapping):
            named = {str(key): self.value(each, (*path, str(key))) for key, each in value.items()}
            return {CODES if is_labelled else NAMED: named}
        if isinstance(value, set | frozenset):
            value = sorted(value, key=repr)
        if isinstance(value, list | tuple):
            return [self.value(each, (*path, str(n))) for n, each in enumerate(value, 1)]
        if isinstance(value, PurePath) or (isinstance(value, str) and _is_a_path(value, path)):
            return _portable(str(value))
        plain = _plain(value)
        if isinstance(plain, dict | list):
            return self.value(plain, path)
        return int(plain) if isinstance(plain, float) and plain.is_integer() else plain


def _options(part: BaseModel) -> dict[str, Any]:
    """Iterating over a model would give its cached properties too."""
    return {key: getattr(part, key) for key in type(part).model_fields} | (part.model_extra or {})


def _plain(value: Any) -> Any:
    if isinstance(value, BaseModel):
        value = _options(value)
    if isinstance(value, Mapping):
        return [[_plain(key), _plain(each)] for key, each in value.items()]
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    return to_jsonable_python(value, fallback=repr, inf_nan_mode="strings")


def _has(types: tuple[Any, ...], marker: object) -> bool:
    return any(each is marker or _has(get_args(each), marker) for each in types)


def _is_a_plugins(model: type[BaseModel], key: str) -> bool:
    owner = next(each for each in model.__mro__ if key in getattr(each, "__annotations__", ()))
    return not owner.__module__.startswith("sapreport.")


def _is_a_path(text: str, path: Path) -> bool:
    """Whether text names a file: by its key, or by being a whole path with a suffix."""
    whole = PureWindowsPath(text)
    return path[-1:] == ("file",) or bool(whole.root and whole.suffix[1:].isalpha())


def _portable(text: str) -> str:
    """A path without the folders of any one machine, but which still changes when they do."""
    path = PureWindowsPath(text)
    if not path.root:
        return path.as_posix()
    return f"(folder {text_hash(path.parent.as_posix())[:8]})/{path.name}"


def _credit_catalogue(name: str, instrument: Tree) -> None:
    """Count as defaults the catalogue's own words and scores, of which it may later gain more."""
    if name not in catalogue_names():
        return
    entry = Instrument.model_validate(with_catalogue({name: {}}, None)[name])
    shipped = _Writer({}).part(entry, ())
    _credit_words(instrument, shipped)
    scores, theirs = instrument["scores"], entries(shipped["scores"])
    scores[DEFAULTS] = {
        part: scores[NAMED].pop(part)
        for part, score in entries(scores).items()
        if part in theirs and options(score) == options(theirs[part])
    }


def _credit_words(node: Any, shipped: Any) -> None:
    if isinstance(node, list) and isinstance(shipped, list):
        for pair in zip(node, shipped, strict=False):
            _credit_words(*pair)
    elif isinstance(node, dict) and isinstance(shipped, dict):
        for key, each in entries(node).items():
            _credit_words(each, entries(shipped).get(key))
        for key in [key for key in node if key.isidentifier() and key in shipped]:
            if keys.is_wording(("instruments",), key) and node[key] == shipped[key]:
                node.setdefault(DEFAULTS, {})[key] = node.pop(key)
            else:
                _credit_words(node[key], shipped[key])
