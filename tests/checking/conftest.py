import sys

import pytest

from sapreport.cli import main


@pytest.fixture
def run(monkeypatch, capsys):
    """Runs a command, and gives its exit code and everything that it said, unwrapped."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["sapreport", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        said, code = "".join(capsys.readouterr()), stop.value.code
        if isinstance(code, str):
            said, code = said + code, 1
        return code or 0, " ".join(said.split())

    return run
