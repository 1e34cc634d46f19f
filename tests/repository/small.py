"""A small repository to change and run commands on."""

import sqlite3
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from typer.testing import CliRunner

from sapreport.commands.repository import command
from sapreport.data.cuts import open_cut
from sapreport.errors import SapreportError
from sapreport.repository import stages
from sapreport.repository.folder import Folder
from tests.references import ROOT

STORED = ROOT / "tests" / "stored" / "repository-1"


@dataclass
class Small:
    path: Path

    @property
    def folder(self):
        return Folder.open(self.path)

    def edit(self, file, old, new):
        text = (self.path / file).read_text("utf-8")
        assert old in text
        (self.path / file).write_text(text.replace(old, new, 1), "utf-8")

    def _invoke(self, name, arguments):
        return CliRunner().invoke(command, [name, str(self.path), *map(str, arguments)])

    def do(self, name, *arguments):
        """What a command prints. It must succeed."""
        result = self._invoke(name, arguments)
        assert result.exit_code == 0, (result.output, result.exception)
        return result.output

    def refusal(self, name, *arguments):
        """What a command says when it fails, which must be as a user's mistake."""
        result = self._invoke(name, arguments)
        assert result.exit_code == 1, result.output
        if isinstance(result.exception, SystemExit):
            return result.output
        if not isinstance(result.exception, SapreportError):
            raise result.exception
        return result.output + str(result.exception)

    def go_live(self):
        folder = self.folder
        for name in folder.mapped_trials():
            for step in (stages.load, stages.verify, stages.promote):
                step(folder, name)

    def sql(self, query):
        with closing(sqlite3.connect(self.path / "repository.sqlite")) as db, db:
            return db.execute(query).fetchall()

    def open_queries(self, columns="participant, visit, variable, found"):
        return self.sql(f"SELECT {columns} FROM _query WHERE state = 'open' AND blocking")

    def resolve(self, *how):
        """Resolve the first blocking query."""
        return self.do("resolve", self.open_queries("number")[0][0], *how, "--reason", "Asked")

    def rows(self, cut, sheet, columns):
        found = open_cut(cut, (self.path / f"cuts/{cut}.sqlite").read_bytes()).sheet(
            sheet, columns.split()
        )
        return list(zip(*found.columns.values(), strict=True))
