"""The one place where a table of data is opened.

Only the columns that are asked for come out of it. Of the others, a message may give the name but
never a value.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from sapreport import limits
from sapreport.data import redcap, redcap_dictionary
from sapreport.data.cells import Column, Extract, Grid, fold, refusal
from sapreport.data.formats import CATALOGUE, format_of, read_grid, refusing_damage
from sapreport.data.frames import read_frame
from sapreport.data.labelled import Labels, read_catalogue
from sapreport.data.redcap_dictionary import Field
from sapreport.errors import DataError, Problem, counted, listed, suggest
from sapreport.plan.tables import ROW
from sapreport.textfiles import read_bytes

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class Source:
    """A table, and how to open it. `name` is what messages call it.

    `redcap` is None if a file with REDCap's own columns is to be taken as its export. A table that
    `is_numbered` has its rows' numbers in a column of their own.
    """

    name: str
    data: "Path | DataFrame"
    sheet: str | None = None
    dictionary: Path | None = None
    redcap: bool | None = False
    form: str | None = None
    is_numbered: bool = False


def open_sheet(
    source: Source, wanted: Sequence[str], also: Callable[[str], bool] = lambda _: False
) -> Extract:
    """The `wanted` columns of a table, and any others whose names `also` accepts."""
    fields, catalogue = _dictionary(source.dictionary)
    names = {fold(name) for name in wanted}
    if names and source.redcap is not False:
        names |= {*redcap.headings(fields), *redcap.OWN_COLUMNS}
    grid, kind = _grid(source, names, catalogue)
    grid = _numbered(grid) if source.is_numbered and ROW not in grid.header else grid
    name = source.name + (f", sheet {grid.sheet}" if grid.sheet else "")
    export, has_own_columns = redcap.Export(grid, fields), redcap.has_own_columns(grid.header)
    is_export = bool(fields or source.redcap or (source.redcap is None and has_own_columns))
    header = export.names if is_export else grid.header
    found, problems = _find(name, grid, header, [*wanted, *filter(also, filter(None, header))])
    with refusing_damage(name, kind):
        columns = (export.load if is_export else grid.load)(list(found.values()))
        sheet = Extract(
            name,
            grid.numbers,
            dict(zip(found, columns, strict=True)),
            [*problems, *grid.problems],
            grid.queries,
            is_whole=not grid.problems,
            title=grid.sheet,
            epoch=grid.epoch,
            has_semicolons=grid.has_semicolons,
            looks_like_redcap=has_own_columns or any(map(redcap.is_checkbox, header)),
        )
        if not is_export:
            return replace(sheet, queries=[*grid.queries, *_checkbox_queries(name, export, found)])
        return replace(sheet, entries=export.entries(), in_form=_in_form(name, export, source.form))


def read_dictionary(path: Path) -> list[Field] | None:
    """The fields of a REDCap data dictionary, or None if the file is something else."""
    content = read_bytes(path, DataError, limits.FILE_BYTES)
    if format_of(content) not in ("text", "xlsx", "xls"):
        return None
    try:
        grid = read_grid(str(path), content, None, redcap_dictionary.NAMES)
    except DataError:
        return None
    is_one = redcap_dictionary.is_dictionary(grid.header)
    return redcap_dictionary.read_fields(str(path), grid) if is_one else None


def _content(path: Path) -> bytes:
    if not path.exists():
        message = "there is no such file. Put it there, or name its folder with --data."
        raise refusal(str(path), message)
    return read_bytes(path, DataError, limits.FILE_BYTES)


def _grid(source: Source, names: set[str], catalogue: dict[str, Labels]) -> tuple[Grid, str]:
    if not isinstance(source.data, Path):
        return read_frame(source.name, source.data), "text"
    content = _content(source.data)
    return read_grid(source.name, content, source.sheet, names, catalogue), format_of(content)


def _numbered(grid: Grid) -> Grid:
    def load(positions: Sequence[int]) -> list[Column]:
        own = iter(grid.load([at for at in positions if at < len(grid.header)]))
        numbers = Column([str(number) for number in grid.numbers])
        return [next(own) if at < len(grid.header) else numbers for at in positions]

    return replace(grid, header=[*grid.header, ROW], load=load)


def _dictionary(path: Path | None) -> tuple[list[Field], dict[str, Labels]]:
    if path is None:
        return [], {}
    content = _content(path)
    if format_of(content) == CATALOGUE:
        with refusing_damage(str(path), CATALOGUE):
            return [], read_catalogue(content)
    grid = read_grid(str(path), content, None, redcap_dictionary.NAMES)
    return redcap_dictionary.read_fields(str(path), grid), {}


def _find(
    name: str, grid: Grid, header: list[str], wanted: list[str]
) -> tuple[dict[str, int], list[Problem]]:
    """Each column's position: by its name, else in another case, else by another name it has."""
    long_names = [(grid.long_names or {}).get(each, "") for each in grid.header]
    indexes: list[dict[str, list[int]]] = [defaultdict(list) for _ in range(4)]
    spellings = (header, map(fold, header), map(fold, grid.header), map(fold, long_names))
    for index, spelt in zip(indexes, spellings, strict=True):
        for position, each in enumerate(spelt):
            index[each].append(position)
    found, problems = {}, []
    for column in dict.fromkeys(wanted):
        keys = [column, *[fold(column)] * 3]
        positions = next((i[key] for i, key in zip(indexes, keys, strict=True) if key in i), [])
        if len(positions) == 1:
            found[column] = positions[0]
        elif positions:
            message = (
                f"there are {len(positions)} columns called '{column}', or under that merged "
                "heading. Rename or remove one."
            )
            problems.append(Problem(name, message, name, column=column))
    taken = set(found.values())
    spare = [each for at, each in enumerate(header) if each and at not in taken]
    refused = {problem.column for problem in problems}
    missing = [each for each in dict.fromkeys(wanted) if each not in found and each not in refused]
    if missing and not (grid.header_is_certain or found):
        raise refusal(name, _no_header(missing, spare))
    for column in missing:
        message = (
            f"there is no column '{column}', which the plan needs. {_hint(column, spare, grid)}"
        )
        problems.append(Problem(name, message.strip(), name, column=column))
    return found, problems


def _hint(column: str, spare: list[str], grid: Grid) -> str:
    short = [each for each in spare if len(column) > 8 and fold(each) == fold(column[:8])]
    if short and grid.long_names is not None:
        return (
            f"This file's names are cut to 8 characters. If '{short[0]}' is this column, say so "
            "with `column` or `columns` in the plan."
        )
    if "complete?" in map(fold, spare):
        return "This looks like a REDCap export of labels. Give the table its `dictionary`."
    return suggest(column, spare) if spare else ""


def _no_header(missing: list[str], first_row: list[str]) -> str:
    """With no name to show that the first row is a header, it may be data, and is not listed."""
    names = listed([f"'{each}'" for each in missing[:4]] + ["others"] * (len(missing) > 4), "or")
    near = re.match("Did you mean.*", suggest(missing[0], first_row))
    fix = near[0] if near else "Check that this is the right file, and that it has a header."
    return f"there is no column {names}, which the plan needs. {fix}"


def _in_form(name: str, export: redcap.Export, form: str | None) -> list[bool] | None:
    if form is None:
        return None
    if redcap.slug(form) not in (forms := export.form_names()):
        raise refusal(name, f"there is no form '{form}'. {suggest(form, forms.values())}")
    return export.rows_of(form)


def _checkbox_queries(name: str, export: redcap.Export, found: dict[str, int]) -> Iterator[Problem]:
    for column, position in found.items():
        is_on_form = redcap.is_checkbox(column) and export.forms[position]
        if is_on_form and (rows := export.false_zeros(position)):
            summary = (
                f"0 is read as an answer on {counted(len(rows), 'form')} never filled in. "
                "Give this table `redcap: true` to make it missing"
            )
            yield Problem.at(name, f"{summary}.", column=column, summary=summary)
