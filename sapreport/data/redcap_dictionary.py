"""REDCap's data dictionary: its fields, and the columns that they make in an export."""

import html
import re
from collections import defaultdict
from dataclasses import dataclass, field

from sapreport.data.cells import Grid, fold, refusal, shown

# Each part of a field, as the web page and the API head it.
HEADERS = {
    "name": ("variable / field name", "field_name"),
    "form": ("form name", "form_name"),
    "kind": ("field type", "field_type"),
    "label": ("field label", "field_label"),
    "choices": ("choices, calculations, or slider labels", "select_choices_or_calculations"),
    "validation": (
        "text validation type or show slider number",
        "text_validation_type_or_show_slider_number",
    ),
    "lowest": ("text validation min", "text_validation_min"),
    "highest": ("text validation max", "text_validation_max"),
    "identifier": ("identifier?", "identifier"),
}
NAMES = {name for names in HEADERS.values() for name in names}
TICKS = {"0": "Unchecked", "1": "Checked"}
STATUSES = {"0": "Incomplete", "1": "Unverified", "2": "Complete"}

_FIXED_CHOICES = {"yesno": {"0": "No", "1": "Yes"}, "truefalse": {"0": "False", "1": "True"}}


@dataclass(frozen=True)
class Field:
    """One column of an export. `heading` is what an export of labels calls it."""

    name: str
    form: str
    kind: str
    heading: str
    choices: dict[str, str] = field(default_factory=dict)
    validation: str = ""
    range: tuple[str, str] = ("", "")
    is_identifier: bool = False


def is_dictionary(header: list[str]) -> bool:
    """Whether a table with this header is a data dictionary."""
    names = set(map(fold, header))
    return all(names.intersection(HEADERS[part]) for part in ("name", "form", "kind", "label"))


def read_fields(name: str, grid: Grid) -> list[Field]:
    """The columns that an export has, in order, from the table of a dictionary."""
    if not is_dictionary(grid.header):
        message = "this is not a REDCap data dictionary or a SAS format catalogue. Name one."
        raise refusal(name, message)
    if grid.problems:
        raise refusal(name, f"row {grid.problems[0].row}: {grid.problems[0].message}")
    found = {part: at for at, h in enumerate(grid.header) for part in HEADERS if _is(h, part)}
    columns = [list(map(shown, each.cells)) for each in grid.load(list(found.values()))]
    forms: dict[str, list[Field]] = {}
    for cells in zip(*columns, strict=True):
        row = defaultdict(str, {p: c for p, c in zip(found, cells, strict=True) if c != "NA"})
        forms.setdefault(row["form"], []).extend(_columns(row))
    return [
        each
        for form, fields in forms.items()
        for each in (*fields, Field(f"{form}_complete", form, "status", "Complete?", STATUSES))
    ]


def _is(header: str, part: str) -> bool:
    return fold(header) in HEADERS[part]


def _columns(row: dict[str, str]) -> list[Field]:
    name, form, kind, label = row["name"], row["form"], row["kind"], _plain(row["label"])
    choices = _FIXED_CHOICES.get(kind, {})
    if kind in ("radio", "dropdown", "checkbox"):
        pairs = (each.partition(",") for each in re.split(r"\||\n", row["choices"]) if each.strip())
        choices = {code.strip(): _plain(text) or code.strip() for code, _, text in pairs}
    if kind == "checkbox":
        return [
            Field(f"{name}___{_in_name(code)}", form, kind, f"{label} (choice={text})", TICKS)
            for code, text in choices.items()
        ]
    if kind == "descriptive" or not name:
        return []
    limits, is_identifier = (row["lowest"], row["highest"]), fold(row["identifier"]) == "y"
    return [Field(name, form, kind, label, choices, row["validation"], limits, is_identifier)]


def _in_name(code: str) -> str:
    return re.sub(r"\W", "_", code.lower())


def _plain(label: str) -> str:
    """A label without its HTML."""
    return " ".join(html.unescape(re.sub(r"</?[a-zA-Z][^>]*>", " ", label)).split())
