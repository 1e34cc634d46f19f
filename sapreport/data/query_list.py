"""The list of errors and queries that goes to a data manager, as an Excel workbook."""

import io
from collections.abc import Sequence
from itertools import count
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from sapreport.data.workbook import MOST_ROWS, Value, Worksheet, workbook
from sapreport.errors import Problem

_COLUMNS = {
    "Severity": 11,
    "File": 24,
    "Row": 7,
    "Column": 20,
    "Value": 16,
    "Participant": 14,
    "Problem": 80,
    "Response": 30,
}
_UNTOUCHED = b"sapreport query list"  # a comment on the archive, which any saving drops


def write_query_list(path: Path, errors: Sequence[Problem], queries: Sequence[Problem]) -> Path:
    """Write the list, and return where. Any file but an untouched earlier list is left alone."""
    rows = [_row("Error", each) for each in errors] + [_row("Query", each) for each in queries]
    if len(rows) > MOST_ROWS:
        more = Problem("", f"There are {len(rows) - MOST_ROWS + 1:,} more, which do not fit.")
        rows[MOST_ROWS - 1 :] = [_row("", more)]
    sheet = Worksheet("Queries", list(_COLUMNS), rows, list(_COLUMNS.values()))
    content = io.BytesIO(workbook([sheet]))
    with ZipFile(content, "a") as archive:
        archive.comment = _UNTOUCHED
    names = (path.with_stem(f"{path.stem}-{n}") if n > 1 else path for n in count(1))
    free = next(each for each in names if not each.exists() or is_untouched_list(each))
    free.parent.mkdir(parents=True, exist_ok=True)
    free.write_bytes(content.getvalue())
    return free


def is_untouched_list(path: Path) -> bool:
    """Whether a file is a query list in which nobody has saved anything."""
    try:
        with ZipFile(path) as archive:
            return archive.comment == _UNTOUCHED
    except (OSError, BadZipFile):
        return False


def _row(severity: str, problem: Problem) -> list[Value]:
    place: list[Value] = [problem.file or problem.where, problem.row, problem.column]
    return [severity, *place, problem.value, problem.participant, problem.message]
