"""Participants' ids. They are text, and a near miss is named but never joined."""

import re
from collections import defaultdict
from collections.abc import Iterable

from sapreport.data.cells import Column, Extract, Unreadable, fold, is_blank, shown
from sapreport.errors import Problem

BLANK_ID = "the id is blank. Add it, or remove the row."

_SCIENTIFIC = re.compile(r"\d[.,]\d+E\+\d\d")


def read_ids(sheet: Extract, header: str) -> tuple[list[str], dict[int, str], list[Problem]]:
    """Each row's id, what is wrong with any that cannot be trusted, and queries."""
    column = sheet.columns[header]
    ids, faults, queries = _written(column), {}, []
    for row, cell in enumerate(column.cells):
        if isinstance(cell, Unreadable):
            faults[row] = f"'{cell.text}' {cell.reason}"
        elif isinstance(cell, float) and abs(cell) >= column.exact_below:
            faults[row] = (
                f"'{ids[row]}' has more digits than this file keeps in a number, so its last ones "
                "may be wrong. Export the ids again, as text."
            )
        elif _SCIENTIFIC.fullmatch(ids[row]):
            summary = "an id looks like a long number that Excel has shortened"
            message = f"{summary}. Export the ids again, as text."
            queries.append(sheet.problem(row, header, message).as_query(summary))
    return ids, faults, queries


def _written(column: Column) -> list[str]:
    """Text ids that were encoded as numbers live on as labels, and the numbers mean nothing."""
    cells = [cell for cell in column.cells if not is_blank(cell)]
    is_encoded = bool(column.labels) and all(cell in column.labels for cell in cells)
    return [
        column.labels.get(cell, "")
        if is_encoded and isinstance(cell, str | int | float)
        else shown(cell)
        for cell in column.cells
    ]


def _essence(id_: str) -> str:
    return re.sub(r"(?<!\d)0+(?=\d)|[.,]0+$", "", fold(id_)).replace(" ", "")


class Lookalikes:
    """The ids that differ only in leading zeros, a decimal point, case or spaces."""

    def __init__(self, ids: Iterable[str]) -> None:
        self._groups: dict[str, list[str]] = defaultdict(list)
        for id_ in ids:
            self._groups[_essence(id_)].append(id_)

    def of(self, id_: str) -> list[str]:
        """The other ids that `id_` could be a spelling of."""
        return [each for each in self._groups.get(_essence(id_), ()) if each != id_]

    def hint(self, id_: str) -> str:
        """A sentence on what became of an id that matches none."""
        if not (others := self.of(id_)):
            return "Correct either file."
        lost = others[0].lstrip("0") == id_.lstrip("0")
        cause = "Excel drops leading zeros unless a column is text" if lost else "ids are text"
        return f"'{others[0]}' is, but {cause}. Write them the same in both files."
