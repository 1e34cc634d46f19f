"""Outlines a plan from a table of data, or from a REDCap dictionary."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from sapreport.data import redcap
from sapreport.data.cells import BadValue, Column, Extract, fold, is_blank, refusal, shown
from sapreport.data.excel import LARGEST
from sapreport.data.opening import Source, open_sheet
from sapreport.data.redcap_dictionary import Field
from sapreport.data.spelling import settle
from sapreport.data.values import Converter
from sapreport.drafting import visits
from sapreport.drafting.guesses import Guess, from_field, from_values, is_bookkeeping
from sapreport.drafting.outline import Entry, Outline, add_columns, named_arms, with_control_last
from sapreport.errors import DataError
from sapreport.plan.tables import ROW, File

_ID = re.compile(
    r"(record|study|trial|u?subj(ect)?|participant|patient|pat|pt|p|person|case)?"
    r"[\W_]*(id|identifier|no|num|number)|subject|participant|patient|record|pin"
)
_VISIT = re.compile(r"visit|event|time|month|week|wave|occasion|period|day|assess|follow|phase")
_MOST_VISITS = 60


def outline_dictionary(fields: list[Field], file: str) -> Outline:
    """The outline for the export that a dictionary describes."""
    outline = Outline({"file": "export.csv", "id": fields[0].name, "dictionary": file})
    guesses = _usable(outline, [from_field(each) for each in fields[1:] if each.kind != "status"])
    outline.arm = next(map(with_control_last, named_arms(guesses)), None)
    arm = outline.arm.header if outline.arm else None
    add_columns(outline, [each for each in guesses if each.header != arm], find_visits=True)
    outline.remarks += [
        "The data are taken to be an export called export.csv, beside the plan.",
        "Ranges are the dictionary's, which REDCap lets people override.",
        "A dictionary does not list events or say which forms repeat, so each field is read once "
        "a participant. If the project has those, draft from the export instead.",
    ]
    return outline


def outline_data(path: Path, file: str) -> Outline:
    """The outline for a table, whose path from the plan is `file`."""
    sheet = open_sheet(Source(str(path), path, LARGEST, redcap=None), [], lambda _: True)
    if sheet.entries is None and sheet.looks_like_redcap:
        sheet = open_sheet(Source(str(path), path, LARGEST, redcap=True), [], lambda _: True)
    if not sheet.is_whole:
        raise DataError(each for each in sheet.problems if each.row)
    if not sheet.numbers or not sheet.columns:
        raise refusal(sheet.name, "there are no rows under a header, so no plan can be drafted.")
    id_, visit = _keys(sheet)
    outline = Outline({"file": file, "id": id_}, visit_column=visit)
    if id_ == ROW:
        sheet = replace(sheet, columns=sheet.columns | {ROW: Column(list(sheet.numbers))})
    elif not visit and sheet.entries is None and len(set(sheet.texts(id_))) < len(sheet.numbers):
        outline.remarks.append(
            "Ids repeat, and no column of visits tells their rows apart, so the data cannot be "
            "read yet. Add such a column and draft again, or remove the repeats."
        )
    outline.left_out = {each.column: "its name is not unique" for each in sheet.problems}
    if sheet.title:
        outline.settings["sheet"] = sheet.title
        outline.remarks.append(f"The sheet '{sheet.title}' is read, as the largest on show.")
    if sheet.entries is not None:
        outline.settings["redcap"] = "true"
    headers = [h for h in sheet.columns if h not in (id_, visit) and not is_bookkeeping(h)]
    guesses = _usable(outline, [from_values(each, sheet.columns[each]) for each in headers])
    guesses = _take_logs(outline, sheet, _readable(outline, sheet, guesses))
    once = [each for each in guesses if _is_constant(sheet, id_, each.header)]
    outline.arm = _arm(outline, sheet, once)
    arm = outline.arm.header if outline.arm else None
    guesses = [each for each in guesses if each.header != arm]
    if visit:
        _add_rows(outline, sheet, visit, guesses, {each.header for each in once})
    else:
        add_columns(outline, guesses, find_visits=True)
    return outline


def _usable(outline: Outline, guesses: Sequence[Guess]) -> list[Guess]:
    outline.left_out |= {each.header: each.note for each in guesses if each.type == "text"}
    return [each for each in guesses if each.type != "text"]


def _keys(sheet: Extract) -> tuple[str, str | None]:
    """The column of ids and, if they repeat, the column of visits."""
    if sheet.entries is not None:
        return next(iter(sheet.columns)), redcap.EVENT if redcap.EVENT in sheet.columns else None
    full = {h: sheet.texts(h) for h, c in sheet.columns.items() if not any(map(is_blank, c.cells))}
    named = [header for header in full if _ID.fullmatch(fold(header))]
    whole = [h for h, texts in full.items() if not any(re.search(r"\d[.,]\d", t) for t in texts)]
    for header in [*named, *whole[:3]]:
        ids = full[header]
        if len(set(ids)) == len(ids):
            return header, None
        for other in sorted(full, key=lambda each: not _VISIT.search(fold(each))):
            is_few = len(set(full[other])) <= min(_MOST_VISITS, len(ids) / 2)
            is_likely = header in named or _VISIT.search(fold(other))
            if is_few and is_likely and len(set(zip(ids, full[other], strict=True))) == len(ids):
                return header, other
    faulty = (header for header in sheet.columns if _ID.fullmatch(fold(header)))
    return next(iter(named), next(faulty, ROW)), None  # `check` will list repeats and blanks


def _readable(outline: Outline, sheet: Extract, guesses: list[Guess]) -> list[Guess]:
    """The guesses that hold for every cell. What the file proves of its spelling is set down."""
    spelling, kept = settle(File(file=sheet.name), sheet, [each.raw for each in guesses]), []
    if spelling.decimal == ",":
        outline.settings["decimal"] = ","
    if spelling.orders in ({"dmy"}, {"mdy"}):
        [outline.settings["dates"]] = spelling.orders
    for guess in guesses:
        converter = Converter(guess.raw, sheet.columns[guess.header], spelling)
        try:
            for cell in dict.fromkeys(converter.column.cells):
                converter.convert(cell)
            kept.append(guess)
        except BadValue as error:
            outline.left_out[guess.header] = f"a value {error}".rstrip(".")
    return kept


def _rows_with(sheet: Extract, header: str) -> list[int]:
    return [row for row, cell in enumerate(sheet.columns[header].cells) if not is_blank(cell)]


def _take_logs(outline: Outline, sheet: Extract, guesses: list[Guess]) -> list[Guess]:
    """Make an event log of each form that repeats, and return the other columns."""
    if sheet.entries is None or redcap.INSTANCE not in sheet.columns:
        return guesses
    repeats, rest = set(_rows_with(sheet, redcap.INSTANCE)), []
    forms = sheet.texts(redcap.INSTRUMENT) if redcap.INSTRUMENT in sheet.columns else None
    for guess in guesses:
        rows = repeats.intersection(_rows_with(sheet, guess.header))
        if not rows:
            rest.append(guess)
        elif forms and forms[min(rows)] and re.fullmatch(r"\w[\w-]*", guess.header):
            outline.logs.setdefault(forms[min(rows)], []).append(guess)
        else:
            outline.left_out[guess.header] = "it repeats within an event"
    return rest


def _by_id(sheet: Extract, id_: str, header: str) -> dict[str, set[str]]:
    found, ids, texts = defaultdict(set), sheet.texts(id_), sheet.texts(header)
    for row in _rows_with(sheet, header):
        found[ids[row]].add(fold(texts[row]))
    return found


def _is_constant(sheet: Extract, id_: str, header: str) -> bool:
    return all(len(values) == 1 for values in _by_id(sheet, id_, header).values())


def _arm(outline: Outline, sheet: Extract, guesses: list[Guess]) -> Guess | None:
    """The column named like an allocation, or else the most even split of everyone."""
    id_, size = outline.settings["id"], len(set(sheet.texts(outline.settings["id"])))
    options = [_as_levels(sheet, each) for each in guesses if each.type != "date"]
    shares = {
        each.header: Counter(min(values) for values in _by_id(sheet, id_, each.header).values())
        for each in options
        if 2 <= len(each.levels) <= 8
        and len(set(each.levels.values())) == len(each.levels)
        and not each.missing
    }
    options = [each for each in options if each.header in shares]
    whole = [each for each in options if shares[each.header].total() == size]
    named = named_arms(whole) or named_arms(options)
    even = sorted(whole, key=lambda g: max(shares[g.header].values()) * len(g.levels))
    if not named and even:
        outline.remarks.append(
            f"No column is named like an allocation. '{even[0].header}' stands in for one, only so "
            "that the plan runs."
        )
    if named and shares[named[0].header].total() < size:
        outline.only_with = named[0].header
        outline.remarks.append("Those with no arm were never randomised, and are left out.")
    return next(map(with_control_last, named or even), None)


def _as_levels(sheet: Extract, guess: Guess) -> Guess:
    """A column's values as levels, without any label that nobody has."""
    seen = {shown(cell) for cell in sheet.columns[guess.header].cells if not is_blank(cell)}
    if guess.type == "continuous" and all(text.isdigit() for text in seen):
        return replace(guess, type="categorical", levels={t: t for t in sorted(seen, key=int)})
    is_labelled = guess.levels.keys() > seen
    levels = {c: text for c, text in guess.levels.items() if c in seen or not is_labelled}
    return replace(guess, levels=levels)


def _add_rows(
    outline: Outline, sheet: Extract, visit: str, guesses: list[Guess], constant: set[str]
) -> None:
    """Add the columns of a long table. One that never changes belongs to the participant."""
    is_export, texts = sheet.entries is not None, sheet.texts(visit)
    first: dict[str, str] = {}
    codes = [first.setdefault(redcap.slug(t) if is_export else fold(t), t) for t in texts]
    named = {shown(code): label for code, label in sheet.columns[visit].labels.items()}
    seen = {g.header: {codes[row] for row in _rows_with(sheet, g.header)} for g in guesses}
    used = set().union(*seen.values())
    labels = {c: named.get(c) or visits.label_of(c) for c in first.values() if c in used}
    order = list(labels) if is_export else visits.in_order(labels)
    outline.visits = {code: labels[code] for code in order}
    if not is_export and constant >= seen.keys():  # a table of visits needs a column
        constant = constant - set(list(seen)[-1:])
    for guess in guesses:
        when = tuple(code for code in order if code in seen[guess.header])
        if guess.header in constant and (not when or order[0] in when):
            outline.entries.append(Entry(guess.header, guess, guess.header))
        else:
            outline.entries.append(Entry(guess.header, guess, guess.header, when, in_rows=True))
