"""Imputation through a partially nested model, beside that model alone."""

from sapreport.results import Key
from validation.study.harness import PAIR, analyse, judged, with_and_without
from validation.study.linear import EFFECT, NESTED, simulate


def replicate(seed, effect=EFFECT, icc=0.05, imputations=10):
    analyses = f"""m: {{{NESTED}}},
        mi: {{method: imputation, analysis: m, imputations: {imputations}}}"""
    results = analyse(simulate(analyses, seed, effect, 740, icc=icc))
    return {
        f"{label}, {when} visit": judged(results.at(Key(name, "y", visit, PAIR, "", level)), truth)
        for label, name, level in (("imputed", "mi", "mar"), ("not imputed", "m", ""))
        for when, visit, truth in (("first", "v1", 0.75 * effect), ("last", "v2", effect))
    }


SCENARIOS = with_and_without(
    ("imputation",), "Partially nested, 740 people, 10 imputations", replicate, EFFECT, slowness=8
)
