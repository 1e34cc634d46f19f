"""The assumptions of a sample size calculation, and the ways in which they can be impossible."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from numbers import Real

from sapreport.errors import SapreportError, suggest

DEFAULT_POWER = 0.8
MOST_PARTICIPANTS = 1e9

_CHOICES = {
    "method": ("post", "change", "ancova"),
    "clustered": ("one", "both"),
    "distribution": ("normal", "t"),
}
_LEAST_WHOLE = {"n": 2, "arms": 2, "follow_ups": 1, "outcomes": 1, "clusters": 2}

Mistake = tuple[str, str]
"""An option's name, and a sentence on what is wrong with it."""


class ImpossibleDesign(SapreportError):
    """No trial can be as described. `cause` says why, and `remedy` what to change."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(cause, remedy)
        self.cause, self.remedy = cause, remedy

    def __str__(self) -> str:
        return f"{self.cause}. {self.remedy}"


@dataclass(frozen=True)
class Design:
    """A comparison of an intervention arm with a control arm. See `sapreport.sample_size`."""

    method: str
    sd: float
    difference: float | None = None
    correlation: float | None = None
    power: float | None = None
    alpha: float = 0.05
    loss: float = 0
    n: int | None = None
    ratio: float = 1
    arms: int = 2
    follow_ups: int = 1
    follow_up_correlation: float | None = None
    outcomes: int = 1
    icc: float | None = None
    cluster_size: float | None = None
    clusters: int | None = None
    clustered: str = "both"
    distribution: str = "normal"

    @property
    def unknown(self) -> str:
        """What is to be found: ``n``, ``power`` or ``difference``."""
        return "n" if self.n is None else "difference" if self.difference is None else "power"

    @property
    def target(self) -> float:
        """The power wanted."""
        return DEFAULT_POWER if self.power is None else self.power

    @property
    def level(self) -> float:
        """The two-sided significance level of each primary outcome, by Bonferroni's rule."""
        return self.alpha / self.outcomes

    @property
    def between_follow_ups(self) -> float:
        """The correlation between any two follow-ups."""
        given = self.follow_up_correlation
        return (self.correlation or 0) if given is None else given

    @property
    def variance_of_mean(self) -> float:
        """The variance of a participant's mean over the follow-ups, as a share of one's."""
        return (1 + (self.follow_ups - 1) * self.between_follow_ups) / self.follow_ups

    def mistakes(self) -> list[Mistake]:
        """Everything that is impossible or contradictory."""
        return (
            list(self._wrong_types())
            or [*self._out_of_range(), *self._missing_or_spare()]
            or list(self._impossible_together())
        )

    def _wrong_types(self) -> Iterator[Mistake]:
        for field in fields(self):
            name, value = field.name, getattr(self, field.name)
            if name in _CHOICES:
                if value not in _CHOICES[name]:
                    yield name, f"'{value}' is not an option. {suggest(str(value), _CHOICES[name])}"
            elif (value is not None or field.default is not None) and not _is_number(value):
                yield name, f"this must be a number, but it is {value!r}."

    def _out_of_range(self) -> Iterator[Mistake]:
        for name, least in _LEAST_WHOLE.items():
            value = getattr(self, name)
            if value is not None and (value % 1 or not least <= value <= MOST_PARTICIPANTS):
                limits = f"from {least} to {MOST_PARTICIPANTS:,.0f}"
                yield name, f"this must be a whole number {limits}, but it is {value:g}."
        for name in ("sd", "ratio"):
            if (value := getattr(self, name)) <= 0:
                yield name, f"this must be above 0, but it is {value:g}."
        for name in ("correlation", "follow_up_correlation"):
            if (value := getattr(self, name)) is not None and not -1 < value < 1:
                yield name, f"this must be above -1 and below 1, but it is {value:g}."
        for name, may_be_0 in {"power": False, "alpha": False, "loss": True, "icc": True}.items():
            value = getattr(self, name)
            if value is not None and not (0 < value < 1 or (may_be_0 and value == 0)):
                lowest = "from 0 to" if may_be_0 else "above 0 and"
                hint = f" For {value:g}%, write {value / 100:g}." if 1 < value < 100 else ""
                yield name, f"this must be a proportion {lowest} below 1, not {value:g}.{hint}"
        if self.difference == 0:
            yield "difference", "no trial can detect a difference of 0. Give the one that matters."
        if self.cluster_size is not None and self.cluster_size < 1:
            yield "cluster_size", f"this must be 1 or more, but it is {self.cluster_size:g}."

    def _missing_or_spare(self) -> Iterator[Mistake]:
        if self.n is None and self.difference is None:
            yield "difference", "give the difference to detect, or give n to find it."
        if None not in (self.n, self.difference, self.power):
            yield "n", "n, difference and power are all given. Leave out the one to be found."
        if self.correlation is None and self.method != "post":
            yield "correlation", f"{self.method} needs that of baseline with follow-up. Add it."
        elif self.follow_ups > 1 and self.correlation is self.follow_up_correlation is None:
            yield "follow_up_correlation", "several follow-ups need their correlation. Add it."
        if self.follow_ups == 1 and self.follow_up_correlation is not None:
            yield "follow_ups", "a correlation between follow-ups needs two or more. Say how many."
        sizes = (self.cluster_size is not None) + (self.clusters is not None)
        if self.icc is None and (sizes or self.clustered != "both"):
            yield "icc", "clustering needs the intraclass correlation. Add it."
        if self.icc is not None and sizes != 1:
            yield "icc", "give either the cluster size or the number of clusters with it."

    def _impossible_together(self) -> Iterator[Mistake]:
        if self.unknown != "power" and self.target <= self.level:
            yield "power", f"this must be above the significance level, {self.level:g}."
        explained = 0 if self.method == "post" else (self.correlation or 0) ** 2
        if self.variance_of_mean <= explained:
            least = (self.follow_ups * explained - 1) / (self.follow_ups - 1)
            message = (
                f"{self.follow_ups} follow-ups cannot have these correlations. That between "
                f"follow-ups must be above {least:.3g}."
            )
            yield "follow_up_correlation", message


def _is_number(value: object) -> bool:
    if not isinstance(value, Real) or isinstance(value, bool):
        return False
    return value < 1e300 and not value < -1e300
