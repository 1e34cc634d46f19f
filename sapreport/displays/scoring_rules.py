"""Says in words how questionnaires are scored."""

import re
from collections.abc import Iterator, Sequence

from sapreport.displays.report import Block
from sapreport.errors import listed
from sapreport.plan.instruments import FEWEST_DONORS, Impute, Instrument, Score
from sapreport.plan.schema import Plan
from sapreport.plan.variables import Weights

_MOST_SKIPS_LISTED = 2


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
            limits = listed(score.levels, "or") or "{:g} to {:g}".format(*instrument.limits(score))
            by_rule.setdefault(missing_rule(instrument, score), []).append(f"{label} ({limits})")
        rules = [f"{listed(labels)}: {rule}." for rule, labels in by_rule.items()]
        rules += exceptions(instrument, [score for _, score in scores], _MOST_SKIPS_LISTED)
        source = f" [{instrument.citation.removesuffix('.')}]" if instrument.citation else ""
        yield Block(" ".join([f"{instrument.name}{source}.", *rules]), "bullet")
    imputed: dict[Impute, list[str]] = {}
    for questionnaire, scores in used.items():
        instrument = plan.instrument(questionnaire)
        needed = [each for _, score in scores for each in instrument.behind(score)]
        if instrument.impute and any(map(instrument.most_imputed, needed)):
            imputed.setdefault(instrument.impute, []).append(instrument.name)
    for impute, names in imputed.items():
        which = f" of {listed(dict.fromkeys(names))}" * (len(imputed) > 1)
        yield Block(f"Blank items{which} are imputed {_imputation(impute)}")


def _imputation(impute: Impute) -> str:
    times, where = impute.imputations, " in each trial" * bool(impute.trial)
    return (
        f"by predictive mean matching, separately at each visit{where}. "
        "An item is regressed on the participant's mean answer to the rest of its scale and to the "
        "instrument's other items, and takes the answer of one of the five people with the nearest "
        f"predictions. It stays blank if fewer than {FEWEST_DONORS} people answered it, and a form "
        "or scale with no answers is never imputed. "
        + (
            f"Each form is completed {times} times, and takes the mean of the {times} scores. "
            if times > 1
            else "Each form is completed once. "
        )
        + "Analyses treat these scores as observed, so their standard errors do not include the "
        "uncertainty of this imputation."
    )


def missing_rule(instrument: Instrument, score: Score) -> str:
    """What becomes of a score when items are missing, `exceptions` aside."""
    if score.when:
        rule = "missing if the items answered do not settle it"
    elif score.cases:
        behind = instrument.behind(score)
        rules = [f"{each.label or 'one'} is {missing_rule(instrument, each)}" for each in behind]
        rule = "; ".join(["missing if the scores behind it do not settle it", *rules])
    elif len(score.items) == 1:
        rule = "from a single item"
    elif most := instrument.most_imputed(score):
        rule = (
            f"scored with blank items imputed if at most {most} of the instrument's "
            f"{len(instrument.scored_items)} {'are' if most > 1 else 'is'} blank, and otherwise "
            "missing if any of its own is"
        )
    elif not _most_in_effect(instrument, score):
        rule = "missing if any item is missing"
    else:
        rule = _by_part(instrument, score) if score.parts else _pro_rated(instrument, score)
        parts = (score, *instrument.parts(score))
        required = dict.fromkeys(item for part in parts for item in part.required)
        rule += f"; the answers must include {listed(required)}" if required else ""
        rule += "; a filled-in item is kept within its own range" if instrument.capped else ""
    if score.only_if:
        rule += f"; scored only if “{_label(instrument, score.only_if)}” is Yes"
    return rule


def exceptions(instrument: Instrument, scores: Sequence[Score], most_skips: int) -> list[str]:
    """Sentences on the skips, descriptions and excused items that bear on any of `scores`.

    The skips are listed only if there are at most `most_skips`.
    """
    items = {item for score in scores for item in score.items}
    skips = [skip for skip in instrument.skips if items.intersection(skip.items)]
    sentences = []
    if skips:
        each = [f"{item_list(skip.items)} if {_in_words(skip.when)}" for skip in skips]
        which = "items after certain answers" if len(skips) > most_skips else ", and ".join(each)
        sentences.append(
            f"The form skips {which}. Such blanks take their lowest value and are not missing, "
            "unless an item that should have been skipped with them has a higher answer."
        )
    if items.intersection(instrument.described_by):
        sentences.append("A rating is missing if its description differs from that at baseline.")
    if instrument.excused and any(score.is_scale and not score.tariff for score in scores):
        several = len(instrument.excused) > 1
        sentences.append(
            f"As an exception, if item{'s' * several} {listed(instrument.excused)} "
            + ("are all blank, each takes" if several else "is blank, it takes")
            + " the mean of the items answered in its scale, and a score with any other item "
            "missing is then missing."
        )
    return sentences


def weights_rule(plan: Plan, weights: Weights) -> str:
    """How a score is made from a file of weights."""
    return (
        f"{weights.constant:.10g} plus the weights in {weights.file} (column {weights.column}) of "
        f"the answers to the {plan.instrument(weights.questionnaire).name}; missing if any item is "
        "missing"
    )


def item_list(names: Sequence[str]) -> str:
    """``item 3``, or ``items 1 to 6, 8``."""
    return f"item{'s' * (len(names) > 1)} {in_runs(names)}"


def in_runs(names: Sequence[str], shown: Sequence[str] | None = None) -> str:
    """A list in which names that count upwards are ``1 to 14``. `shown` prints in their place."""
    runs: list[list[str]] = []
    expected = None
    for name, text in zip(names, shown or names, strict=True):
        if name != expected:
            runs.append([])
        runs[-1].append(text)
        numbered = re.fullmatch(r"(\D*)(\d+)", name)
        expected = f"{numbered[1]}{int(numbered[2]) + 1}" if numbered else None
    return ", ".join(f"{run[0]} to {run[-1]}" if run[2:] else ", ".join(run) for run in runs)


def _in_words(condition: str) -> str:
    """``item 1 is 0`` for ``q1 == 0``. Other operators stay as they are."""
    return re.sub(r"\bq(\w+)", r"item \1", condition).replace(" == ", " is ")


def _label(instrument: Instrument, name: str) -> str:
    return instrument.scores[name].label or name


def _most_possible(score: Score) -> int:
    return len(score.items) - max(1, len(score.required))


def _most_in_parts(instrument: Instrument, score: Score) -> list[int]:
    return [min(instrument.most_missing(p), _most_possible(p)) for p in instrument.parts(score)]


def _most_in_effect(instrument: Instrument, score: Score) -> int:
    return min(instrument.most_missing(score), sum(_most_in_parts(instrument, score)))


def _pro_rated(instrument: Instrument, score: Score) -> str:
    rule = "pro-rated " * (score.combine == "sum") + "from the mean of the items answered"
    allowed, written = instrument.most_missing(score), instrument.allowance(score)
    if allowed >= _most_possible(score):
        return rule
    if isinstance(written, int):
        return f"{rule}, if no more than {allowed} {'are' if allowed > 1 else 'is'} missing"
    share = written if written.startswith("under") else f"no more than {written}"
    return f"{rule}, if {share} are missing (at most {allowed} of {len(score.items)})"


def _by_part(instrument: Instrument, score: Score) -> str:
    most = _most_in_parts(instrument, score)
    limits = [
        f"{allowed} of {len(instrument.scores[name].items)} in {_label(instrument, name)}"
        for name, allowed in zip(score.parts, most, strict=True)
    ]
    if instrument.most_missing(score) < sum(most):
        limits.append(f"{instrument.most_missing(score)} in all")
    return (
        "a missing item takes the mean of those answered in its subscale, and the most that may "
        f"be missing is {listed(limits)}"
    )
