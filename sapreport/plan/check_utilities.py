"""Checks a variable or outcome that is valued from a file: a utility, or a weighted score."""

from math import prod

from sapreport.plan.checker import Checker
from sapreport.plan.variables import Measure, Sex, Type, Utility, Weights

_MOST_STATES = 1_000_000


def check_utility(check: Checker, utility: Utility, measure: Measure) -> None:
    """Check its questionnaire, its file, and its variables of age and sex."""
    plan = check.plan
    if check.at("questionnaire").one_of(
        utility.questionnaire, plan.questionnaires, "a questionnaire"
    ):
        _check_states(check.at("questionnaire"), utility.questionnaire, measure)
    if utility.file in plan.data_files:
        check.at("file").fail(f"'{utility.file}' holds a table of data. Name the value set's file.")
    sharing = [
        each
        for each in plan.utilities.values()
        if each.file == utility.file and isinstance(each, Utility)
    ]
    if bool(utility.age) != bool(utility.sex):
        check.fail("`age` and `sex` go together. Give both, or neither.")
    elif bool(sharing[0].age) != bool(utility.age):
        check.fail(f"give `age` and `sex` in every use of '{utility.file}', or in none.")
    _covariate(check.at("age"), utility.age, "continuous", measure)
    if utility.sex:
        _check_sex(check.at("sex"), utility.sex, measure)


def check_weights(check: Checker, weights: Weights, measure: Measure) -> None:
    """Check its questionnaire and its file."""
    plan, name = check.plan, weights.questionnaire
    if check.at("questionnaire").one_of(name, plan.questionnaires, "a questionnaire"):
        given = plan.expand_visits(plan.questionnaires[name].visits)
        check.at("questionnaire").each_of(measure.visits, given, f"a visit of '{name}'")
    if weights.file in plan.data_files:
        check.at("file").fail(f"'{weights.file}' holds a table of data. Name the file of weights.")
    sharing = [each for each in plan.utilities.values() if each.file == weights.file]
    if any(isinstance(each, Utility) or each.questionnaire != name for each in sharing):
        check.at("file").fail(f"'{weights.file}' has another use. Give '{name}' a file of its own.")


def _check_states(check: Checker, name: str, measure: Measure) -> None:
    plan, given = check.plan, check.plan.questionnaires[name]
    check.each_of(measure.visits, plan.expand_visits(given.visits), f"a visit of '{name}'")
    if (given.instrument or name) not in plan.instruments:
        return
    if any(place[:1] == ("instruments",) for place, _ in check.mistakes):
        return  # its items cannot be judged
    digits = [set(scoring.values()) for scoring in plan.dimensions(name).values()]
    if not all(each and each <= set(range(1, 10)) for each in digits):
        check.fail(
            f"a state has a digit from 1 to 9 for each item, which '{name}' does not give. "
            "Keep other items out of its instrument, and set `values` if the codes start at 0."
        )
    elif prod(map(len, digits)) > _MOST_STATES:
        check.fail(f"'{name}' has too many states for a value set. Name another questionnaire.")


def _check_sex(check: Checker, sex: Sex, utility: Measure) -> None:
    if measure := _covariate(check.at("variable"), sex.variable, "categorical", utility):
        check.at("male").levels(sex.male, measure)
        check.at("female").levels(sex.female, measure)
    for code in sorted(set(sex.male) & set(sex.female)):
        check.fail(f"'{code}' is both male and female. Remove one.")


def _covariate(check: Checker, name: str | None, kind: Type, utility: Measure) -> Measure | None:
    measure = check.measure(name, kind)
    if measure and len(measure.visits) != 1 and not set(utility.visits) <= set(measure.visits):
        check.fail(f"'{name}' must be measured once, or at every visit of '{utility.name}'.")
    return measure
