"""The methods and display kinds that a plan may name, and the plugins that add to them."""

import sys
import traceback
from contextvars import ContextVar
from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, ClassVar, TypeVar, get_args

from sapreport.errors import PlanError, Problem, SapreportError
from sapreport.plan.fields import Options
from sapreport.textfiles import read_text

if TYPE_CHECKING:
    from sapreport.plan.checker import Checker


class Entry(Options):
    """An entry of `analyses` or `displays`. The key named by `chosen_by` picks its class."""

    chosen_by: ClassVar[str]

    def check(self, check: "Checker") -> None:
        """Report options that do not fit the rest of the plan."""

    def rare_variables(self) -> tuple[str, ...]:
        """The variables that it expects to be blank for most people, for simulation."""
        return ()


@dataclass
class Registry:
    """Entry classes by ``("method", name)`` or ``("kind", name)``."""

    entries: dict[tuple[str, str], type[Entry]] = field(default_factory=dict)

    def named(self, key: str) -> dict[str, type[Entry]]:
        """The methods or the kinds, by name."""
        return {name: entry for (by, name), entry in sorted(self.entries.items()) if by == key}


SHARED = Registry()
_filling: ContextVar[Registry] = ContextVar("registry", default=SHARED)

_RELIED_ON = {("method", "ancova"), ("method", "mmrm")}
"""Other methods build on these. Any other built-in gives way to a user's entry of its name, which
may be older than it."""

E = TypeVar("E", bound=Entry)


def register(entry: type[E]) -> type[E]:
    """Class decorator that lets plans use a subclass of `Method` or `DisplayKind`.

    The class names itself with a field such as ``method: Literal["my-method"]``. What a plan's
    plugin file registers is known to that plan alone.
    """
    names = get_args(entry.model_fields[entry.chosen_by].annotation)
    if len(names) != 1:
        raise SapreportError(
            f'{entry.__name__} needs a name. Give it the field {entry.chosen_by}: Literal["name"].'
        )
    entries, key = _filling.get().entries, (entry.chosen_by, names[0])
    earlier = entries.get(key, entry)
    if earlier.__module__ != entry.__module__:
        if _is_built_in(earlier) == _is_built_in(entry) or key in _RELIED_ON:
            raise SapreportError(
                f"There is already a {key[0]} called '{key[1]}'. Choose another name."
            )
        if _is_built_in(entry):
            return entry
    entries[key] = entry
    return entry


def _is_built_in(entry: type[Entry]) -> bool:
    return entry.__module__.startswith("sapreport.")


def with_plugins(files: list[Path]) -> Registry:
    """The shared registry, plus whatever running these Python files registers."""
    registry = Registry(dict(SHARED.entries))
    token = _filling.set(registry)
    try:
        for file in files:
            _run(file)
    finally:
        _filling.reset(token)
    return registry


def _run(file: Path) -> None:
    module = ModuleType(f"sapreport_plugin_{sha256(bytes(file.resolve())).hexdigest()[:12]}")
    module.__file__ = str(file)
    sys.modules[module.__name__] = module
    code = read_text(file, PlanError)
    try:
        exec(compile(code, file, "exec"), module.__dict__)
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == str(file)]
        line = lines[-1] if lines else getattr(error, "lineno", 1)
        message = f"the plugin failed with {type(error).__name__}: {error}"
        raise PlanError([Problem(f"{file}:{line}", message)]) from error
