"""Footnotes on where an outcome's estimates depart from its analysis as described."""

from collections.abc import Iterator

from sapreport.analyses.base import CAVEAT, analysis_of
from sapreport.analyses.covariates import BASELINE, Covariate, covariates
from sapreport.analyses.extension import Extension
from sapreport.analyses.fitting import TRANSFORMS
from sapreport.analyses.linear import LinearMethod
from sapreport.analyses.summary import Group
from sapreport.displays.page import Page
from sapreport.errors import listed
from sapreport.results import Key


def _model(page: Page, analysis: str) -> LinearMethod | None:
    """The linear model that an analysis fits or refits, if it has one."""
    method = analysis_of(page.plan, analysis)
    if isinstance(method, Extension):
        return method.parent(page.plan)
    return method if isinstance(method, LinearMethod) else None


def _covariates(page: Page, analysis: str, outcome: str) -> list[tuple[Covariate, Key]]:
    """The covariates that an outcome's results give an account of, with those results' keys."""
    plan = page.plan
    keys = {name: Key(analysis, outcome, variable=name) for name in (BASELINE, *plan.measures)}
    names = [name for name, key in keys.items() if page.result(key, "n_imputed")]
    return [(each, keys[each.name]) for each in covariates(plan, names, outcome)]


def by_design(page: Page, analysis: str, outcome: str) -> Iterator[str]:
    """What the plan makes different for this outcome."""
    plan, model = page.plan, _model(page, analysis)
    measure = plan.measures[outcome]
    if population := measure.declared.population:
        within = analysis_of(plan, analysis).population
        sizes = [
            f"{plan.arms.levels[arm]} {page.size(Group((arm,)).within(within).within(population))}"
            for arm in measure.arms
        ]
        yield f"Among {plan.population_label(population)} only: {'; '.join(sizes)}."
    if model and BASELINE in model.adjust and plan.baseline not in measure.visits:
        yield "Not adjusted for a baseline value, as it has none."
    if model and outcome in model.transform:
        yield (
            f"Analysed as {TRANSFORMS[model.transform[outcome]].words}. Differences are on that "
            "scale, and any figures for one arm are on the original scale."
        )


def fallback_note(page: Page, analysis: str, outcome: str) -> str:
    """Why an outcome's estimates are not from the planned model, if they are not."""
    found = page.result(Key(analysis, outcome, variable=CAVEAT), "fallback")
    return found.note if found else ""


def by_accident(page: Page, analysis: str, outcome: str) -> Iterator[str]:
    """What the data made different for this outcome. These are also warnings."""
    if page.results is not None:
        caveats = page.results.at(Key(analysis, outcome, variable=CAVEAT))
        yield from dict.fromkeys(result.note for result in caveats.values())
    found = _covariates(page, analysis, outcome)
    if constant := [each.label for each, key in found if page.value(key, "constant")]:
        yield f"Not adjusted for {listed(constant, 'or')}, which did not vary."


def at_the_boundary(page: Page, analysis: str, outcome: str) -> Iterator[str]:
    """A cluster variance of zero is a converged fit, but one that a reader should know of."""
    keys = (Key(analysis, outcome, group=group) for group in ("", *page.plan.arms.levels))
    if any(page.value(key, "cluster_variance") == 0 for key in keys):
        yield "The variance between clusters was estimated at zero."


def caveats(page: Page, analysis: str, outcome: str) -> list[str]:
    """How an outcome's estimates depart from the analysis as it is described."""
    about = (page, analysis, outcome)
    return [*by_design(*about), *by_accident(*about), *at_the_boundary(*about)]


def filled_in(page: Page, fits: dict[tuple[str, str], str]) -> list[str]:
    """Sentences that count the missing covariates and clusters that models filled in.

    `fits` labels each analysis and outcome.
    """
    numbers: dict[str, dict[str, str]] = {}
    categories: dict[str, dict[str, str]] = {}
    alone = []
    for (analysis, outcome), label in fits.items():
        for each, key in _covariates(page, analysis, outcome):
            if missing := page.value(key, "n_imputed"):
                all_analysed = page.value(key, "n_imputed_analysed") in (missing, None)
                pattern = "{n_imputed}" + ", of whom {n_imputed_analysed} analysed" * (
                    not all_analysed
                )
                found = numbers if each.measure.type == "continuous" else categories
                found.setdefault(each.label, {})[label] = page.cell(pattern, key).text
        if page.value(key := Key(analysis, outcome), "n_without_cluster"):
            alone.append(f"{label} ({page.cell('{n_without_cluster}', key).text})")
    leads = {
        "Missing covariates replaced by the mean": _counted(numbers),
        "Missing covariates given a level of their own": _counted(categories),
        "Participants with no cluster, each taken as a cluster alone": alone,
    }
    return [f"{lead}: {listed(parts)}." for lead, parts in leads.items() if parts]


def _counted(counts: dict[str, dict[str, str]]) -> list[str]:
    """Each covariate's count, by outcome only where the outcomes' counts differ."""
    parts = []
    for covariate, by_outcome in counts.items():
        outcomes: dict[str, list[str]] = {}
        for outcome, text in by_outcome.items():
            outcomes.setdefault(text, []).append(outcome)
        if len(outcomes) == 1:
            parts.append(f"{covariate} ({next(iter(outcomes))})")
        elif (
            len(outcomes) < len(by_outcome)
            and len(totals := {t.split(",")[0] for t in outcomes}) == 1
        ):
            parts.append(f"{covariate} ({totals.pop()}, not all analysed)")
        else:
            parts += [f"{covariate}, for {listed(whose)} ({n})" for n, whose in outcomes.items()]
    return parts
