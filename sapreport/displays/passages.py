"""Prose written from the plan: the methods section, the interpretations and the credit."""

from collections.abc import Iterator
from itertools import takewhile

from sapreport.analyses.base import Method, analysis_of
from sapreport.analyses.linear import LinearMethod
from sapreport.analyses.pooled import Pooled
from sapreport.displays.harmonising_rules import harmonising_passage
from sapreport.displays.labels import analysis_label, contrast_label
from sapreport.displays.report import Block
from sapreport.displays.sample_size import sample_size_passage
from sapreport.displays.scoring_rules import scoring_passage, weights_rule
from sapreport.errors import listed
from sapreport.plan.schema import Plan

_QUARTILES = {"2": "SAS and Stata", "6": "SPSS", "7": "R"}
_DENOMINATORS = {
    "observed": "of non-missing values",
    "column": "of everyone in the group",
    "population": "of everyone in the population",
}


def passages(plan: Plan) -> dict[str, tuple[Block, ...]]:
    """The passages by name. Any may be empty."""
    readings = [
        Block(f"{each.section}: {each.text}" if each.section else each.text, "bullet")
        for each in plan.interpretations
    ]
    analyses = [block for name in plan.analyses for block in _analysis(plan, name)]
    design = (*_design(plan), *sample_size_passage(plan))
    return {
        "methods": (
            *design,
            *scoring_passage(plan),
            *_utilities(plan),
            *harmonising_passage(plan),
            *analyses,
        ),
        "interpretations": tuple(readings),
        "credit": (Block(plan.trial.credit),) if plan.trial.credit else (),
    }


def _design(plan: Plan) -> Iterator[Block]:
    arms, conventions = plan.arms, plan.conventions
    ratio = f" in the ratio {':'.join(map(str, arms.ratio))}" if arms.ratio else ""
    verb = "randomised" if len(arms.levels) > 1 else "allocated"
    sentences = [f"Participants are {verb}{ratio} to {listed(arms.levels.values(), 'or')}."]
    if plan.visits:
        sentences.append(f"The visits are {listed(map(plan.visit_label, plan.visits))}.")
    if plan.withdrawn:
        sentences.append(
            "Those who withdrew consent to the use of their data are counted as randomised in "
            "the flow diagram and any table of recruitment by month, and nowhere else: "
            "“everyone randomised” below leaves them out."
        )
    sentences.append(
        f"Unless a table says otherwise, percentages are {_DENOMINATORS[conventions.denominator]}. "
        f"Any quartiles are calculated as in {_QUARTILES[conventions.quartiles]}."
    )
    yield Block("Design and descriptive statistics", "heading")
    yield Block(" ".join(sentences))


def _utilities(plan: Plan) -> Iterator[Block]:
    for measure in plan.measures.values():
        if (utility := measure.declared.utility) and not measure.aspect:
            text = f"{measure.label} is the value of the health state in {utility.file}"
            if utility.covariates:
                text += ", by age band and sex (the mean of the two if neither male nor female)"
            yield Block(f"{text}: missing if any item is missing.", "bullet")
        if (weights := measure.declared.weights) and not measure.aspect:
            yield Block(f"{measure.label} is {weights_rule(plan, weights)}.", "bullet")


def _analysis(plan: Plan, name: str) -> Iterator[Block]:
    method = analysis_of(plan, name)
    yield Block(analysis_label(name, method), "heading")
    labels = [plan.measures[outcome].label for outcome in method.outcomes]
    visits = plan.expand_visits(v for each in method.outcomes for v in method.visits_of(plan, each))
    compared = (pair for each in method.outcomes for pair in method.contrasts_of(plan, each))
    arms = method.arms_of(plan)
    pairs = [contrast_label(plan, pair, arms=arms) for pair in dict.fromkeys(compared)]
    scope = f" at {listed(map(plan.visit_label, visits))}" if any(visits) else ""
    scope += f", among {plan.population_label(method.population)}" if method.population else ""
    subject = f"The outcome is {labels[0]}{scope}."
    if len(labels) > 1:
        lead = "Each of these outcomes is analysed on its own" if arms else "These are analysed"
        subject = f"{lead}{scope}: {'; '.join(labels)}."
    comparing = f" The comparison{'s are' if len(pairs) > 1 else ' is'} {listed(pairs)}."
    yield Block(subject + comparing * bool(arms))
    several = len(pairs) > 1 or len(labels) > 1 or len(visits) > 1
    level = f"{100 * method.alpha_of(plan):g}% level"
    if method.alpha_at:
        stricter = listed(map(plan.visit_label, plan.expand_visits(method.alpha_at)))
        level += f" at {stricter} and at the {100 * plan.conventions.alpha:g}% level otherwise"
    inference = (
        f"Confidence intervals are {method.confidence_of(plan):g}%, and any tests are "
        f"{method.sides} at the {level}"
        + (", with no further adjustment for multiple comparisons." if several else ".")
    )
    model = f"Estimates are from {method.describe(plan)}."
    yield Block(" ".join([model, *_details(plan, name, method), inference]))
    if isinstance(method, LinearMethod) and method.fallback:
        yield from _ladder(plan, name, method)


def _details(plan: Plan, name: str, method: Method) -> list[str]:
    """A method's own sentences. Those of pooled analyses are many, so are not said twice."""
    own = method.explain(plan)
    for other in takewhile(name.__ne__, plan.analyses) if isinstance(method, Pooled) else ():
        if own and (earlier := analysis_of(plan, other)).explain(plan) == own:
            return [f"The details are as under “{analysis_label(other, earlier)}”."]
    return own


def _ladder(plan: Plan, name: str, method: LinearMethod) -> Iterator[Block]:
    """The fallback ladder, unless an earlier analysis has spelled out the same one."""
    lead, rungs = "If that model cannot be fitted for an outcome,", _rungs(plan, method)
    for other in takewhile(name.__ne__, plan.analyses):
        earlier = analysis_of(plan, other)
        alike = earlier.model_copy(update={"outcomes": method.outcomes})
        if isinstance(alike, LinearMethod) and _rungs(plan, alike) == rungs:
            yield Block(f"{lead} the fallbacks are those under “{analysis_label(other, earlier)}”.")
            return
    yield Block(f"{lead} the estimates are from the first of these that can be:")
    yield from (Block(rung, "bullet") for rung in rungs)


def _rungs(plan: Plan, method: LinearMethod) -> list[str]:
    return [
        f"Fallback {method.step_name(step)}: {model.describe(plan)}."
        for step, model in enumerate(method.ladder()[1:], 1)
    ]
