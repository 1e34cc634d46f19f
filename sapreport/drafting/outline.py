"""The parts of a drafted plan, and the guesses that a file and a dictionary both need."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from sapreport.data.cells import fold
from sapreport.drafting import visits
from sapreport.drafting.guesses import Guess

_ARM_NAMES = (
    r"arm|alloc\w*|trt\w*|treat(ment)?|randomi[sz]ed|rand(om)?(i[sz]ation)?",
    r"rx|tx|gr(ou)?p|intervention|condition",
)
_CONTROL = re.compile(
    r"\b(control|ctrl|cont|placebo|pbo|tau|usual|standard|sham|wait\w*|comparator|0|c|no)\b"
)


@dataclass(frozen=True)
class Entry:
    """A variable or outcome. `pattern` names its columns, and it is `in_rows` of visits or not."""

    stem: str
    guess: Guess
    pattern: str
    visits: tuple[str, ...] = ()
    in_rows: bool = False


@dataclass
class Outline:
    """What a plan will say. `settings` are its file's, and `visits` have labels by code."""

    settings: dict[str, str]
    arm: Guess | None = None
    only_with: str | None = None
    visit_column: str | None = None
    visits: dict[str, str] = field(default_factory=dict)
    entries: list[Entry] = field(default_factory=list)
    logs: dict[str, list[Guess]] = field(default_factory=dict)
    left_out: dict[str, str] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)

    @property
    def baseline(self) -> str | None:
        """The code of the first visit, if it reads like a baseline."""
        first = list(self.visits.items())[:1]
        return next((c for c, label in first if any(map(visits.is_baseline, (c, label)))), None)


def named_arms(guesses: Sequence[Guess]) -> list[Guess]:
    """The columns whose names or labels read like an allocation's, the likeliest first."""

    def rank(guess: Guess) -> int | None:
        texts = [re.sub(r"[\W_]+", " ", fold(each)).strip() for each in (guess.header, guess.label)]
        tests = [(re.fullmatch, texts[0]), (re.search, texts[0]), (re.search, texts[1])]
        found = (test(rf"\b({names})\b", text) for test, text in tests for names in _ARM_NAMES)
        return next((at for at, each in enumerate(found) if each), None)

    ranks = {at: rank(each) for at, each in enumerate(guesses) if 2 <= len(each.levels) <= 8}
    return [guesses[at] for _, at in sorted((r, at) for at, r in ranks.items() if r is not None)]


def with_control_last(guess: Guess) -> Guess:
    """An allocation with any arm that reads like a control at the end."""

    def is_control(level: tuple[str, str]) -> tuple[bool, bool]:
        return bool(_CONTROL.search(fold(level[1]).replace("_", " "))), level[0] == "0"

    return replace(guess, levels=dict(sorted(guess.levels.items(), key=is_control)))


def add_columns(outline: Outline, guesses: Sequence[Guess], *, find_visits: bool) -> None:
    """Add columns that hold one value a participant, joining those named for visits."""
    by_header = {each.header: each for each in guesses}
    found = visits.series(by_header) if find_visits else {}
    found = {
        key: each for key, each in found.items() if _agree([by_header[h] for h in each.values()])
    }
    labels = {code: visits.label_of(code) for each in found.values() for code in each}
    outline.visits |= {code: labels[code] for code in visits.in_order(labels)}
    keys = {header: key for key, each in found.items() for header in each.values()}
    for header, guess in by_header.items():
        if header not in keys:
            outline.entries.append(Entry(header, guess, header))
        elif columns := found.pop(keys[header], None):
            stem, pattern = keys[header]
            joined = _joined(stem, [by_header[each] for each in columns.values()])
            when = tuple(code for code in outline.visits if code in columns)
            outline.entries.append(Entry(stem, joined, pattern, when))


def _agree(guesses: list[Guess]) -> bool:
    if all(_is_numeric(each) for each in guesses):
        return True
    labels = {(code, label) for each in guesses for code, label in each.levels.items()}
    return len({each.type for each in guesses}) == 1 and len(labels) == len(dict(labels))


def _is_numeric(guess: Guess) -> bool:
    is_bare = all(code == label and code.isdigit() for code, label in guess.levels.items())
    return guess.type == "continuous" or (guess.type == "categorical" and is_bare)


def _joined(stem: str, guesses: list[Guess]) -> Guess:
    """One guess for a series of columns, with the words that all their labels have."""
    words = [each.label.split() for each in guesses if each.label != each.header]
    shared = [w for w in words[0] if all(w in each for each in words)] if words else []
    label = re.sub(r"([\s,:(-]+(at|months?|weeks?|visit))*[\s,:(-]*$", "", " ".join(shared))
    is_number = any(each.type == "continuous" for each in guesses)
    levels = {} if is_number else {c: text for each in guesses for c, text in each.levels.items()}
    return replace(
        guesses[0],
        label=label or stem,
        type="continuous" if is_number else guesses[0].type,
        levels=levels,
        missing=tuple(
            dict.fromkeys(c for each in guesses for c in each.missing if c not in levels)
        ),
        range=guesses[0].range if len({each.range for each in guesses}) == 1 else (None, None),
    )
