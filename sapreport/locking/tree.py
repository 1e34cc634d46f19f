"""The shape in which a lock holds a plan. It is plain JSON, so it is read without the schema.

A part with options is an object of those that are not at their defaults, and some of the groups
below. Keys that the plan itself names, such as those of variables, are one level down.
"""

from dataclasses import dataclass
from typing import Any

DEFAULTS = "(defaults)"
"""The options that are at their defaults. One that an earlier lock lacks is not a change."""
MEANS = "(means)"
"""What options come to, where that depends on the rest of the plan."""
PLUGIN = "(plugin)"
"""The names of the options that a plugin declares, whose meaning is unknown."""
NAMED = "(named)"
"""Entries by name."""
CODES = "(codes)"
"""Codes with their labels."""
UNSET = "(not set)"
"""The value of an option for which leaving it out differs from writing its default."""

Tree = dict[str, Any]
Path = tuple[str, ...]


@dataclass(frozen=True)
class Snapshot:
    """A plan's resolved content, and the lines of each of its plugin files."""

    plan: Tree
    plugins: dict[str, list[str]]

    def section(self, name: str) -> Tree:
        """The entries of a section such as ``analyses``."""
        return entries(options(self.plan).get(name))


def is_named(node: Any) -> bool:
    """Whether a node's keys are the plan's own names or codes."""
    return isinstance(node, dict) and (NAMED in node or CODES in node)


def is_options(node: Any) -> bool:
    """Whether a node is a part with options."""
    return isinstance(node, dict) and not is_named(node)


def written(node: Tree) -> Tree:
    """A part's options that are not at their defaults."""
    return {key: value for key, value in node.items() if key not in (DEFAULTS, MEANS, PLUGIN)}


def options(node: Tree) -> Tree:
    """All of a part's options."""
    return written(node) | dict(node.get(DEFAULTS, {}))


def meant(node: Tree) -> Tree:
    """All of a part's options, as they come out in its plan."""
    return options(node) | dict(node.get(MEANS, {}))


def entries(node: Any) -> Tree:
    """The entries or codes of a node, if it has any."""
    if not is_named(node):
        return {}
    return dict(node.get(NAMED) or node.get(CODES) or {}) | dict(node.get(DEFAULTS, {}))
