"""Reads YAML as plain text, lists and mappings, and remembers the line of each."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode

from sapreport import limits
from sapreport.errors import PlanError, Problem
from sapreport.textfiles import read_text

Place = tuple[str | int, ...]

_NOTHING = ("", "~", "null")
# Word puts these where YAML needs spaces. Within words, as in "10 mg", they are meant.
_HARD_SPACES = re.compile(
    r"(?:^|(?<=[:,{\[\r])|(?<=^-)|(?<=\s-))[ \u00a0]+|[ \u00a0]+(?=$|[#}\]\r])", re.MULTILINE
)
# In these keys' values, curly quotes could change a number unseen, or make a puzzling error.
_CODE_KEYS = frozenset(
    [
        "file",
        "sheet",
        "dictionary",
        "id",
        "time",
        "column",
        "missing",
        "code",
        "cell",
        "expr",
        "when",
        "where",
        "require",
    ]
)
_TOO_DEEP = f"the plan is over {limits.PLAN_DEPTH} levels deep, the limit. Check its brackets."
_CURLY = "Use straight quotes (\" or '), not the curly ones that Word types."


@dataclass
class Source:
    """A YAML file's content, with every scalar left as it was typed."""

    name: str
    content: Any = None
    lines: dict[Place, int] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    typed: list[str] = field(default_factory=list)
    _size: int = 0

    def line(self, place: Place) -> int:
        """The line of `place`, or of the nearest thing that holds it."""
        while place and place not in self.lines:
            place = place[:-1]
        return self.lines.get(place, 1)

    def problem(self, place: Place, message: str) -> Problem:
        """A problem at `place`, led by the file, the line and the keys that reach it."""
        keys = ".".join(key for key in place if isinstance(key, str))
        if _CURLY not in message:
            message += _typing_hint(self.typed, self.line(place))
        return Problem(f"{self.name}:{self.line(place)}", f"{keys}: {message}" if keys else message)

    def _convert(self, node: Node, place: Place) -> Any:
        self.lines.setdefault(place, node.start_mark.line + 1)
        self._size += 1
        if len(place) > limits.PLAN_DEPTH or self._size > limits.PLAN_VALUES:
            message = (
                f"the plan has over {limits.PLAN_VALUES:,} values or is over {limits.PLAN_DEPTH} "
                "levels deep. "
                "Look for aliases that repeat one another."
            )
            raise PlanError([self.problem(place[:2], message)])
        if isinstance(node, MappingNode):
            return self._mapping(node, place)
        if isinstance(node, SequenceNode):
            return [self._entry(item, place, index) for index, item in enumerate(node.value)]
        is_plain = isinstance(node, ScalarNode) and node.style is None
        key = next((each for each in reversed(place) if isinstance(each, str)), "")
        if is_plain and key in _CODE_KEYS and node.value.startswith(("“", "‘", "„")):
            self.problems.append(self.problem(place, _CURLY))
        return None if is_plain and node.value in _NOTHING else node.value

    def _entry(self, node: Node, place: Place, index: int) -> Any:
        if isinstance(node, ScalarNode):  # a list of codes becomes a mapping keyed by them
            self.lines.setdefault((*place, node.value), node.start_mark.line + 1)
        return self._convert(node, (*place, index))

    def _mapping(self, node: MappingNode, place: Place) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        for key, value in node.value:
            where = f"{self.name}:{key.start_mark.line + 1}"
            if not isinstance(key, ScalarNode):
                message = "a key must be plain text. Put text that starts with { or [ in quotes."
                self.problems.append(Problem(where, message))
            elif key.value == "<<" and key.style is None:
                merged = self._merged(value, place, where) | merged
            elif key.value in own:
                first = self.lines[(*place, key.value)]
                message = f"'{key.value}' is already given on line {first}. Remove or rename one."
                self.problems.append(Problem(where, message))
            else:
                self.lines[(*place, key.value)] = key.start_mark.line + 1
                own[key.value] = self._convert(value, (*place, key.value))
        return merged | own

    def _merged(self, node: Node, place: Place, where: str) -> dict[str, Any]:
        value = self._convert(node, (*place, "<<"))
        parts = value if isinstance(value, list) else [value]
        if not all(isinstance(part, dict) for part in parts):
            self.problems.append(Problem(where, "'<<' takes an alias of keys with values."))
            return {}
        return {key: item for part in reversed(parts) for key, item in part.items()}


def read_yaml(path: Path) -> Source:
    """Read a YAML file, or raise `PlanError` if it is not YAML."""
    text = read_text(path, PlanError, limits.PLAN_BYTES)
    text = _HARD_SPACES.sub(lambda spaces: " " * len(spaces[0]), text) if "\u00a0" in text else text
    source = Source(str(path), typed=re.split(r"\r\n?|\n", text))
    try:
        _check_depth(source.name, text)
        node = YAML(typ="safe", pure=True).compose(text)
    except MarkedYAMLError as error:
        raise PlanError([_syntax_problem(source.name, error, source.typed)]) from None
    except RecursionError:
        raise PlanError([Problem(source.name, _TOO_DEEP)]) from None
    except YAMLError as error:
        reason = str(error).splitlines()[0]
        raise PlanError([Problem(source.name, f"this is not YAML text ({reason}).")]) from None
    source.content = None if node is None else source._convert(node, ())
    return source


def _check_depth(name: str, text: str) -> None:
    """The parser is very slow on a long run of brackets, so such a run is refused first."""
    if re.search(rf"(?:[\[{{]\s*){{{limits.PLAN_DEPTH + 1}}}", text):
        raise PlanError([Problem(name, _TOO_DEEP)])


def _typing_hint(typed: list[str], line: int) -> str:
    text = "".join(typed[line - 1 : line])
    if re.search(r"[:,\[{=] *[“‘„]", text):
        return f" {_CURLY}"
    return " This line has a non-breaking space. Retype it." * ("\u00a0" in text)


def _syntax_problem(name: str, error: MarkedYAMLError, typed: list[str]) -> Problem:
    line = (error.problem_mark or error.context_mark).line + 1
    message = f"this is not valid YAML ({error.problem})."
    if error.context_mark and error.context_mark.line + 1 != line:
        message += f" The mistake may be as early as line {error.context_mark.line + 1}."
    if "\t" in "".join(typed[line - 1 : line]):
        message += " Indent with spaces, not tabs."
    else:
        message += " Check the indents and brackets, and quote text that holds : , # { } [ ] or >."
    return Problem(f"{name}:{line}", message + _typing_hint(typed, line))
