"""Writes reference.md from the plan's schema, so that the two cannot drift apart."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from sapreport.errors import listed
from sapreport.loading import register_built_in
from sapreport.plan.fields import Options
from sapreport.plan.registry import SHARED, Entry
from sapreport.plan.schema import Plan

Model = type[Options]
INTRODUCTION = """\
# Plan reference

Every key of [the plan and its parts](#the-plan), the [methods](#methods) and the
[kinds of display](#displays). Keys that several share are listed once. Where a key is in more
than one of an entry's lists, its own list counts, and then the first that it names.
`python docs/make_reference.py` writes this page from the schema."""


def parts(annotation: Any) -> Iterator[Any]:
    """An annotation and everything inside it."""
    yield annotation
    for argument in get_args(annotation):
        yield from parts(argument)


def nested(field: FieldInfo) -> list[Model]:
    """The models whose keys go inside a field."""
    classes = [part for part in parts(field.annotation) if isinstance(part, type)]
    return [each for each in classes if issubclass(each, Options) and each is not Entry]


def fields(model: Model) -> dict[str, FieldInfo]:
    """A model's keys, but for the one that chooses a method or kind."""
    model.model_rebuild()
    chooser = getattr(model, "chosen_by", None)
    return {name: field for name, field in model.model_fields.items() if name != chooser}


def name_of(model: Model) -> str:
    """A class's name in words."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", model.__name__.strip("_")).capitalize()


def link(title: str, text: str = "") -> str:
    """A link to the section with this title."""
    return f"[{text or title}](#{title.lower().replace(' ', '-')})"


def row(name: str, field: FieldInfo) -> str:
    """A key's line of the table."""
    text = " ".join((field.description or "").split()).replace("|", "\\|")
    for part in parts(field.annotation):
        if get_origin(part) is Literal:
            text += f" One of {', '.join(f'`{word}`' for word in get_args(part))}."
    text += "".join(f" See {link(name_of(each))}." for each in dict.fromkeys(nested(field)))
    default = "required" if field.is_required() else ""
    value = field.default
    if isinstance(value, bool):
        default = f"`{str(value).lower()}`"
    elif isinstance(value, str | int | float) and value != "":
        default = f"`{value}`"
    elif isinstance(value, tuple) and all(isinstance(each, str | int | float) for each in value):
        default = ", ".join(f"`{each}`" for each in value)
    return f"| `{name}` | {text.strip()} | {default} |"


def rows(model: Model) -> dict[str, str]:
    """All of a model's lines, by key."""
    return {name: row(name, field) for name, field in fields(model).items()}


def section(title: str, about: str, lines: Iterable[str]) -> str:
    """A heading, a paragraph and any table."""
    table = "\n".join(lines)
    head = "\n\n| Key | Meaning | Default |\n| --- | --- | --- |\n" * bool(table)
    return f"### {title}\n\n{about}{head}{table}"


def summary(model: Model) -> str:
    """The first line of a model's docstring, and what a bare value means."""
    about = (model.__doc__ or "").partition("\n")[0]
    return about + (f" A bare value is its `{model.shorthand}`." if model.shorthand else "")


def declared(model: Model) -> dict[str, str]:
    """The lines of the keys that a class does not just inherit."""
    inherited = [rows(base) for base in model.__bases__ if issubclass(base, Options)]
    return {n: line for n, line in rows(model).items() if all(i.get(n) != line for i in inherited)}


def shared_title(base: Model) -> str:
    """The title of the keys that some methods or kinds share."""
    return re.sub(r"( options| method| display)?$", " keys", name_of(base), count=1)


def entries(key: str) -> Iterator[str]:
    """The sections of every method or kind, after those of the keys that they share."""
    named = dict(sorted(SHARED.named(key).items()))
    users: dict[Model, list[str]] = {}
    for name, entry in named.items():
        for base in entry.__mro__[1:]:
            if issubclass(base, Entry) and base is not Entry and declared(base):
                users.setdefault(base, []).append(name)
    shared = {
        base: f"Every {key}" if len(names) == len(named) else shared_title(base)
        for base, names in sorted(users.items(), key=lambda item: -len(item[1]))
        if len(names) > 1 and len(declared(base)) > 1
    }
    in_text = {
        base: title.lower().replace("every", "keys of every") for base, title in shared.items()
    }
    yield ", ".join(link(f"{key} {name}", f"`{name}`") for name in named) + "."
    for base, title in shared.items():
        names = ", ".join(f"`{name}`" for name in users[base])
        about = f"Besides `{key}` itself." if title.startswith("Every") else f"For {names}."
        yield section(title, about, declared(base).values())
    for name, entry in named.items():
        bases = [base for base in entry.__mro__ if base in shared]
        given = {n: line for base in reversed(bases) for n, line in declared(base).items()}
        links = listed(link(shared[base], in_text[base]) for base in bases)
        own = (line for n, line in rows(entry).items() if given.get(n) != line)
        yield section(
            f"{key.capitalize()} {name}", f"{summary(entry)} It also takes the {links}.", own
        )


def models() -> list[Model]:
    """The plan, the methods and kinds, and every model inside them."""
    register_built_in()
    found: list[Model] = [Plan, *SHARED.named("method").values(), *SHARED.named("kind").values()]
    for model in found:
        inner = (each for field in fields(model).values() for each in nested(field))
        found += [each for each in dict.fromkeys(inner) if each not in found]
    return found


def reference() -> str:
    """The page."""
    plan, *inner = (model for model in models() if not issubclass(model, Entry))
    blocks = [INTRODUCTION, "## The plan"]
    for model in (plan, *sorted(inner, key=name_of)):
        blocks.append(section(name_of(model), summary(model), rows(model).values()))
    blocks += ["## Methods", *entries("method"), "## Displays", *entries("kind")]
    return "\n\n".join(blocks) + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("reference.md").write_text(reference(), encoding="utf-8")
