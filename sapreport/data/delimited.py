"""Reads a delimited text file as text. Nothing here guesses what a value means."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Self

from sapreport.data.cells import Cell, Column, Grid, check_size, fold, refusal, shown, tidy
from sapreport.data.headers import ROWS_SEARCHED, find_header
from sapreport.errors import DataError, Problem, counted, suggest
from sapreport.textfiles import read_text

__all__ = ["Sheet", "fold", "read_delimited", "read_sheet"]

_DELIMITERS = ",;\t|"
_WIDE = 6
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')

Records = list[tuple[int, list[str]]]


@dataclass(frozen=True)
class Sheet:
    """A table that is not about participants, such as a value set or results, as plain text."""

    name: str
    header: list[str]
    rows: list[list[str]]
    numbers: list[int]

    @classmethod
    def of(
        cls, name: str, header: list[str], columns: Iterable[Column], numbers: list[int]
    ) -> Self:
        """The sheet of some columns from any kind of file."""
        rows = zip(*(column.cells for column in columns), strict=True)
        return cls(name, header, [list(map(shown, row)) for row in rows], numbers)

    def column(self, header: str) -> list[str]:
        """The cells under a header. Its case may differ, if that leaves only one candidate."""
        found = [index for index, name in enumerate(self.header) if name == header] or [
            index for index, name in enumerate(self.header) if fold(name) == fold(header)
        ]
        if len(found) == 1:
            return [row[found[0]] for row in self.rows]
        if found:
            message = f"there are {len(found)} columns called '{header}'. Rename or remove one."
        else:
            hint = suggest(header, filter(None, self.header))
            message = f"there is no column '{header}', which the plan needs. {hint}"
        raise DataError([Problem(self.name, message)])

    def place(self, row: int, header: str) -> str:
        """Where a cell is, for a message."""
        return f"{self.name}, row {self.numbers[row]}, column {header}"


def read_sheet(path: Path, wanted: Collection[str]) -> Sheet:
    """All of a text file that holds no trial data. Those go through `opening`."""
    grid = read_delimited(str(path), read_text(path, DataError), set(map(fold, wanted)))
    if grid.problems:
        raise DataError(grid.problems)
    return Sheet.of(str(path), grid.header, grid.load(range(len(grid.header))), grid.numbers)


def read_delimited(name: str, text: str, wanted: Collection[str]) -> Grid:
    """Read a file. Its delimiter and header row are those that show most `wanted` columns."""
    delimiters = _DELIMITERS
    if stated := _SEPARATOR_LINE.match(text):
        text, delimiters = text[stated.end() :].removeprefix("\r").removeprefix("\n"), stated[1]
    openings = {each: _opening(text, each) for each in delimiters}
    found = {each: find_header(rows, wanted) for each, rows in openings.items()}
    delimiter = max(found, key=lambda each: (found[each][1], _width(openings[each], found[each])))
    start, matches = found[delimiter]
    records = [(n, row) for n, row in _records(name, text, delimiter) if n > start and any(row)]
    if not records:
        raise refusal(name, "the file is empty. It needs a row of column names.")
    (_, header), *body = records
    while not header[-1]:
        header.pop()
    fitting, problems = _by_width(name, body, len(header))
    swallowed = list(_swallowed_rows(name, fitting, delimiter, len(header)))
    problems += [each for each, is_certain in swallowed if is_certain]

    def load(positions: Sequence[int]) -> list[Column]:
        return [Column([_cell(row[at]) for _, row in fitting]) for at in positions]

    return Grid(
        header,
        [number for number, _ in fitting],
        load,
        problems if matches else [],
        [each for each, is_certain in swallowed if not is_certain],
        has_semicolons=delimiter == ";",
        header_is_certain=matches > 0,
    )


def _reader(text: str, delimiter: str, strict: bool) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=delimiter, strict=strict, skipinitialspace=delimiter != " ")


def _opening(text: str, delimiter: str) -> list[list[str]]:
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(islice(_reader(text[:5_000_000], delimiter, strict=False), ROWS_SEARCHED))
    return rows


def _width(rows: list[list[str]], header: tuple[int, int]) -> int:
    return len(rows[header[0]]) if rows else 0


def _records(name: str, text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    number = 0
    try:
        for number, record in enumerate(_reader(text, delimiter, strict=True), 1):
            check_size(name, number, len(record))
            yield number, [tidy(cell) for cell in record]
    except csv.Error as error:
        message = (
            f"this row cannot be read ({error}). Look for an unmatched quotation mark, or a file "
            "that was cut short."
        )
        raise DataError([Problem.at(name, message, number + 1)]) from None


def _cell(text: str) -> Cell:
    """Exports write ="007" to stop Excel from dropping the zeros."""
    found = text.startswith("=") and _KEPT_AS_TEXT.fullmatch(text)
    return found[1].strip() if found else text


def _by_width(name: str, body: Records, width: int) -> tuple[Records, list[Problem]]:
    fitting, problems = [], []
    for number, row in body:
        if len(row) >= width and not any(row[width:]):
            fitting.append((number, row))
            continue
        fix = "Look for a lost delimiter, or one inside a value that is not in quotes."
        if number == body[-1][0] and len(row) < width:
            fix = "The file may have been cut short. If this is a note, remove it."
        message = f"it has {counted(len(row), 'value')} under {counted(width, 'column')}. {fix}"
        problems.append(Problem.at(name, message, number))
    return fitting, problems


def _swallowed_rows(
    name: str, body: Records, delimiter: str, width: int
) -> Iterator[tuple[Problem, bool]]:
    """Two stray quotation marks make one value of all the rows between them.

    That is certain if, without them, every line would be a whole row of a table that is too wide
    for prose to fit it by chance.
    """
    summary = "a value in quotes runs over several lines that look like rows"
    for number, row in body:
        if width < 3 or ("\n" not in (whole := "".join(row)) and "\r" not in whole):
            continue
        if not any(cell.count(delimiter) >= width - 1 and cell.splitlines()[1:] for cell in row):
            continue
        lines = filter(None, delimiter.join(row[:width]).splitlines())
        message = f"{summary}. If they are rows, remove the stray quotation marks."
        if width >= _WIDE and all(line.count(delimiter) == width - 1 for line in lines):
            yield Problem.at(name, f"{message} If not, remove the line breaks.", number), True
        else:
            yield Problem.at(name, message, number, summary=summary), False
