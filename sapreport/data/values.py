"""Turns a cell into what the plan says it is, or says why it cannot be."""

import re
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from zoneinfo import ZoneInfo

from sapreport.data import dates, levels, numbers
from sapreport.data.cells import Absent, BadValue, Cell, Column, Stamp, Unreadable, is_blank, shown
from sapreport.data.levels import match_code
from sapreport.data.numbers import read_number
from sapreport.data.spelling import Spelling
from sapreport.errors import listed, suggest
from sapreport.plan.expressions import EPOCH
from sapreport.plan.layout import RawColumn
from sapreport.plan.tables import DataTable
from sapreport.textfiles import looks_misread

Value = float | str | None
"""A number, a date in days, a level's code or text. None is a missing value."""

SPECIAL_MISSING = re.compile(r"\.[a-zA-Z_]")
"""How Stata and SAS write their further missing values."""
_FIX = "Correct it, or list it under `missing` in the plan if it means missing."


def outside_range(number: float, limits: tuple[float | None, float | None]) -> str:
    """How a number breaks a range, or nothing if it does not."""
    low, high = limits
    if low is not None and number < low:
        return f"below the plan's lowest value, {low:g}"
    if high is not None and number > high:
        return f"above the plan's highest value, {high:g}"
    return ""


@dataclass
class Converter:
    """Reads the cells of one column.

    What it reads but doubts goes to `doubts`, under the cell (None for the whole column) and words
    that a report may print. Each has further words that only the query list may.
    """

    raw: RawColumn
    column: Column
    spelling: Spelling
    doubts: dict[tuple[Cell | None, str], str] = field(default_factory=dict)

    def convert(self, cell: Cell) -> Value:
        """A cell's value. Raises `BadValue`."""
        if self._is_missing(cell):
            return self.raw.if_marked if self._is_marked(cell) else None
        if isinstance(cell, Unreadable):
            raise BadValue(cell.reason)
        if self.raw.type == "categorical":
            return self._level(cell)
        if self.raw.type == "date":
            return (self._moment(cell)[0].date() - EPOCH).days
        if self.raw.type == "text":
            return self._text(cell)
        return self._valid_number(cell)

    def _text(self, cell: Cell) -> str:
        text = self._label(cell) or shown(cell)
        if looks_misread(text):
            summary = "some text looks like another script read as Windows-1252"
            self.doubts[cell, summary] = "Export the file again as UTF-8."
        return text

    def local_day(self, cell: Cell, log: DataTable) -> int | None:
        """The calendar date of an event's timestamp in the log's local time zone, in days."""
        if self._is_missing(cell):
            return None
        if isinstance(cell, Unreadable):
            raise BadValue(cell.reason)
        moment, has_clock = self._moment(cell)
        if log.timezone:
            local = log.local_timezone or log.timezone
            if not has_clock and local != log.timezone:
                raise BadValue(
                    f"has no time of day, so its date in {local} is unknown. Add the time."
                )
            moment = moment.replace(tzinfo=moment.tzinfo or ZoneInfo(log.timezone))
            moment = moment.astimezone(ZoneInfo(local))
        return (moment.date() - EPOCH).days

    @cached_property
    def _texts(self) -> set[str]:
        return {cell for cell in self.column.cells if isinstance(cell, str)}

    def _as_number(self, cell: Cell) -> float | None:
        if isinstance(cell, str):
            return read_number(cell, self.spelling.decimal)
        return float(cell) if isinstance(cell, int | float) else None

    def _label(self, cell: Cell) -> str:
        """The file's own label for a cell's code."""
        if not self.column.labels or not isinstance(cell, str | int | float):
            return ""
        number = self._as_number(cell)
        keys = (cell, shown(cell), *(() if number is None else (number, shown(number))))
        return next((self.column.labels[key] for key in keys if key in self.column.labels), "")

    def _is_among(self, cell: Cell, codes: tuple[str, ...]) -> bool:
        if not codes:
            return False
        number = self._as_number(cell)
        if number is None and isinstance(cell, str):
            number = numbers.read_grouped(cell, self.spelling.decimal)
        if isinstance(cell, Stamp) and match_code("", cell.number, codes):
            summary = "the number stored for a date is a code for missing, and is read as missing"
            self.doubts[cell, summary] = "If it is a real date, remove the code from `missing`."
            return True
        texts = [shown(cell), *filter(None, [self._label(cell)])]
        if isinstance(cell, Stamp):
            texts.append(cell.text.removesuffix(" 00:00:00"))
        return any(match_code(text, number, codes) is not None for text in texts)

    def _is_missing(self, cell: Cell) -> bool:
        raw = self.raw
        if isinstance(cell, Absent):
            if match_code(shown(cell.code), self._as_number(cell.code), raw.levels):
                summary = "a level of the plan is declared missing in the file, and is not counted"
                self.doubts[cell, summary] = f"Its code is {shown(cell.code)}."
            return True
        if shown(cell) in raw.levels:
            return False
        if self._is_among(cell, raw.missing):
            return True
        if is_blank(cell):
            return not (cell and self._holds_labels and levels.labelled(shown(cell), raw.levels))
        if raw.levels and (self._by_code(cell) or levels.named_by(self._label(cell), raw.levels)):
            return False
        is_special = raw.type != "text" and bool(SPECIAL_MISSING.fullmatch(shown(cell)))
        return is_special or self._is_among(cell, self.spelling.file.missing)

    def _is_marked(self, cell: Cell) -> bool:
        """Whether the file or the plan says that a missing cell is more than a blank."""
        codes = (*self.raw.missing, *self.spelling.file.missing)
        return isinstance(cell, Absent) or not is_blank(cell) or shown(cell) in codes

    def _by_code(self, cell: Cell) -> str | None:
        text = shown(cell).removesuffix(" 00:00:00") if isinstance(cell, Stamp) else shown(cell)
        return match_code(text, self._as_number(cell), self.raw.levels)

    @cached_property
    def _holds_labels(self) -> bool:
        """Whether some cell can only be a level's label, and not its code."""
        missing = (*self.raw.missing, *self.spelling.file.missing)
        return bool(self.raw.levels) and any(
            levels.labelled(shown(cell), self.raw.levels)
            and not (self._by_code(cell) or self._is_among(cell, missing))
            for cell in set(self.column.cells)
            if not is_blank(cell)
        )

    def _level(self, cell: Cell) -> str:
        known, label, code = self.raw.levels, self._label(cell), self._by_code(cell)
        if label:
            named = levels.named_by(label, known)
        else:
            named = levels.labelled(shown(cell), known) if self._holds_labels else []
        if code is not None and named and code not in named:
            what = (
                f"is labelled '{label}' in the file, which is" if label else "is also the label of"
            )
            raise BadValue(
                f"{what} the plan's level '{named[0]}', but as a code it is the plan's "
                f"'{known[code]}'. Make the plan's `levels` agree with the file."
            )
        if code is not None:
            if label and not named and known[code] != code:
                self._doubt_label(label, code)
            return code
        if len(named) == 1:
            return named[0]
        also = f"(labelled '{label}') " if label else ""
        raise BadValue(f"{also}is not one of the plan's levels. {suggest(shown(cell), known)}")

    def _doubt_label(self, label: str, code: str) -> None:
        if not levels.are_alike(label, self.raw.levels[code]):
            pair = f"Code {code} is '{label}' there and '{self.raw.levels[code]}' in the plan."
            summary = "the file's labels are unlike the plan's. Check that the codes mean the same"
            self.doubts[None, summary] = f"{self.doubts.get((None, summary), '')} {pair}".strip()

    def _valid_number(self, cell: Cell) -> float:
        if isinstance(cell, Stamp):
            raise BadValue("is a date, not a number. Excel turns entries such as 1-2 into dates.")
        number = self._written_number(cell) if isinstance(cell, str) else self._as_number(cell)
        assert number is not None
        raw, label = self.raw, self._label(cell)
        also = f"(labelled '{label}') " if label else ""
        if (stated := levels.number_in(label)) not in (None, number):
            raise BadValue(
                f"is labelled '{label}' in the file, so it could be {number:g} or {stated:g}. "
                "Store the number that is meant."
            )
        if raw.codes and number not in raw.codes:
            questionnaire, _, item = raw.name.partition(":")
            codes = listed(map(str, raw.codes), "or")
            raise BadValue(
                f"{also}is not a code of {questionnaire} item {item}, which takes {codes}. {_FIX}"
            )
        if outside := outside_range(number, raw.range):
            raise BadValue(f"{also}is {outside}. {_FIX}")
        if label and stated is None and self._may_be_missing(label, number):
            summary = "a value with a label is used as a number"
            self.doubts[cell, summary] = f"Its label is '{label}'. List it under `missing` if so."
        return number

    def _may_be_missing(self, label: str, number: float) -> bool:
        """Whether a label is more like 999 Refused than like a point on a scale."""
        if self.raw.codes:
            return False
        if levels.means_no_answer(label):
            return True
        return not (None not in self.raw.range or 0 <= number <= 10)

    @cached_property
    def _own_proofs(self) -> list[str]:
        return numbers.proofs(self._texts)[self.spelling.decimal]

    def _written_number(self, text: str) -> float:
        spelling, mark = self.spelling, self.spelling.decimal
        if text.isascii() and text.isdigit() and len(text) < 300:
            return float(text)
        found = numbers.readings(text)
        if not found:
            raise BadValue(f"is not a number. {_FIX}")
        if mark not in found:
            [other] = found
            fix = f'If "{other}" is the decimal mark, give this table `decimal: "{other}"`.'
            if spelling.proofs[mark]:
                fix = f"This table also has '{spelling.proofs[mark][0]}'. Use one decimal mark."
            raise BadValue(f"is not a number. {fix}")
        if len(set(found.values())) > 1:
            self._check_settled(text, found)
        return found[mark]

    def _check_settled(self, text: str, found: dict[str, float]) -> None:
        """Refuse a number such as 1,234 unless the plan or the table says which it is."""
        spelling, mark = self.spelling, self.spelling.decimal
        settings = 'Give this table `decimal: "."` or `decimal: ","`'
        if mark not in text:  # so it is read as thousands, which one slip of a finger could make
            is_settled = spelling.file.decimal is not None or self._has_thousands
            if is_settled and self._is_mostly_small:
                summary = "a number is read as thousands, though the column's others are small"
                self.doubts[text, summary] = "Check its decimal mark."
        elif spelling.file.decimal or mark == ",":
            is_settled = bool(
                spelling.file.decimal or self._own_proofs or spelling.proofs[mark][1:]
            )
        else:
            is_settled = True
            if spelling.has_semicolons and not spelling.proofs[mark]:
                summary = f"the point is read as a decimal mark, not as thousands. {settings}"
                self.doubts[None, summary] = ""
        if not is_settled:
            low, high = sorted(found.values(), key=abs)
            raise BadValue(f"could be {low:g} or {high:g}. {settings}.")

    @cached_property
    def _has_thousands(self) -> bool:
        mark = self.spelling.decimal
        other = numbers.MARKS.replace(mark, "")
        return any(other in text for text in self._own_proofs)

    @cached_property
    def _is_mostly_small(self) -> bool:
        plain = [n for cell in set(self.column.cells) if (n := self._as_number(cell)) is not None]
        return bool(plain) and max(map(abs, plain)) < 100

    def _moment(self, cell: Cell) -> tuple[datetime, bool]:
        """A cell's date and time, and whether it gives the time."""
        spelling, text, number = self.spelling, shown(cell), self._as_number(cell)
        written = dates.parse(text)
        if written is None and number is not None:
            text = dates.from_serial(number, spelling.epoch)
            if spelling.epoch_is_assumed:
                summary = (
                    "numbers are read as Excel's dates. Give this table `dates: excel` to confirm "
                    "it, or `dates: excel1904` if they come from an old Mac"
                )
                self.doubts[None, summary] = ""
        elif written and written.has_short_year:
            summary = "years have two digits, and are read as the latest such year up to now"
            self.doubts[None, summary] = ""
        if written and "" not in written.parts and self._may_be_swapped:
            raise BadValue(
                "is text among dates whose day and month Excel may have swapped, as none has a "
                "day over 12. Use the original export, or store all of them as dates."
            )
        return dates.moment(text, spelling.file.dates, spelling.orders), ":" in text

    @cached_property
    def _may_be_swapped(self) -> bool:
        """Excel opens a file of the other order by misreading what it can and leaving the rest."""
        stamps = [cell.text for cell in set(self.column.cells) if isinstance(cell, Stamp)]
        left = [w for w in map(dates.parse, self._texts) if w and "" not in w.parts]
        return (
            all(int(text[8:10]) <= 12 for text in stamps)
            and any(text[8:10] != text[5:7] for text in stamps)
            and all(len(written.possible.keys() - {"ymd"}) < 2 for written in left)
        )
