"""What is particular to REDCap's exports: forms, checkboxes, events and repeats."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from sapreport.data.cells import Cell, Column, Grid, fold, is_blank, shown
from sapreport.data.redcap_dictionary import STATUSES, TICKS, Field

EVENT, INSTRUMENT, INSTANCE = (
    "redcap_event_name",
    "redcap_repeat_instrument",
    "redcap_repeat_instance",
)
OWN_COLUMNS = {
    "event name": EVENT,
    "repeat instrument": INSTRUMENT,
    "repeat instance": INSTANCE,
    "data access group": "redcap_data_access_group",
    "survey identifier": "redcap_survey_identifier",
}

_CHECKBOX = re.compile(r"\w+___\w+|.*\(choice=.*\)", re.DOTALL)
_STATUS = re.compile(r"\w+_complete|complete\?")
_UNTOUCHED = ("0", "0.0", "unchecked", "incomplete", "false")


def is_checkbox(header: str) -> bool:
    """Whether a column is one box of a checkbox field."""
    return bool(_CHECKBOX.fullmatch(fold(header)))


def has_own_columns(header: list[str]) -> bool:
    """Whether a header has REDCap's columns of events or repeats."""
    names = set(map(fold, header))
    own = {EVENT, INSTRUMENT, INSTANCE, "repeat instrument"}
    return bool(names & own) or names >= {"event name", "complete?"}


def slug(text: str) -> str:
    """An event or form, the same by name or by label, without the arm of the project."""
    text = re.sub(r"_arm_\d+[a-z]?$|\s*\(arm \d+:.*\)$", "", fold(text))
    return re.sub(r"[\W_]+", "", text)


def _letters(text: str) -> str:
    """A label as both the dictionary and an export, which drops quotes, would have it."""
    return re.sub(r"""[\s"']""", "", fold(text))


def headings(fields: list[Field]) -> set[str]:
    """What an export of labels may call its columns."""
    return {fold(each.heading) for each in fields}


class Export:
    """A REDCap export. With a dictionary's `fields`, one of labels reads as the raw one does."""

    def __init__(self, grid: Grid, fields: list[Field]) -> None:
        self.grid, self.fields = grid, {fold(each.name): each for each in fields}
        self.is_labels = bool(fields) and not self.fields.keys() & map(fold, grid.header[:1])
        self.names = self._names()
        self._columns: dict[int, Column] = {}
        self._filled: dict[str, list[bool]] = {}

    def _names(self) -> list[str]:
        """Each column's raw name. Labels that repeat are told apart only if all are there."""
        header = self.grid.header
        counts, named = Counter(map(_letters, header)), defaultdict(list)
        for each in self.fields.values() if self.is_labels else ():
            named[_letters(each.heading)].append(each.name)
        queues = {key: iter(names) for key, names in named.items() if len(names) == counts[key]}
        return [
            next(queues[key]) if (key := _letters(h)) in queues else OWN_COLUMNS.get(fold(h), h)
            for h in header
        ]

    def _field(self, position: int) -> Field | None:
        return self.fields.get(fold(self.names[position]))

    def _load(self, positions: Sequence[int]) -> list[Column]:
        new = [at for at in dict.fromkeys(positions) if at not in self._columns]
        self._columns.update(zip(new, self.grid.load(new), strict=True))
        return [self._columns[at] for at in positions]

    def _texts(self, name: str) -> list[str]:
        if name not in self.names:
            return [""] * len(self.grid.numbers)
        [column] = self._load([self.names.index(name)])
        return ["" if is_blank(cell) else shown(cell) for cell in column.cells]

    def _is_status(self, position: int) -> bool:
        if field := self._field(position):
            return field.kind == "status"
        return bool(_STATUS.fullmatch(fold(self.names[position])))

    @cached_property
    def forms(self) -> list[str]:
        """Each column's form: the dictionary's, or else that of the next status column."""
        forms, current = [], ""
        for position in reversed(range(len(self.names))):
            name, field = fold(self.names[position]), self._field(position)
            if self._is_status(position):
                current = name.removesuffix("_complete") if "_" in name else f"#{position}"
            forms.append(field.form if field else current)
        return forms[::-1]

    def _is_entered(self, position: int) -> bool:
        """Whether a value in a column shows that someone opened the form."""
        name, field = fold(self.names[position]), self._field(position)
        is_automatic = name.startswith("redcap_") or name.endswith(("_timestamp", " timestamp"))
        return position > 0 and not is_automatic and not (field and field.kind == "calc")

    def filled(self, form: str) -> list[bool]:
        """The rows in which a form has any answer, any tick, or a status past incomplete."""
        if form not in self._filled:
            own = [
                at for at, each in enumerate(self.forms) if each == form and self._is_entered(at)
            ]
            filled = [False] * len(self.grid.numbers)
            for position, column in zip(own, self._load(own), strict=True):
                zero_is_blank = is_checkbox(self.names[position]) or self._is_status(position)
                for row, cell in enumerate(column.cells):
                    if not (is_blank(cell) or (zero_is_blank and _is_untouched(cell))):
                        filled[row] = True
            self._filled[form] = filled
        return self._filled[form]

    def false_zeros(self, position: int) -> list[int]:
        """The rows in which a checkbox is 0 only because its form was never filled in."""
        if not is_checkbox(self.names[position]):
            return []
        [column], filled = self._load([position]), self.filled(self.forms[position])
        return [at for at, cell in enumerate(column.cells) if _is_untouched(cell) > filled[at]]

    def load(self, positions: Sequence[int]) -> list[Column]:
        """Columns as codes with labels, in which a box on a form never filled in is blank."""
        self._load(positions)
        return list(map(self._column, positions))

    def _column(self, position: int) -> Column:
        column, field = self._columns[position], self._field(position)
        fixed = TICKS if is_checkbox(self.names[position]) else {}
        fixed = STATUSES if self._is_status(position) else fixed
        choices = field.choices if field else fixed
        cells = list(column.cells)
        if self.is_labels or fixed:
            uses = Counter(map(_letters, choices.values()))
            codes = {_letters(text): c for c, text in choices.items() if uses[_letters(text)] == 1}
            cells = [codes.get(_letters(shown(cell)), cell) if codes else cell for cell in cells]
        for row in self.false_zeros(position):
            cells[row] = ""
        labels = column.labels or dict[str | float, str](choices.items())
        label = field.heading if field else column.label
        return replace(column, cells=cells, labels=labels, label=label)

    def entries(self) -> list[int]:
        """A number for each row's event, repeating form and instance."""
        keys = zip(*map(self._texts, (EVENT, INSTRUMENT, INSTANCE)), strict=True)
        numbers: dict[tuple[str, ...], int] = {}
        return [numbers.setdefault(key, len(numbers)) for key in keys]

    def form_names(self) -> dict[str, str]:
        """The forms that the export shows, by their slugs."""
        named = [*self._texts(INSTRUMENT), *self.forms]
        return {slug(name): name for name in dict.fromkeys(named) if name and name[0] != "#"}

    def rows_of(self, form: str) -> list[bool]:
        """The rows that are a repeat of a form, or in which it is filled in without repeating."""
        name, instruments = self.form_names()[slug(form)], self._texts(INSTRUMENT)
        repeats = {text: slug(text) == slug(form) for text in set(instruments)}
        filled, status = self.filled(name), f"{name}_complete"
        if status in self.names:  # the columns before it may be those of a form with no status
            filled = [a and bool(b) for a, b in zip(filled, self._texts(status), strict=True)]
        return [
            repeats[text] if text else own for text, own in zip(instruments, filled, strict=True)
        ]


def _is_untouched(cell: Cell) -> bool:
    return fold(shown(cell)) in _UNTOUCHED
