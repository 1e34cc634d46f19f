"""The results that a report's prose may quote, by dotted name, formatted as in the tables."""

from collections.abc import Iterator

from sapreport.analyses.base import EFFECT, Request, analysis_of
from sapreport.analyses.recruitment import OVERALL, RecruitmentCounts
from sapreport.analyses.summary import (
    CONTINUOUS,
    COUNTS,
    Size,
    standard_groups,
    standard_summaries,
)
from sapreport.displays.page import NOT_ESTIMABLE, Page
from sapreport.displays.patterns import statistics
from sapreport.plan.schema import Plan
from sapreport.results import Key, Results, contrast_id

Entry = tuple[tuple[str, ...], str, Key]
"""The parts of a name, the pattern that it shows, and where its results are."""


def standard_requests(plan: Plan) -> list[Request]:
    """What every build computes, whether or not a display shows it."""
    requests: list[Request] = [*map(Size, standard_groups(plan)), *standard_summaries(plan)]
    return requests + ([RecruitmentCounts()] if plan.recruitment else [])


def inline_values(plan: Plan, results: Results | None) -> dict[str, str]:
    """Every name that a report may use, with its text. The plan alone decides the names."""
    page = Page("the report", plan, results)
    values = {}
    for parts, pattern, key in (*_counts(plan), *_summaries(plan), *_effects(plan)):
        name = ".".join(filter(None, parts))
        if results is not None and not results.at(key).keys() >= set(statistics(pattern)):
            continue  # a plugin's method need not give every statistic
        text = page.cell(pattern, key).text
        if parts[-1] == "p":
            text = f"P{'' if text[0] in '<>' else '='}{text}"
        values[name] = "not estimable" if text == NOT_ESTIMABLE else text
    return values


def _each(
    parts: tuple[str, ...], key: Key, default: str, names: tuple[str, ...]
) -> Iterator[Entry]:
    yield parts, default, key
    for name in names:
        yield (*parts, name), f"{{{name}}}", key


def _counts(plan: Plan) -> Iterator[Entry]:
    for group in standard_groups(plan):
        yield ("n", group.id), "{n}", Size(group).key
    if plan.recruitment:
        yield ("recruitment", "days"), "{days}", OVERALL


def _summaries(plan: Plan) -> Iterator[Entry]:
    for summary in standard_summaries(plan):
        parts, arm = ("summary", summary.name, summary.visit), summary.group.id
        levels = plan.measures[summary.name].levels
        if levels:
            yield from list(_each((*parts, arm), summary.key(), "", COUNTS))[1:]
        else:
            yield from _each((*parts, arm), summary.key(), "{mean} (SD {sd})", CONTINUOUS + COUNTS)
        for level in levels:
            key = summary.key(level)
            yield from _each((*parts, level, arm), key, "{n} ({percent}%)", ("n", "percent"))


def _effects(plan: Plan) -> Iterator[Entry]:
    for name in plan.analyses:
        method = analysis_of(plan, name)
        interval = f"{method.confidence_of(plan):g}% CI {{ci_low}} to {{ci_high}}"
        for outcome in method.outcomes:
            visits, pairs = method.visits_of(plan, outcome), method.contrasts_of(plan, outcome)
            for visit in ("", *visits):
                for arm in ("", *plan.arms.levels):
                    yield (name, outcome, visit, arm, "n"), "{n}", Key(name, outcome, visit, arm)
            for visit in visits:
                for pair in pairs:
                    key = Key(name, outcome, visit, contrast_id(pair))
                    for which in ("-vs-".join(pair), *([""] if len(pairs) == 1 else [])):
                        parts = (name, outcome, visit, which)
                        yield from _each(parts, key, f"{{estimate}} ({interval})", EFFECT)
                        yield (*parts, "ci"), interval, key
