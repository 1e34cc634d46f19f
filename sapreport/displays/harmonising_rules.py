"""Says in words how measures are harmonised."""

from collections.abc import Iterator

from sapreport.displays.report import Block
from sapreport.errors import listed
from sapreport.formatting import plain_number
from sapreport.plan.harmonise import REGRESSION, Harmonise, Source
from sapreport.plan.schema import Plan
from sapreport.plan.variables import Measure

_METHODS = {
    "lawrence-fleishman": "Lawrence and Fleishman's equation",
    "franks": "Franks's equation",
    REGRESSION: "regression",
}
_CITATIONS = {
    "lawrence-fleishman": "Lawrence WF, Fleishman JA. Med Decis Making 2004;24:160-9",
    "franks": "Franks P, Lubetkin EI, Gold MR, Tancredi DJ, Jia H. Med Decis Making 2004;24:247-54",
}
_QUANTILES = {2: "median", 3: "tertiles", 4: "quartiles", 5: "quintiles"}
CHOICE = (
    "Each trial takes a harmonised measure from one source, for all its participants and visits: "
    "the first listed that it has at both baseline and follow-up, or failing that at follow-up, or "
    "failing that at baseline. A trial with none has no values, and is analysed only with the "
    "trials that share its own outcomes."
)


def harmonising_passage(plan: Plan) -> Iterator[Block]:
    """The methods section's account of each harmonised measure."""
    rules = [(m, r) for m in plan.measures.values() if (r := m.declared.harmonise) and not m.aspect]
    if not rules:
        return
    yield Block("Harmonised measures", "heading")
    yield Block(CHOICE)
    for measure, rule in rules:
        yield Block(f"{measure.label}: {harmonising_rule(plan, measure, rule)}", "bullet")


def source_label(plan: Plan, source: Source) -> str:
    """What a table calls a source."""
    labels = listed(plan.measures[name].label for name in source.variable)
    return f"{labels}, by {_METHODS[source.mapping]}" if source.mapping else labels


def harmonising_rule(plan: Plan, measure: Measure, rule: Harmonise) -> str:
    """The sources in order, and what is done to them."""
    sources = "; ".join(_source(plan, measure, rule, source) for source in rule.sources)
    sentences = [f"from {sources}."]
    if rule.mappings:
        sentences += _mappings(plan, rule)
    elif not measure.levels:
        sentences.append(
            f"Each is rescaled linearly to {_span(measure)}; {measure.better} is better."
        )
    elif any(_is_ranked(plan, source) for source in rule.sources):
        among = (
            "within each trial" if rule.quantiles == "within" else "among all who have the source"
        )
        when = f", at {plan.visit_label(measure.visits[0])}, and applied at every visit"
        sentences.append(
            f"Quantiles are found {among}{when * (len(measure.visits) > 1)}. A value that equals "
            "one is put in the earlier level, so that equal scores stay together."
        )
    return " ".join(sentences)


def _span(measure: Measure) -> str:
    return " to ".join(map(plain_number, measure.range))


def _is_ranked(plan: Plan, source: Source) -> bool:
    return not (source.cuts or plan.measures[source.variable[0]].levels)


def _source(plan: Plan, measure: Measure, rule: Harmonise, source: Source) -> str:
    label, own = source_label(plan, source), plan.measures[source.variable[0]]
    if rule.mappings:
        cited = _CITATIONS.get(source.mapping or "")
        return f"{label} [{cited}]" if cited else label
    turned = plan.is_turned(own.name, measure)
    if not measure.levels:
        return f"{label} ({_span(own)}{', reversed' * turned})"
    if _is_ranked(plan, source):
        parts = len(measure.levels)
        return (
            f"{label} ({_QUANTILES.get(parts, f'{parts} quantile groups')}{', reversed' * turned})"
        )
    levels = list(measure.levels.values())[:: -1 if turned else 1]
    bands = [f"if {each}" for each in own.levels.values()] or [
        f"under {plain_number(source.cuts[0])}",
        *(f"from {plain_number(cut)}" for cut in source.cuts),
    ]
    return f"{label} ({', '.join(map(' '.join, zip(levels, bands, strict=True)))})"


def _mappings(plan: Plan, rule: Harmonise) -> Iterator[str]:
    target = plan.measures[rule.target]
    kept = ", within its range" * (target.range != (None, None))
    yield (
        f"Mappings predict {target.label}{kept}, and are validated at every visit at which someone "
        "has both measures."
    )
    if any(source.mapping == REGRESSION for source in rule.mappings):
        yield (
            "A regression is linear, is fitted by least squares to those same visits, and is "
            "validated by leaving out one trial at a time."
        )
    if rule.min_r2 is not None:
        yield f"A mapping is used only if its R² in validation is at least {rule.min_r2:g}."
    yield "Analyses treat mapped values as observed, and so leave out the error of prediction."
