"""Checks a mapping against the settings, and lays it out as fields to read or work out in turn."""

from dataclasses import dataclass, field, replace

from sapreport.errors import listed, suggest
from sapreport.plan.check_measures import expression_errors
from sapreport.plan.checker import Checker
from sapreport.plan.expressions import Compiler, ExpressionError, Term, column
from sapreport.plan.layout import ARM
from sapreport.plan.scopes import OTHERWISE
from sapreport.plan.source import Place
from sapreport.plan.variables import ONCE, Type
from sapreport.repository.check_mapping import check_form, check_outline, check_rule
from sapreport.repository.mapping import Form, Mapping, Rule, Variable
from sapreport.repository.settings import Attribute, Settings, item_attribute

SCORED = "Scored from items"
_FOLLOW_UP = "follow-up"


@dataclass(frozen=True)
class Field:
    """A working variable, the arm, an item or an attribute, as one trial gives it.

    At each visit it has `columns` (a table and its headers) or `terms` (an expression's, or one for
    each case), unless it is a score. `answers` are the codes that an item takes, and `part` is its
    group in a pattern that holds all the items.
    """

    name: str
    type: Type
    meaning: Attribute
    rule: Rule
    visits: tuple[str, ...]
    place: Place
    is_stored: bool = True
    answers: tuple[int, ...] = ()
    part: int = 0
    columns: dict[str, tuple[str, tuple[str, ...]]] = field(default_factory=dict)
    terms: dict[str, list[Term]] = field(default_factory=dict)
    required: dict[str, Term] = field(default_factory=dict)

    @property
    def is_private(self) -> bool:
        """Whether its cells may hold more than the repository should, such as a date of birth."""
        return not self.is_stored or self.rule.pattern is not None

    def origin(self, visit: str) -> str:
        """Where it comes from, in a few words."""
        if visit in self.columns:
            return listed(self.columns[visit][1])
        return "Derived" if visit in self.terms else SCORED


def lay_out(check: Checker, settings: Settings, mapping: Mapping) -> dict[str, Field]:
    """The fields, each after those that it needs. They are of use only if `check` stays clean."""
    check_outline(check, settings, mapping)
    if not check.is_clean:
        return {}
    layout = _Layout(check, settings, mapping)
    for name, variable in mapping.variables.items():
        layout.add_variable(name, variable)
    arms = Attribute(label="Arm", levels=settings.arms.levels)
    layout.add(Field(ARM, "categorical", arms, mapping.arm, (ONCE,), (ARM,)))
    for name, form in mapping.questionnaires.items():
        layout.add_form(name, form)
    for name, rule in mapping.attributes.items():
        layout.add_attribute(name, rule)
    layout.finish()
    return layout.fields


def _type(meaning: Attribute) -> Type:
    return "categorical" if meaning.levels else "continuous"


@dataclass
class _Layout:
    check: Checker
    settings: Settings
    mapping: Mapping
    fields: dict[str, Field] = field(default_factory=dict)

    def add_variable(self, name: str, given: Variable) -> None:
        levels = given.levels or {level: level for level in given.cases or ()}
        meaning = Attribute(label=name, levels=levels or None, range=given.range)
        repeats = given.visits or given.columns or any("{visit}" in each for each in given.column)
        place, kind = ("variables", name), "categorical" if levels else given.type
        visits = self._visits(place, given) if repeats else (ONCE,)
        self.add(Field(name, kind, meaning, given, visits, place, is_stored=False))

    def add_attribute(self, name: str, rule: Rule) -> None:
        place, meaning = ("attributes", name), self.settings.attributes[name]
        if name in self.fields:
            self.check.at(*place).fail(f"'{name}' is scored from items too. Remove either.")
        elif self.settings.class_of[name].repeated:
            self.add(Field(name, _type(meaning), meaning, rule, self._visits(place, rule), place))
        elif rule.visits or rule.columns or any("{visit}" in each for each in rule.column):
            self.check.at(*place).fail(f"'{name}' is measured once. Remove its visits.")
        else:
            self.add(Field(name, _type(meaning), meaning, rule, (ONCE,), place))

    def add_form(self, instrument: str, form: Form) -> None:
        place, rules = ("questionnaires", instrument), self.settings.instruments[instrument]
        shared = Rule.model_construct(**form.model_dump(exclude={"items"}, exclude_unset=True))
        visits = self._visits(place, shared)
        self.check.at(*place, "items").each_of(form.items, rules.answers, "an item")
        coded = {item: group for item, group in rules.answers.items() if group.type == "coded"}
        if not check_form(self.check.at(*place), form, len(coded)):
            return
        for part, (item, group) in enumerate(coded.items(), 1):
            name, header = item_attribute(instrument, item), form.header(item)
            rule = shared.model_copy(update={"column": (header,)})
            new = Field(name, "continuous", self.settings.items[name], rule, visits, place)
            self.add(replace(new, answers=group.codes + group.not_applicable, part=part))
        for name, score in self.settings.attributes.items():
            if score.scored_by[0] == instrument:
                self.fields[name] = Field(name, _type(score), score, Rule(), visits, place)

    def add(self, new: Field) -> None:
        here, rule = self.check.at(*new.place), new.rule
        check_rule(here, self.mapping, rule, new.type, new.meaning)
        for visit in new.visits if here.is_clean else ():
            if rule.expr:
                with expression_errors(here.at("expr")):
                    new.terms[visit] = [self._scope(visit).compile(rule.expr, new.type)]
            elif rule.cases:
                with expression_errors(here.at("cases")):
                    texts = ("1 == 1" if c == OTHERWISE else c for c in rule.cases.values())
                    new.terms[visit] = [self._scope(visit).compile(c, "condition") for c in texts]
            else:
                new.columns[visit] = self._columns(here, rule, visit)
        places = [each for each in new.columns.values() if not self.mapping.tables[each[0]].visit]
        if len(set(places)) < len(places):
            here.fail(
                "one column cannot hold several visits. Put {visit} in its name, or give `visits`."
            )
        self.fields[new.name] = new

    def finish(self) -> None:
        """Compile the requirements, which may use any field, and check what accrues."""
        for name, each in self.fields.items():
            if each.rule.require:
                with expression_errors(self.check.at(*each.place, "require")):
                    scopes = {visit: self._scope(visit) for visit in each.visits}
                    terms = {
                        v: s.compile(each.rule.require, "condition") for v, s in scopes.items()
                    }
                    self.fields[name] = replace(each, required=terms)
        for group in (each for each in self.settings.classes.values() if each.accrues):
            given = [self.fields[name] for name in group.attributes if name in self.fields]
            for each in (each for each in given if each.visits != given[0].visits):
                message = f"this accrues with '{given[0].name}', so give it the same `visits`."
                self.check.at(*each.place).fail(message)

    def _visits(self, place: Place, rule: Rule) -> tuple[str, ...]:
        every, here = self.mapping.in_order, self.check.at(*place)
        here.at("columns").each_of(rule.columns, every, "one of the trial's visits")
        wanted = here.at("visits").each_of(rule.visits, [*every, _FOLLOW_UP], "one of its visits")
        if _FOLLOW_UP in wanted:
            wanted += [visit for visit in every if self.mapping.visits[visit].day > 0]
        if not every:
            here.fail("this is measured at visits. Give the mapping its `visits`.")
        table = self.mapping.tables.get(rule.table or "")
        default = [table.at] if table and table.at else every
        default = list(rule.columns) if rule.columns and not rule.column else default
        return tuple(visit for visit in every if visit in (wanted or default))

    def _columns(self, check: Checker, rule: Rule, visit: str) -> tuple[str, tuple[str, ...]]:
        """By default a visit's own table is read, else the long one, else the first."""
        tables = self.mapping.tables
        patterns = (rule.columns[visit],) if visit in rule.columns else rule.column
        is_wide = visit == ONCE or visit in rule.columns or any("{visit}" in p for p in patterns)
        own = [name for name, each in tables.items() if each.at == visit]
        long = [name for name, each in tables.items() if each.visit and not is_wide]
        if not patterns:
            check.fail(f"there is no column for visit '{visit}'. Add it to `columns`.")
        table = rule.table or [*own, *long, *tables][0]
        return table, tuple(each.replace("{visit}", visit) for each in patterns)

    def _scope(self, visit: str) -> Compiler:
        def resolve(name: str, written: str | None) -> Term:
            if (found := self.fields.get(name)) is None:
                hint = suggest(name, self.fields)
                raise ExpressionError(f"'{name}' is not a variable or attribute above this. {hint}")
            at = ONCE if found.visits == (ONCE,) and written is None else written or visit
            if found.visits == (ONCE,) and written is not None:
                raise ExpressionError(f"'{name}' is measured once. Remove the visit after it.")
            if at not in found.visits:
                raise ExpressionError(
                    f"'{name}' is measured at {listed(found.visits)}. Name one, as "
                    f'{name}["{"".join(found.visits[:1])}"], or give this entry those `visits`.'
                )
            return column((name, at), found.type, found.meaning.levels or ())

        return Compiler(resolve)
