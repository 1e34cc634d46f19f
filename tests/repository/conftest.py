import shutil
from copy import deepcopy

import pytest

from sapreport.plan.source import read_yaml
from tests.repository.small import STORED, Small

_PARSED = {}


def parsed_once(path):
    """Parsing the same YAML for every command would be half of these tests' time."""
    key = path.name, path.read_bytes()
    if key not in _PARSED:
        _PARSED[key] = read_yaml(path)
    return deepcopy(_PARSED[key])


@pytest.fixture
def small(tmp_path, monkeypatch):
    """The files of two small trials, with nothing loaded."""
    for module in ("sapreport.repository.documents", "sapreport.plan.instruments"):
        monkeypatch.setattr(f"{module}.read_yaml", parsed_once)
    unmade = shutil.ignore_patterns("*.sqlite", "cuts")
    return Small(shutil.copytree(STORED, tmp_path / "small", ignore=unmade))
