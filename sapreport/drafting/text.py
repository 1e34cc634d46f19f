"""Writes an outline as a plan, with comments that say what was guessed."""

import json
import os
import re
import textwrap
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from sapreport.data.cells import shown
from sapreport.data.opening import read_dictionary
from sapreport.drafting.guesses import Guess
from sapreport.drafting.outline import Entry, Outline
from sapreport.drafting.survey import outline_data, outline_dictionary
from sapreport.errors import listed
from sapreport.plan.tables import ROW

_TAKEN = (
    "arm",
    "baseline",
    "visit",
    "level",
    "total",
    "all",
    "participants",
    "screening",
    "visits",
)
_MOST_OUTCOMES_SHOWN = 12


def draft(source: Path, folder: Path) -> tuple[str, list[str]]:
    """The text of a plan in `folder` for a data file or dictionary, and its chief guesses."""
    file = source.resolve().as_posix()
    with suppress(ValueError):  # on Windows, no relative path leads to another drive
        file = Path(os.path.relpath(source.resolve(), folder.resolve())).as_posix()
    fields = read_dictionary(source)
    outline = outline_dictionary(fields, file) if fields else outline_data(source, file)
    guesses = list(_guesses(outline))
    head = _comment(f"Drafted from {source.name}. Check each of these guesses against the SAP:")
    head += [line for guess in guesses for line in _comment(guess, "# - ")]
    return "\n".join([*head, *_sections(outline, source.stem), ""]), guesses


def _guesses(outline: Outline) -> Iterator[str]:
    if outline.settings["id"] == ROW:
        yield "No column holds ids, so each row is a different participant, known by its number."
    else:
        yield f"'{outline.settings['id']}' identifies participants."
    if outline.arm:
        control = list(outline.arm.levels.values())[-1]
        yield f"'{outline.arm.header}' is the allocation, and '{control}' is the control."
    else:
        yield "No column could be the allocation, so `arms` is a placeholder. Fill it in."
    if outline.visits:
        first = "The first is" if outline.baseline else "None is marked as"
        yield f"The visits are {listed(outline.visits)}, in that order. {first} the baseline."
        yield "Numbers that are measured at follow-up are outcomes."
    else:
        yield "No visits were found, so nothing is taken as an outcome. Move yours to `outcomes`."
    if coded := [each.stem for each in outline.entries if each.guess.missing]:
        yield f"{listed(coded)} seem{'s' * (len(coded) == 1)} to have codes for missing values."
    yield "Types and levels are as the file suggests. Codes without labels may pass for numbers."
    yield from outline.remarks


def _comment(text: str, start: str = "# ") -> list[str]:
    text = "".join(each if each.isprintable() else " " for each in text)
    return textwrap.wrap(text, 100, initial_indent=start, subsequent_indent="#".ljust(len(start)))


def _quoted(text: str) -> str:
    is_plain = re.fullmatch(r"(-(?=\d))?\w[\w ./()%+-]*(?<! )", text) and text != "null"
    if is_plain:
        return text
    return "".join(
        each if each.isprintable() else f"\\U{ord(each):08x}"
        for each in json.dumps(text, ensure_ascii=False)
    )


def _list(words: Iterable[str]) -> str:
    return f"[{', '.join(map(_quoted, words))}]"


def _mapping(pairs: dict[str, str]) -> str:
    return "{" + ", ".join(f"{_quoted(key)}: {value}" for key, value in pairs.items()) + "}"


def _levels(levels: dict[str, str]) -> str:
    if list(levels) == list(levels.values()):
        return _list(levels)
    return _mapping({code: _quoted(label) for code, label in levels.items()})


def _names(words: Iterable[str], *, digit_first: bool = False) -> list[str]:
    """A name for each, which no other has and which an expression can use."""
    names: dict[str, None] = {}
    for word in words:
        stem = re.sub(r"\W+", "_", word.lower()).strip("_")[:40] or "column"
        stem = f"x{stem}" if stem[0].isdigit() and not digit_first else stem
        name, number = stem, 1
        while name in names or name in (("all",) if digit_first else _TAKEN):
            name = f"{stem}_{(number := number + 1)}"
        names[name] = None
    return list(names)


def _declaration(guess: Guess) -> dict[str, str]:
    ends = ", ".join("null" if end is None else shown(end) for end in guess.range)
    keys = {
        "label": _quoted(guess.label),
        "type": "date" * (guess.type == "date"),
        "levels": _levels(guess.levels) * bool(guess.levels),
        "range": f"[{ends}]" * (guess.range != (None, None)),
        "missing": _list(guess.missing) * bool(guess.missing),
    }
    return {key: value for key, value in keys.items() if value}


def _is_outcome(entry: Entry, outline: Outline) -> bool:
    return entry.guess.type == "continuous" and bool(set(entry.visits) - {outline.baseline})


def _sections(outline: Outline, title: str) -> Iterator[str]:
    yield from ("format: 1", "trial:", f"  title: {_quoted(title)}", *_data(outline), "arms:")
    arm = outline.arm or Guess("arm", "", "categorical", {"1": "Intervention", "0": "Control"})
    yield f"  column: {_quoted(arm.header)}"
    yield f"  levels: {_levels(arm.levels)}   # code in the data: label; control last"
    stems = (re.sub(r"_arm_\d+$", "", code) for code in outline.visits)
    visits = dict(zip(outline.visits, _names(stems, digit_first=True), strict=True))
    yield from ["visits:   # in time order"] * bool(visits)
    yield from (f"  {name}: {_visit(outline, code, name)}" for code, name in visits.items())
    entries = dict(zip(_names(each.stem for each in outline.entries), outline.entries, strict=True))
    outcomes = {name: each for name, each in entries.items() if _is_outcome(each, outline)}
    variables = {name: each for name, each in entries.items() if name not in outcomes}
    yield from ["variables:   # categorical with `levels`, else continuous"] * bool(variables)
    yield from (_entry(name, each, visits, False) for name, each in variables.items())
    yield from ["outcomes:   # give each its `range`, and `better: lower` or `higher`"] * bool(
        outcomes
    )
    yield from (_entry(name, each, visits, True) for name, each in outcomes.items())
    yield from ["# Columns left out:"] * bool(outline.left_out)
    for header, reason in outline.left_out.items():
        yield from _comment(f"{header}: {reason}.", "# - ")
    yield from _displays(outline, entries, outcomes)


def _visit(outline: Outline, code: str, name: str) -> str:
    keys = {"label": _quoted(outline.visits[code])}
    keys |= {"code": _quoted(code)} if code != name else {}
    return _mapping(keys | ({"baseline": "true"} if code == outline.baseline else {}))


def _data(outline: Outline) -> Iterator[str]:
    settings = {key: _quoted(value) for key, value in outline.settings.items()}
    only = {"only_with": _quoted(outline.only_with)} if outline.only_with else {}
    yield from ("data:", f"  participants: {_mapping(settings | only)}")
    if outline.visit_column and any(each.in_rows for each in outline.entries):
        yield f"  visits: {_mapping(settings | {'visit': _quoted(outline.visit_column)})}"
    for name, (form, columns) in zip(_names(outline.logs), outline.logs.items(), strict=True):
        yield f"  {name}:   # a form that repeats, read as an event log"
        yield from (f"    {key}: {value}" for key, value in settings.items())
        yield f"    form: {_quoted(form)}"
        yield from ("    time: none   # or the column of each event's date", "    columns:")
        yield from (f"      {each.header}: {_mapping(_declaration(each))}" for each in columns)


def _entry(name: str, entry: Entry, visits: dict[str, str], is_outcome: bool) -> str:
    keys = _declaration(entry.guess)
    usual = f"{name}_{{visit}}" if entry.visits and not entry.in_rows else name
    if entry.pattern != usual:
        keys["column"] = _quoted(entry.pattern)
    if entry.in_rows:
        keys["table"] = "visits"
    if entry.visits and len(entry.visits) < len(visits):
        keys["visits"] = _list(visits[code] for code in entry.visits)
    elif entry.visits and not is_outcome:
        keys["visits"] = "all"
    return f"  {_quoted(name)}: {_mapping(keys)}"


def _displays(
    outline: Outline, entries: dict[str, Entry], outcomes: dict[str, Entry]
) -> Iterator[str]:
    rows = [
        name
        for name, each in entries.items()
        if each.guess.type != "date" and (not each.visits or outline.baseline in each.visits)
    ]
    shown_first = list(outcomes)[:_MOST_OUTCOMES_SHOWN]
    if outcomes:
        name, entry = next(iter(outcomes.items()))
        method = "mmrm" if len(set(entry.visits) - {outline.baseline}) > 1 else "ancova"
        adjust = ", adjust: [baseline]" * (outline.baseline in entry.visits)
        yield "# An analysis to start from. Write the SAP's own before you run it on real arms."
        yield from ("# analyses:", f"#   primary: {{method: {method}, outcomes: [{name}]{adjust}}}")
    yield from ("displays:", "  fig-flow: {kind: consort, title: Participant flow}")
    if rows:
        yield from ("  tbl-baseline:", "    kind: summary", "    title: Baseline characteristics")
        yield from ("    columns: [arm, total]", f"    rows: {_list(rows)}")
    if outcomes:
        yield from ("  tbl-outcomes:", "    kind: summary", "    title: Outcomes at each visit")
        yield from ("    visits: all", f"    rows: {_list(shown_first)}")
        yield "  # tbl-effects: {kind: effects, title: Treatment effects, analysis: primary}"
