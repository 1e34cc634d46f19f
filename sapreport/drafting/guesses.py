"""What a column looks as if it is, from its values or from its line in a data dictionary."""

import re
from dataclasses import dataclass, field, replace

from sapreport.data import dates, levels, numbers, redcap
from sapreport.data.cells import Cell, Column, Stamp, Unreadable, fold, is_blank, shown
from sapreport.data.redcap_dictionary import Field
from sapreport.data.values import SPECIAL_MISSING
from sapreport.plan.layout import RawColumn
from sapreport.plan.variables import ONCE, Type

_MOST_LEVELS = 12
_MISSING_NUMBER = re.compile(r"-9+|-[78]{2,}|9{2,}|8{3,}")
_MISSING_WORDS = (
    "n/a",
    "na",
    "nan",
    "null",
    "missing",
    "nk",
    "nd",
    "?",
    "-",
    "--",
    "#n/a",
    "#null!",
)


@dataclass(frozen=True)
class Guess:
    """A column as a plan might declare it. Text is left out, for the `note`'s reason."""

    header: str
    label: str
    type: Type
    levels: dict[str, str] = field(default_factory=dict)
    missing: tuple[str, ...] = ()
    range: tuple[float | None, float | None] = (None, None)
    note: str = ""

    @property
    def raw(self) -> RawColumn:
        """The column that a plan would then read."""
        column = RawColumn(self.header, ONCE, "", self.header, self.type, (), self.levels)
        return replace(column, missing=self.missing)


def from_values(header: str, column: Column) -> Guess:
    """The guess for a column of data."""
    guess = Guess(header, column.label or header, "text")
    cells = [cell for cell in column.cells if not _is_empty(cell)]
    words = {shown(cell) for cell in set(cells) if fold(shown(cell)) in _MISSING_WORDS}
    seen = {cell for cell in cells if shown(cell) not in words}
    labels = {shown(code): label for code, label in column.labels.items()}
    if not seen and not labels:
        return replace(guess, note="it is empty")
    guess = replace(guess, missing=tuple(sorted(words)))
    if seen and all(isinstance(c, Stamp) or dates.parse(shown(c)) for c in seen):
        return replace(guess, type="date")
    answers = {code: label for code, label in labels.items() if not levels.means_no_answer(label)}
    if answers and all(shown(cell) in labels for cell in seen):
        return replace(guess, type="categorical", levels=labels)
    values = {cell: _number(cell) for cell in seen}
    if seen and None not in values.values():
        return _numeric(guess, {shown(c): n or 0 for c, n in values.items()}, labels)
    if sum(each is not None for each in values.values()) > max(len(seen) / 2, _MOST_LEVELS / 2):
        return replace(guess, note="it holds numbers mixed with text")
    codes = {fold(text): text for text in sorted(map(shown, seen), reverse=True)}
    if len(codes) > min(_MOST_LEVELS, max(len(cells) / 2, 2)) or any(
        isinstance(cell, Unreadable) or len(shown(cell)) > 80 for cell in seen
    ):
        return replace(guess, note="it looks like free text")
    ordered = sorted(codes.values(), key=_natural)
    return replace(guess, type="categorical", levels={code: code for code in ordered})


def _is_empty(cell: Cell) -> bool:
    return is_blank(cell) or (isinstance(cell, str) and bool(SPECIAL_MISSING.fullmatch(cell)))


def _number(cell: Cell) -> float | None:
    if isinstance(cell, str):
        return next(iter(numbers.readings(cell).values()), None)
    return cell if isinstance(cell, int | float) else None


def _natural(text: str) -> list[str]:
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", fold(text))]


def _numeric(guess: Guess, values: dict[str, float], labels: dict[str, str]) -> Guess:
    usual = [n for n in values.values() if not _MISSING_NUMBER.fullmatch(shown(n))]
    codes = {code for code, label in labels.items() if levels.means_no_answer(label)}
    if usual:
        codes |= {
            shown(number)
            for number in set(values.values()) - set(usual)
            if (number < 0 <= min(usual)) or abs(number) > 3 * max(map(abs, usual))
        }
    guess = replace(guess, missing=(*guess.missing, *sorted(codes)))
    rest = {number for text, number in values.items() if not {text, shown(number)} & codes}
    if rest in ({0, 1}, {1, 2}):
        return replace(guess, type="categorical", levels={shown(n): shown(n) for n in sorted(rest)})
    return replace(guess, type="continuous")


def from_field(each: Field) -> Guess:
    """The guess for a column that a REDCap dictionary describes."""
    guess = Guess(each.name, each.heading or each.name, "text")
    if each.is_identifier:
        return replace(guess, note="the dictionary marks it as an identifier")
    if each.choices:
        return replace(guess, type="categorical", levels=each.choices)
    if each.validation.startswith("date"):
        return replace(guess, type="date")
    if each.kind in ("calc", "slider") or each.validation.startswith(("number", "int", "float")):
        low, high = (numbers.read_number(limit.replace(",", "."), ".") for limit in each.range)
        is_rising = low is None or high is None or low <= high
        return replace(guess, type="continuous", range=(low, high) if is_rising else (None, None))
    return replace(guess, note="the dictionary does not say that it holds numbers or dates")


def is_bookkeeping(header: str) -> bool:
    """Whether REDCap, R or pandas adds a column of its own accord."""
    name = fold(header)
    is_own = name in redcap.OWN_COLUMNS.values() or name.endswith(("_complete", "_timestamp"))
    return is_own or name in ("complete?", "rownames", "unnamed: 0")
