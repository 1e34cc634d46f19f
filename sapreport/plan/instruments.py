"""Questionnaires' scoring rules as data: their schema, and the catalogue that ships."""

import re
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from sapreport.plan.allowances import Allowance, as_allowance, most_of
from sapreport.plan.fields import Levels, Many, Name, Options, Span, Text
from sapreport.plan.source import read_yaml
from sapreport.plan.variables import Bands, Better

CATALOGUE = Path(__file__).parent / "catalogue"
_ALWAYS_A_BASE = "camsr cpaq8 cpg_disability hads mymop pseq rand36 showq sus".split()  # noqa: SIM905
"""A plan's whole definition of any other instrument may be older than the catalogue's, and so takes
nothing from it."""

EVERY_INSTRUMENT = "all"
"""The entry under `instruments` that gives the trial's general rule for missing items."""
GENERAL_RULES = ("max_missing", "impute")

FEWEST_DONORS = 10
"""How many others must have answered an item for it to be imputed."""


class Items(Options):
    """Items that are answered alike."""

    names: Many[Text]
    """The items' numbers or names."""
    type: Literal["coded", "text"] = "coded"
    """A text item is a description, and has no codes."""
    codes: tuple[int, ...] = ()
    """The valid answers, as the data hold them."""
    values: tuple[float, ...] | None = None
    """What each code scores. The default is the code itself."""
    not_applicable: Many[int] = ()
    """Further valid answers that have no score."""
    description: str = ""
    """What the codes mean, for the data dictionary."""

    @property
    def scoring(self) -> dict[int, float]:
        """The value of each code that has one."""
        return dict(zip(self.codes, self.values or self.codes, strict=True))

    @property
    def lowest_code(self) -> int:
        """The first code that has the lowest value."""
        return min(self.codes, key=self.scoring.__getitem__)


class Skip(Options):
    """Items that the form passes over after certain answers."""

    when: Text
    """A condition on the codes, named `q1`, `q2`..."""
    items: Many[Text]
    """The items passed over. Blanks take their lowest value, unless one has a higher answer."""


class Tariff(Options):
    """A utility: 1, less a decrement for each item, and less any that are taken once."""

    items: dict[str, tuple[float, ...]]
    """Each item's decrements, in the order of its codes."""
    once: dict[float, float] = {}
    """Levels, each with a decrement that is taken once if any item is at that level or above."""


class Impute(Options):
    """The imputation of blank items, for scores that have no rule of their own for them."""

    shorthand = "max_missing"

    max_missing: Allowance
    """How many of the instrument's items may be blank at a visit, such as `under 30%`."""
    trial: str | None = None
    """The variable that names each participant's trial. Each trial is then imputed on its own."""
    imputations: Annotated[int, Field(ge=1, le=200)] = 20
    """How many times each form is completed. Its score is the mean of theirs."""


class Score(Options):
    """A total, a subscale, a utility or a category that follows from the items."""

    label: str | None = None
    """What tables call it."""
    items: Many[Text]
    """The items that it uses."""
    combine: Literal["sum", "mean"] = "sum"
    """A sum with items missing is pro-rated: their mean times their number."""
    multiply: Annotated[float, Field(gt=0)] = 1
    """A factor applied to the sum or mean."""
    reverse: Many[Text] = ()
    """Items to reverse for this score, after any that the instrument reverses."""
    max_missing: Allowance | None = None
    """How many items may be missing, in place of the instrument's rule."""
    parts: Many[Text] = ()
    """Scores that share out its items. A missing item then takes the mean of its own part, and
    each part's rule for missing items must be met as well as this score's."""
    required: Many[Text] = ()
    """Items that may never be missing."""
    when: str | None = None
    """A condition on the codes, named `q1`, `q2`..., that makes this a Yes or No."""
    cases: Levels | None = None
    """Levels, each with a condition on the instrument's other scores, that make this a category.
    The first true one is taken."""
    tariff: Tariff | None = None
    """The decrements that make this a utility. It is never pro-rated."""
    only_if: str | None = None
    """A Yes or No score that must be Yes for this one to exist."""
    range: Span[float] | None = None
    """The lowest and highest score, which must follow from the items."""
    better: Better | None = None
    """The direction of benefit."""
    bands: Bands | None = None
    """Labels with the lowest score of each."""

    @property
    def levels(self) -> tuple[str, ...]:
        """Its levels, if it is a category."""
        return ("Yes", "No") if self.when else tuple(self.cases or ())

    @property
    def is_scale(self) -> bool:
        """Whether it is a number made from several items."""
        return len(self.items) > 1 and not self.levels


class Instrument(Options):
    """How a questionnaire is scored. It holds no question wording."""

    name: Text
    """Its full name."""
    citation: str = ""
    """The publication that defines it."""
    items: tuple[Items, ...]
    """Its items, in groups that are answered alike."""
    reverse: Many[Text] = ()
    """Items whose values run the other way."""
    described_by: dict[str, str] = {}
    """Items that count only if this text item is as it was at baseline."""
    skips: Many[Skip] = ()
    """The form's skip rules, in order."""
    max_missing: Allowance = 0
    """How many of a score's items may be missing: a number, a share such as `20%`, or a strict one
    such as `under 10%`. One item is always needed."""
    impute: Impute | None = None
    """Impute blank items for the scores that allow none to be missing."""
    excused: Many[Text] = ()
    """Items that are pro-rated whatever `max_missing` says if all of them are blank. No other item
    is then pro-rated."""
    capped: bool = False
    """Whether the mean that stands in for a missing item is kept within that item's range."""
    scores: dict[Name, Score]
    """Its scores by name."""

    @cached_property
    def answers(self) -> dict[str, Items]:
        """How each item is answered, in form order: by number if all are numbered."""
        items = {name: group for group in self.items for name in group.names}
        if all(name.isdecimal() for name in items):
            return dict(sorted(items.items(), key=lambda item: int(item[0])))
        return items

    @cached_property
    def scored_items(self) -> tuple[str, ...]:
        """The items that any score uses, in form order."""
        used = {item for score in self.scores.values() for item in score.items}
        return tuple(item for item in self.answers if item in used)

    def most_imputed(self, score: Score) -> int:
        """How many of the form's items may be imputed for a score. None are if it has a rule."""
        if not (self.impute and score.is_scale) or self.most_missing(score):
            return 0
        items = len(self.scored_items)
        return min(most_of(self.impute.max_missing, items), items - 1)

    def allowance(self, score: Score) -> int | str:
        """A score's rule for missing items, as it is written."""
        if score.tariff:
            return 0
        return self.max_missing if score.max_missing is None else score.max_missing

    def most_missing(self, score: Score) -> int:
        """How many of a score's items may be missing."""
        return most_of(self.allowance(score), len(score.items))

    def parts(self, score: Score) -> list[Score]:
        """The scores within which a score's items are pro-rated: its parts, or else itself."""
        return [self.scores[name] for name in score.parts] or [score]

    def behind(self, score: Score) -> list[Score]:
        """The scores that a score's `cases` name, or else itself."""
        words = set(re.findall(r"\w+", " ".join((score.cases or {}).values())))
        return [s for name, s in self.scores.items() if name in words and not s.levels] or [score]

    def skips_of(self, score: Score) -> list[Skip]:
        """The skip rules that pass over any of a score's items."""
        return [skip for skip in self.skips if set(skip.items) & set(score.items)]

    def is_reversed(self, score: Score, item: str) -> bool:
        """Whether an item runs the other way in a score. Two reversals cancel."""
        return (item in self.reverse) != (item in score.reverse)

    def scoring(self, score: Score, item: str) -> dict[int, float]:
        """What each of an item's codes adds to `score`, after any reversal."""
        values = self.answers[item].scoring
        if score.tariff:
            return dict(zip(values, (-each for each in score.tariff.items[item]), strict=True))
        if not self.is_reversed(score, item):
            return values
        ends = min(values.values()) + max(values.values())
        return {code: ends - value for code, value in values.items()}

    def limits(self, score: Score) -> tuple[float, float]:
        """The scores of a form with every item at its lowest and at its highest value."""
        values = [self.scoring(score, item).values() for item in score.items]
        if score.tariff:
            return 1 + sum(map(min, values)) - sum(score.tariff.once.values()), 1
        factor = score.multiply / (len(values) if score.combine == "mean" else 1)
        return sum(map(min, values)) * factor, sum(map(max, values)) * factor


class Questionnaire(Options):
    """An instrument as this trial gave it, and where its items are."""

    instrument: str | None = None
    """Its definition, from the catalogue or `instruments`. The default is this entry's name."""
    column: str | None = None
    """The items' columns, such as `HADS{item:02}_{visit}`. The default is NAME_ITEM_VISIT."""
    items: dict[str, str] = {}
    """What the columns call any item that they do not call by its own name."""
    table: str = "participants"
    """The table that holds the items."""
    visits: Many[str] = ("all",)
    """When it is given: a list, `all` or `follow-up`."""
    arms: Many[str] = ()
    """The arms in which it is given. The default is all."""
    collected_if: str | None = None
    """A condition for giving it at a visit. Answers that break it are kept, with a warning."""
    missing: Many[str] = ()
    """Codes that mean missing, such as 999."""
    reveals_arm: bool = False
    """True if it gives the arm away. A blind run simulates it, and a masked one withholds it."""


@cache
def catalogue_names() -> tuple[str, ...]:
    """The instruments that ship."""
    return tuple(sorted(path.stem for path in CATALOGUE.glob("*.yml")))


def with_catalogue(instruments: Any, questionnaires: Any) -> Any:
    """A plan's `instruments` laid over the catalogue entries that they or `questionnaires` name."""
    if not isinstance(instruments, dict):
        return instruments
    wanted = dict(instruments)
    for name, given in questionnaires.items() if isinstance(questionnaires, dict) else ():
        used = (given.get("instrument") if isinstance(given, dict) else None) or name
        if used in catalogue_names():
            wanted.setdefault(used, {})
    general = _take_general_rule(wanted)
    return {name: _overlay(_base(name, own, general), own or {}) for name, own in wanted.items()}


def _take_general_rule(instruments: dict[str, Any]) -> dict[str, Any]:
    """Remove and give the general rule. A faulty one stays, to be reported at its own line."""
    entry = instruments.get(EVERY_INSTRUMENT)
    if not isinstance(entry, dict) or "items" in entry:
        return {}
    with suppress(ValueError):
        if entry and set(entry) <= set(GENERAL_RULES):
            as_allowance(entry.get("max_missing", 0))
            if entry.get("impute") is not None:
                Impute.model_validate(entry["impute"])
            return dict(instruments.pop(EVERY_INSTRUMENT))
    instruments[EVERY_INSTRUMENT] = {"name": EVERY_INSTRUMENT, "items": [], "scores": {}} | entry
    return {}


def _base(name: str, own: Any, general: dict[str, Any]) -> dict[str, Any]:
    """What a plan's entry is laid over: the catalogue's, with the general rule for its own."""
    is_whole = isinstance(own, dict) and own.keys() >= {"name", "items", "scores"}
    if name not in catalogue_names() or (is_whole and name not in _ALWAYS_A_BASE):
        return general
    entry: dict[str, Any] = read_yaml(CATALOGUE / f"{name}.yml").content
    for score in entry["scores"].values() if "max_missing" in general else ():
        score.pop("max_missing", None)
    return entry | general


def _overlay(base: Any, changes: Any) -> Any:
    if not (isinstance(base, dict) and isinstance(changes, dict)):
        return changes
    return base | {
        key: value if key in ("bands", "cases") else _overlay(base.get(key), value)
        for key, value in changes.items()
    }
