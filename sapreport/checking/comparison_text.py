"""Words a comparison for the screen, and lists it for a file."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from sapreport.checking.comparison import Comparison, Pair, Status
from sapreport.checking.stored import in_words
from sapreport.errors import counted
from sapreport.results import Key
from sapreport.spreadsheets import in_full, write_listing

MOST_SHOWN = 20
_HEADER = (
    *Key._fields,
    "statistic",
    "first",
    "second",
    "difference",
    "relative",
    "status",
    "remark",
)


def write_comparison(found: Comparison, path: Path) -> None:
    """Write every row of either file."""
    rows = (
        (*p.name[0], p.name[1], p.first, p.second, p.difference, p.relative, p.status, p.remark)
        for p in found.pairs
    )
    write_listing(path, _HEADER, rows)


def describe(found: Comparison) -> Iterator[str]:
    """The lines of a report, with its verdict last."""
    for label, file in (("First: ", found.first), ("Second:", found.second)):
        yield f"{label} {file.path} ({counted(len(file.written), 'row')})"
    yield from _section(
        "Different, largest relative difference first",
        ("First", "Second", "Difference", "Relative"),
        [
            (pair, *_values(pair), f"{pair.difference:+.3g}", f"{pair.relative:.3g}")
            for pair in found.having(Status.DIFFERS)
        ],
    )
    blanks = [(pair, *_values(pair)) for pair in found.having(Status.BLANK)]
    yield from _section("A value against a blank", ("First", "Second"), blanks)
    for side, status in enumerate((Status.FIRST_ONLY, Status.SECOND_ONLY)):
        if not found.rules.common:
            alone = [(pair, _values(pair)[side]) for pair in found.having(status)]
            yield from _section(f"Only in the {('first', 'second')[side]}", ("Value",), alone)
    remarks = [(p, p.remark) for p in found.pairs if p.remark and p.status != Status.FIRST_ONLY]
    yield from _section("Look at these first", ("Why",), remarks, str.ljust)
    yield ""
    yield from _verdict(found)


def _values(pair: Pair) -> tuple[str, str]:
    first, second = (in_full(float(f"{v:.12g}")) or "blank" for v in (pair.first, pair.second))
    return (in_full(pair.first), in_full(pair.second)) if first == second else (first, second)


def _section(
    title: str,
    header: Sequence[str],
    rows: Sequence[tuple[Pair, *tuple[str, ...]]],
    align: Callable[[str, int], str] = str.rjust,
) -> Iterator[str]:
    if not rows:
        return
    lines = [("Result", *header), *((in_words(row[0].name), *row[1:]) for row in rows[:MOST_SHOWN])]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    yield f"\n{title} ({len(rows)}):"
    for name, *cells in lines:
        yield "  ".join(["", name.ljust(widths[0]), *map(align, cells, widths[1:])]).rstrip()
    if len(rows) > MOST_SHOWN:
        yield f"  and {len(rows) - MOST_SHOWN} more, which --out FILE lists."


def _verdict(found: Comparison) -> Iterator[str]:
    rules, differing = found.rules, found.having(Status.DIFFERS)
    first, second = (len(found.having(each)) for each in (Status.FIRST_ONLY, Status.SECOND_ONLY))
    if (first or second) and rules.common:
        yield f"Left out: {counted(first, 'row')} only in the first, {second} only in the second."
    elif (first or second) and found.compared:
        yield "To compare only the rows in both files, add --common."
    if rounding := sum(pair.only_rounding for pair in differing):
        yield f"Rounding could explain {rounding} of the differences. To allow it, add --rounded."
    if not found.compared:
        yield "Nothing was compared, as no row has a number in both files. Check their ids."
        return
    within = (
        f"a relative difference of {rules.tolerance:g} or an absolute one of {rules.absolute:g}"
    )
    within += ", or to the digits written" * rules.rounded
    if found.agrees:
        what = "The rows in common" if first or second else "The files"
        yield f"{what} agree: {counted(found.compared, 'number')}, to within {within}."
    else:
        yield (
            f"The files do not agree. Of {counted(found.compared, 'number')} in both, "
            f"{found.compared - len(differing)} matched to within {within}."
        )
