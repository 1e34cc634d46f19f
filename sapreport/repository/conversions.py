"""A mapping in words, so that a trial's custodian can check its codes, units and formulae."""

from collections.abc import Iterator

from sapreport.errors import listed
from sapreport.repository.mapping import Mapping, Reading, Rule
from sapreport.repository.settings import Settings


def conversion(rule: Reading, labels: dict[str, str]) -> str:
    """What is done to the trial's cells, a step on each line. `labels` are those of the levels."""
    steps = [f"{listed(rule.missing, 'or')} = missing"] * bool(rule.missing)
    steps += [f"Split by {rule.pattern}"] * bool(rule.pattern)
    if rule.codes:
        codes = rule.codes.items()
        steps.append("; ".join(f"{a} = {labels.get(b, b) if b else 'missing'}" for a, b in codes))
    if isinstance(rule, Rule):
        steps += [rule.expr] if rule.expr else []
        steps += [f"{labels.get(level, level)}: {c}" for level, c in (rule.cases or {}).items()]
        steps += [] if rule.multiply is None else [f"× {rule.multiply:.12g}"]
    return "\n".join(steps)


def preliminaries(settings: Settings, mapping: Mapping) -> Iterator[list[str]]:
    """The name, columns and conversion of the arm, each working variable and each form's items."""
    yield ["Arm", _columns(mapping.arm), conversion(mapping.arm, settings.arms.levels)]
    for name, variable in mapping.variables.items():
        yield [f"{name} (not stored)", _columns(variable), conversion(variable, {})]
    for name, form in mapping.questionnaires.items():
        title = settings.instruments[name].name if name in settings.instruments else name
        yield [f"Items of {title}", _columns(form), conversion(form, {})]


def _columns(rule: Reading) -> str:
    by_visit = rule.columns.values() if isinstance(rule, Rule) else ()
    return listed([*rule.column, *by_visit]) if rule.column or by_visit else "Derived"
