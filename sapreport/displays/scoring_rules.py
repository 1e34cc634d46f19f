"""Says in words how questionnaires are scored."""

from collections.abc import Iterator

from sapreport.displays.report import Block
from sapreport.errors import listed
from sapreport.plan.instruments import Instrument, Score
from sapreport.plan.schema import Plan


def scoring_passage(plan: Plan) -> Iterator[Block]:
    """The methods section's account of each questionnaire that the plan scores."""
    used: dict[str, list[tuple[str, Score]]] = {}
    for measure in plan.measures.values():
        if measure.declared.score and not measure.aspect:
            questionnaire, score = plan.scores()[measure.declared.score]
            used.setdefault(questionnaire, []).append((measure.label, score))
    if used:
        yield Block("Questionnaire scores", "heading")
    for questionnaire in filter(used.__contains__, plan.questionnaires):
        instrument, scores = plan.instrument(questionnaire), used[questionnaire]
        by_rule: dict[str, list[str]] = {}
        for label, score in scores:
            if not score.when:
                low, high = instrument.limits(score)
                by_rule.setdefault(_missing_rule(instrument, score), []).append(
                    f"{label} ({low:g} to {high:g})"
                )
        rules = [f"{listed(labels)}: {rule}." for rule, labels in by_rule.items()]
        source = f" [{instrument.citation.removesuffix('.')}]" if instrument.citation else ""
        yield Block(" ".join([f"{instrument.name}{source}.", *rules]), "bullet")


def _missing_rule(instrument: Instrument, score: Score) -> str:
    allowed = instrument.most_missing(score)
    if allowed == 0:
        return "missing if any item is missing"
    rule = "from the mean of the items answered"
    if allowed < len(score.items) - max(1, len(score.required)):
        rule += (
            f", if no more than {allowed} are missing"
            if allowed > 1
            else ", if only one is missing"
        )
    return rule + (f", which must include {listed(score.required)}" if score.required else "")
