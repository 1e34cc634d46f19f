"""The part of a plan that says what simulated data look like."""

from typing import Annotated

from pydantic import Field

from sapreport.plan.fields import Many, Options, Share, Text

People = Annotated[int, Field(gt=0, le=1_000_000)]
Correlation = Annotated[float, Field(gt=-1, lt=1)]


class ClusterEffect(Options):
    """What those in one simulated cluster share after baseline, in the arms that have clusters."""

    variable: Text
    """The text or categorical variable that names the cluster."""
    icc: Annotated[float, Field(ge=0, lt=1)]
    """The intraclass correlation: the share of the variance that is between clusters."""


class Distribution(Options):
    """How to simulate one variable or outcome."""

    mean: float | None = None
    """Its mean in the last arm. The default is the middle of its range."""
    sd: Annotated[float, Field(gt=0)] | None = None
    """Its standard deviation. The default is a sixth of its range."""
    shares: dict[str, Share] = {}
    """The share at each level. Levels left out divide the rest."""
    missing: Share | None = None
    """The share left blank, in place of the overall one."""
    effects: dict[str, Many[float]] = {}
    """What each arm, or group of arms, adds to the mean: one number, or one for each follow-up
    visit."""
    effects_times: dict[str, Text] = {}
    """For any of those `effects`, an expression in baseline values that multiplies it. A condition
    confines the effect to a subgroup."""
    effect_sd: Annotated[float, Field(ge=0)] = 0
    """The standard deviation between trials of each of those `effects`."""
    trial_sd: Annotated[float, Field(ge=0)] = 0
    """The standard deviation between trials of its mean, at all visits alike."""
    whole: bool = False
    """True for whole numbers, such as counts."""
    values: Annotated[int, Field(gt=0, le=10_000)] = 12
    """How many different values a text variable takes."""
    cluster: ClusterEffect | None = None
    """Its clustering, as by therapist."""
    correlated_with: dict[str, Correlation] = {}
    """Its correlation with other variables and outcomes: at the same visit, or else their first."""


class EventRate(Options):
    """How to simulate an event log."""

    mean: Annotated[float, Field(ge=0, le=10_000)] = 1
    """The mean number of events a participant."""
    days: Annotated[int, Field(gt=0)] = 180
    """The number of days over which they happen."""


class SimulatedTrial(Options):
    """One of several trials in the same files. What it lacks is left blank."""

    participants: People
    """How many it has. An overall `participants` scales every trial in proportion."""
    arms: Many[str] = ()
    """Its arms, in their planned ratio to each other. The default is all."""
    without: Many[str] = ()
    """The variables that it does not record."""
    outcomes: Many[str] | None = None
    """The outcomes that it measures. The default is all."""
    visits: Many[str] = ("all",)
    """Its follow-up visits. Every trial has the baseline."""
    correlation: Annotated[float, Field(ge=0, lt=1)] | None = None
    """The correlation between its own neighbouring visits, in place of the overall one."""


class SimulatedTrials(Options):
    """Several trials in the same files."""

    variable: Text
    """The text or categorical variable that names each participant's trial."""
    each: Annotated[dict[Text, SimulatedTrial], Field(min_length=1)]
    """The trials, by the variable's values."""


class Simulation(Options):
    """What simulated data look like. Nothing here touches a final report."""

    participants: People | None = None
    """How many to simulate. The default is the recruitment target, or 50 an arm."""
    recruitment_days: Annotated[int, Field(gt=0, le=36_500)] | None = None
    """The days from the first randomisation to the last, both included."""
    dropout: Share = 0.15
    """The share who have left by the last visit."""
    dropout_correlated_with: dict[str, Correlation] = {}
    """The correlation of the tendency to drop out with variables and outcomes at baseline."""
    missing: Share = 0.03
    """The share of remaining visits missed, values left blank and forms part-filled."""
    correlation: Annotated[float, Field(ge=0, lt=1)] = 0.6
    """The correlation between one participant's neighbouring visits."""
    variables: dict[str, Distribution] = {}
    """By variable, outcome or `log.column`."""
    events: dict[str, EventRate] = {}
    """By event log."""
    substudies: dict[str, People] = {}
    """How many people each substudy has. The default is twice the number in the trial."""
    trials: SimulatedTrials | None = None
    """Several trials that differ in size, arms, measures and correlation, in place of one."""
