"""Finds the row of column names among a file's first rows."""

from collections.abc import Collection, Sequence

from sapreport.data.cells import fold

ROWS_SEARCHED = 30


def score(row: Sequence[str], wanted: Collection[str]) -> int:
    """How like the header a row is: the folded `wanted` names in it, or with none, its names."""
    names = set(map(fold, row))
    if wanted:
        return len(names.intersection(wanted))
    return sum(any(map(str.isalpha, name)) for name in names)


def find_header(rows: Sequence[Sequence[str]], wanted: Collection[str]) -> tuple[int, int]:
    """The position of the first row that scores best, and its score."""
    scores = [score(row, wanted) for row in rows[:ROWS_SEARCHED]]
    if not any(scores):
        return next((at for at, row in enumerate(rows) if any(row)), 0), 0
    # With nothing to look for, a row of text can outscore a header that repeats a name.
    enough = max(scores) if wanted else 0.6 * max(scores)
    return next((at, each) for at, each in enumerate(scores) if each >= enough)
