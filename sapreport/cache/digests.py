"""Hashes of values, of a trial's data and of the software."""

import json
import os
import platform
import sys
import time
from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from sapreport.cache import IMPORTED
from sapreport.derive.economics import unit_costs
from sapreport.derive.trial import TrialData
from sapreport.fingerprints import file_hash, text_hash

_PACKAGE = Path(__file__).parents[1]
_LIBRARIES = ("numpy", "scipy", "statsmodels", "pandas", "pydantic")
_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def digest(*values: object) -> str:
    """A hash of plain values, arrays and dataclasses. The order within a mapping counts."""
    return text_hash(json.dumps(_plain(values)))


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, np.ndarray | np.generic):
        content = json.dumps(value.tolist()).encode() if value.dtype == object else value.tobytes()
        return [value.dtype.str, value.shape, sha256(content).hexdigest()]
    if is_dataclass(value):
        return [type(value).__name__, *(_plain(getattr(value, f.name)) for f in fields(value))]
    if isinstance(value, Mapping):
        return {"pairs": _plain(list(value.items()))}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    raise TypeError(f"a {type(value).__name__} cannot be hashed")


def of_data(data: TrialData) -> str:
    """A hash of the seed, the data as read, wherever from, and all that is derived from them."""
    plan, measures = data.plan, data.plan.measures.values()
    raw = replace(data.raw, files={}, values=dict(sorted(data.raw.values.items())))
    derived = [data.values(each.name, visit) for each in measures for visit in each.visits]
    populations = [data.population(name) for name in plan.populations]
    prices = [unit_costs(plan, use) for each in measures if (use := each.declared.resource_use)]
    return digest(data.seed, raw, derived, populations, prices)


def of_software() -> str | None:
    """A hash of the code and of what decides its last bits, or None if the code is in doubt."""
    files, now = sorted(_PACKAGE.rglob("*.py")), time.time()
    try:
        source = {file.relative_to(_PACKAGE).as_posix(): file_hash(file) for file in files}
        times = [when for each in map(Path.stat, files) for when in (each.st_mtime, each.st_ctime)]
    except OSError:
        return None
    if not files or any(when > IMPORTED and when < now + 60 for when in times):
        return None
    libraries = [getattr(sys.modules.get(n), "__version__", 0) or version(n) for n in _LIBRARIES]
    threads = [os.cpu_count(), *map(os.environ.get, _THREADS)]
    return digest(source, libraries, threads, _machine())


@cache
def _machine() -> str:
    processor = np.show_config(mode="dicts").get("SIMD Extensions")
    return digest(sys.version, sys.platform, platform.machine(), platform.libc_ver(), processor)
