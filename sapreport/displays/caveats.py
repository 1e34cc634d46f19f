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

_OWN_BASELINE = "the outcome at baseline"


def _model(page: Page, analysis: str) -> LinearMethod | None:
    """The linear model that an analysis fits or refits, if it has one."""
    method = analysis_of(page.plan, analysis)
    if isinstance(method, Extension):
        method = method.source(page.plan)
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


def fell_back(page: Page, analysis: str, outcome: str) -> bool:
    """Whether any of an outcome's estimates are from another model than the planned one."""
    found = page.results.at(Key(analysis, outcome, variable=CAVEAT)) if page.results else ()
    return any(name.startswith(("fallback", "linear_model")) for name in found)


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
    counts: dict[bool, dict[str, dict[str, str]]] = {True: {}, False: {}}
    alone, all_analysed = [], True
    for (analysis, outcome), label in fits.items():
        for each, key in _covariates(page, analysis, outcome):
            if missing := page.value(key, "n_imputed"):
                is_own = each.measure.name == outcome and len({o for _, o in fits}) > 1
                found = counts[each.measure.type == "continuous"]
                by_fit = found.setdefault(_OWN_BASELINE if is_own else each.label, {})
                by_fit[label] = page.cell("{n_imputed}", key).text
                all_analysed &= page.value(key, "n_imputed_analysed") == missing
        if page.value(key := Key(analysis, outcome), "n_without_cluster"):
            alone.append(f"{label} ({page.cell('{n_without_cluster}', key).text})")
    sentences = [
        f"Missing covariates {done}: {'; '.join(map(_counted, found.items()))}."
        for done, found in zip(
            ("replaced by the mean", "given a level of their own"), counts.values(), strict=True
        )
        if found
    ]
    sentences += ["These counts include any who were not analysed."] * (not all_analysed)
    if alone:
        sentences.append(
            f"Participants with no cluster, each taken as a cluster alone: {listed(alone)}."
        )
    return [" ".join(sentences)] if sentences else []


def _counted(covariate: tuple[str, dict[str, str]]) -> str:
    """A covariate's count, by fit only where their counts differ or it is each one's own."""
    label, by_fit = covariate
    if len(distinct := set(by_fit.values())) == 1 and label != _OWN_BASELINE:
        return f"{label} ({distinct.pop()})"
    return f"{label} ({'; '.join(f'{fit}: {count}' for fit, count in by_fit.items())})"
