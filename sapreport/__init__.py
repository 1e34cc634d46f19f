"""From a trial's statistical analysis plan to its shells, report and Word tables.

The public API is what `__all__` names. Every submodule is internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sapreport._version import __version__
from sapreport.build import analyse, build
from sapreport.errors import SapreportError, SapreportWarning

if TYPE_CHECKING:
    from sapreport.analyses.base import Method
    from sapreport.displays.base import DisplayKind
    from sapreport.displays.table import Cell, Row, Table
    from sapreport.loading import load_plan
    from sapreport.plan.registry import register
    from sapreport.results import Key
    from sapreport.sizing.calculator import sample_size

__all__ = [
    "Cell",
    "DisplayKind",
    "Key",
    "Method",
    "Row",
    "SapreportError",
    "SapreportWarning",
    "Table",
    "__version__",
    "analyse",
    "build",
    "load_plan",
    "register",
    "sample_size",
]

_IMPORTED_ON_USE = {
    "Cell": "displays.table",
    "DisplayKind": "displays.base",
    "Key": "results",
    "Method": "analyses.base",
    "Row": "displays.table",
    "Table": "displays.table",
    "load_plan": "loading",
    "register": "plan.registry",
    "sample_size": "sizing.calculator",
}


def __getattr__(name: str) -> Any:
    if name not in _IMPORTED_ON_USE:
        raise AttributeError(f"module 'sapreport' has no attribute '{name}'")
    return getattr(import_module(f"sapreport.{_IMPORTED_ON_USE[name]}"), name)
