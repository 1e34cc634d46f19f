"""The `prognostic` and `moderators` tables, with a row for each candidate."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from sapreport.analyses.candidates import Screening, compared_levels, ordered_levels
from sapreport.analyses.covariates import Covariate
from sapreport.analyses.methods.moderators import POWERS, Moderators
from sapreport.displays.caveats import filled_in
from sapreport.displays.effect_words import direction
from sapreport.displays.estimates import INTERVAL
from sapreport.displays.header import spanning_header
from sapreport.displays.page import NOT_APPLICABLE, PLACEHOLDER, Page
from sapreport.displays.patterns import with_decimals
from sapreport.displays.pooled import PooledDisplay, PooledEffects, places
from sapreport.displays.table import Cell, Row, Table
from sapreport.formatting import plain_number
from sapreport.plan.registry import register
from sapreport.results import Key

_CURVED = (
    "The P value is for the interaction with this fractional polynomial (FP) of the variable, "
    "rescaled to run from 0.2 to 1; power 0 is the log. The estimates are of the linear trend."
)


@register
class PrognosticTable(PooledDisplay):
    """Each candidate's relation to the outcome, with its test."""

    shows = "prognostic"

    kind: Literal["prognostic"]

    def layout(self, page: Page) -> Table:
        layout = _Layout(self, page)
        return layout.table("Covariate", "P value", "Significant")


@register
class ModeratorsTable(PooledDisplay):
    """Each candidate's interaction with treatment, and whether it goes forward."""

    shows = "moderators"

    kind: Literal["moderators"]

    def layout(self, page: Page) -> Table:
        layout = _ModeratorsLayout(self, page)
        headers = ("Shrunken estimate", "Form", "P for interaction", "Carried forward")
        return layout.table("Candidate moderator", *headers)


@dataclass(frozen=True)
class _Layout(PooledEffects):
    def screening(self, outcome: str) -> Screening:
        method = self.method_of(outcome)
        assert isinstance(method, Screening)
        return method

    def table(self, stub: str, *headers: str) -> Table:
        rows: list[Row] = []
        for heading, key, _, notes in self.sections():
            rows.append(Row(Cell(heading, marks=self.page.marks(notes)), bold=True))
            for each in self.screening(key.outcome).candidates_of(self.plan, key.outcome):
                rows += self.rows(key._replace(variable=each.name), each)
        self.notes()
        paths = [(label,) for label in ("Trials", "Participants", self.heading, *headers)]
        return Table(Cell(stub), spanning_header(paths), tuple(rows))

    def rows(self, key: Key, candidate: Covariate) -> Iterator[Row]:
        """A number's row, or a category's test with a row under it for each further level."""
        labels, levels = candidate.measure.levels, compared_levels(candidate)
        against = labels and f" vs {labels[ordered_levels(candidate)[0]]}"
        sizes = (self.page.cell("{n_trials}", key), self.page.cell("{n}", key))
        keys = [key._replace(level=level) for level in levels]
        estimates = [self.estimates(each, max(map(self.decimals, keys))) for each in keys]
        test, marks = self.test(key, candidate), self.page.marks(self.remarks(key))
        if len(levels) == 1:
            label = candidate.label + (f": {labels[levels[0]]}{against}" if labels else "")
            yield Row(Cell(label, marks=marks), (*sizes, *estimates[0], *test), 1)
            return
        blanks = (Cell(),) * len(estimates[0])
        yield Row(Cell(candidate.label, marks=marks), (*sizes, *blanks, *test), 1)
        for level, cells in zip(levels, estimates, strict=True):
            padded = (Cell(), Cell(), *cells, *(Cell() for _ in test))
            yield Row(Cell(f"{labels[level]}{against}"), padded, 2)

    def decimals(self, key: Key) -> int:
        """Enough for two digits of an interval's width, as each candidate has its own units."""
        return places(4 * (self.page.value(key, "se") or 0), 2 if self.method.ratio else 1)

    def estimates(self, key: Key, n: int) -> tuple[Cell, ...]:
        return (self.page.cell(with_decimals(INTERVAL, n), key),)

    def test(self, key: Key, candidate: Covariate) -> tuple[Cell, ...]:
        p = self.page.value(key, "p_overall")
        verdict = PLACEHOLDER if self.page.results is None else NOT_APPLICABLE
        if p is not None:
            verdict = "Yes" if p < self.method.alpha_of(self.plan, key.visit) else "No"
        return self.page.cell("{p_overall}", key), Cell(verdict)

    def notes(self) -> None:
        page = self.page
        page.note_population(self.method.population)
        (model, _), *others = self._models.items()
        sentences = [f"{self.scope()}. Estimates are from {model}."]
        sentences += [f"{'; '.join(labels)}: from {other}." for other, labels in others]
        sentences += self.levels() if self.method.alpha_at else ()
        page.note(" ".join([*sentences, "CI, confidence interval."]))
        page.note(self.reading())
        for note in filled_in(page, {(self.sources[o], o): s for o, s in self.outcomes.items()}):
            page.note(note)

    def scope(self) -> str:
        named = len(self.contrasts) == 1
        groups = f"the comparison {self.versus(self.contrasts[0])}" if named else "each comparison"
        return f"Participants are those in {groups}"

    @property
    def threshold(self) -> str:
        alpha = self.method.alpha_of(self.plan)
        return "its significance level" if self.method.alpha_at else f"{alpha:g}"

    def reading(self) -> str:
        return (
            "Estimates are for one unit more of a continuous variable. Each row uses those who "
            "have that variable, and its levels are tested together. Significant means a "
            f"two-sided P below {self.threshold}."
        )


@dataclass(frozen=True)
class _ModeratorsLayout(_Layout):
    def scope(self) -> str:
        if self.method.ratio:
            return direction(self.method, self.arms, self.contrasts).replace(
                "Ratios", "Odds ratios", 1
            )
        return direction(self.method, self.arms, self.contrasts)

    def estimates(self, key: Key, n: int) -> tuple[Cell, ...]:
        return *super().estimates(key, n), self.page.cell(f"{{shrunken:{n}}}", key)

    def test(self, key: Key, candidate: Covariate) -> tuple[Cell, ...]:
        method = self.method_of(key.outcome)
        assert isinstance(method, Moderators)
        verdict = "Yes" if self.page.value(key, "forward") else "No"
        if method.is_always(self.plan, key.outcome, candidate):
            verdict = "Always"
        elif self.page.results is None:
            verdict = PLACEHOLDER
        return self.form(key, candidate, method), self.page.cell("{p_overall}", key), Cell(verdict)

    def form(self, key: Key, candidate: Covariate, method: Moderators) -> Cell:
        if candidate.measure.levels:
            return Cell("Categorical")
        if self.page.results is None and method.polynomials:
            return Cell(PLACEHOLDER)
        powers = [p for name in POWERS if (p := self.page.value(key, name)) is not None]
        if not powers:
            return Cell("Linear")
        text = ", ".join(map(plain_number, powers))
        return Cell(f"FP({text})", marks=(self.page.mark(_CURVED),))

    def reading(self) -> str:
        effect = "ratio of the odds ratios" if self.method.ratio else "change in the difference"
        return (
            f"An interaction is the {effect} for one unit more of a continuous variable, or "
            "between two levels. Each row uses those who have that variable, and its levels are "
            "tested together. Shrunken estimates are from a lasso of all the linear interactions "
            "together, so allow for each other; in it a missing value takes its trial’s mean. A "
            f"candidate is carried forward if P is below {self.threshold}, or always if the plan "
            "says so."
        )
