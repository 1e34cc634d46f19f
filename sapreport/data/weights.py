"""Reads a file of weights: what each answer to each item adds to a score."""

from collections.abc import Sequence

import numpy as np

from sapreport.data.cells import fold
from sapreport.data.delimited import Sheet
from sapreport.data.value_sets import SYNTHETIC, ValueSet, column_numbers
from sapreport.errors import DataError, Problem
from sapreport.plan.instruments import Instrument

QUESTION, RESPONSE = "question", "response"


def answer_name(item: str, code: int | str) -> str:
    """The name of an answer's row."""
    return f"question {item}, response {code}"


def answer_names(instrument: Instrument) -> list[str]:
    """The rows that a file needs, in form order."""
    return [answer_name(item, c) for item, each in instrument.answers.items() for c in each.codes]


def read_weights(sheet: Sheet, wanted: Sequence[str], column: str) -> ValueSet:
    """One column's weights, by the name of each answer. The file must have just those `wanted`."""
    rows: dict[str, int] = {}
    problems: list[Problem] = []
    for row, name in enumerate(map(answer_name, sheet.column(QUESTION), sheet.column(RESPONSE))):
        if name not in wanted:
            message = "is not an answer of the questionnaire. Check that the versions agree."
            problems.append(Problem(sheet.place(row, RESPONSE), f"{name} {message}"))
        elif rows.setdefault(name, row) != row:
            message = f"{name} is also in row {sheet.numbers[rows[name]]}. Keep one row."
            problems.append(Problem(sheet.place(row, RESPONSE), message))
    if absent := [name for name in wanted if name not in rows]:
        more = f", or {len(absent) - 1} more" * (len(absent) > 1)
        message = f"there is no row for {absent[0]}{more}. Give every answer a weight."
        problems.append(Problem(sheet.name, message))
    values = np.reshape(column_numbers(sheet, column, problems), (-1, 1, 1))
    if problems:
        raise DataError(problems)
    return ValueSet(rows, values, (), SYNTHETIC in map(fold, sheet.header))
