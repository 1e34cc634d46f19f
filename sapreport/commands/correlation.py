"""The command that looks up published correlations between baseline and follow-up."""

import json
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from sapreport.errors import SapreportError

if TYPE_CHECKING:
    from sapreport.evidence.correlations import Correlations, Evidence

Found = Mapping[str, Sequence["Correlations"]]

_WIDTH = 88


class By(StrEnum):
    """The tables that can be listed whole."""

    INSTRUMENT = "instrument"
    MONTHS = "months"
    TRIAL = "trial"


def command(
    instrument: Annotated[
        str | None, typer.Option(help="An instrument or subscale, such as EQ-5D or 'SF-36 pain'.")
    ] = None,
    months: Annotated[float | None, typer.Option(help="The months of follow-up.")] = None,
    by: Annotated[By | None, typer.Option(help="List a whole table.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Look up published correlations between baseline and follow-up, to assume in a sample size."""
    from sapreport.evidence.correlations import published

    evidence = published()
    found: dict[str, Sequence[Correlations]] = {}
    if instrument is not None:
        found["instrument"] = evidence.for_instrument(instrument)
    if months is not None:
        found["months"] = evidence.for_months(months)
    if by in found:
        raise SapreportError(f"--by {by} lists all that --{by} chooses from. Remove one.")
    if by:
        found[by] = evidence.tables[by]
    notes = list(_notes(evidence, found, months))
    print(_json(evidence, found, notes) if as_json else _text(evidence, found, notes))


def _notes(evidence: "Evidence", found: Found, months: float | None) -> Iterator[str]:
    if months is not None and float(found["months"][0].label) != months:
        shown = "times on either side are" if len(found["months"]) > 1 else "time is"
        yield f"No trial had a follow-up at {months:g} months, so the nearest {shown} shown."
    if len(found) > 1:
        yield "The source does not cross its tables: each row pools over what the others divide by."
    for row in found.get("instrument", ()):
        if row.label in evidence.remarks:
            yield f"{row.label}: {evidence.remarks[row.label]}"


def _json(evidence: "Evidence", found: Found, notes: list[str]) -> str:
    overall = evidence.overall._asdict() | {
        "q1": evidence.quartiles[0],
        "q3": evidence.quartiles[1],
        "weighted_mean": evidence.weighted_mean,
        "clustered_mean": evidence.clustered_mean._asdict(),
        "slope_per_month": evidence.slope_per_month._asdict(),
    }
    tables = {by.value: [row._asdict() for row in found.get(by, ())] for by in By}
    everything = {"source": evidence.citation, "overall": overall, **tables, "notes": notes}
    return json.dumps(everything, indent=2)


def _text(evidence: "Evidence", found: Found, notes: list[str]) -> str:
    from sapreport.displays.published import HEADERS, STUBS, averages, cells, trend
    from sapreport.formatting import MINUS

    blocks = [
        [[STUBS[by], *HEADERS], *([row.label, *cells(row)] for row in rows)]
        for by, rows in found.items()
    ]
    overall = [evidence.overall.label, *cells(evidence.overall)]
    blocks.append([overall] if found else [["", *HEADERS], overall])
    paragraphs = [
        *notes,
        f"{averages(evidence)} {trend(evidence)}",
        "Assuming too high a correlation leaves a trial underpowered. A row may rest on one trial, "
        "so weigh its spread and its number of correlations, and prefer data from your own "
        "population.",
        f"Source: {evidence.citation}.",
    ]
    trials = len(evidence.tables["trial"])
    title = f"Published correlations between baseline and follow-up, from {trials} trials"
    parts = [title, *_aligned(blocks), *(textwrap.fill(text, _WIDTH) for text in paragraphs)]
    return "\n\n".join(parts).replace(MINUS, "-")  # which every terminal can print


def _aligned(blocks: list[list[list[str]]]) -> Iterator[str]:
    """Blocks of rows in the same columns, with labels ranged left and numbers right."""
    rows = [row for block in blocks for row in block]
    first, *rest = (max(map(len, column)) for column in zip(*rows, strict=True))
    for block in blocks:
        yield "\n".join(
            "  ".join([label.ljust(first), *map(str.rjust, cells, rest)]) for label, *cells in block
        )
