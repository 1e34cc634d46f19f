"""Reads a repository's YAML files, and reports each one's mistakes together, with their lines."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from sapreport.errors import InputError, PlanError
from sapreport.plan.check_instruments import check_instruments
from sapreport.plan.check_tables import check_groups
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Options
from sapreport.plan.instruments import catalogue_names, with_catalogue
from sapreport.plan.schema import Plan
from sapreport.plan.source import Place, Source, read_yaml
from sapreport.repository.settings import Attribute, Class, Settings

FORMAT = 1
OWN_COLUMNS = ("id", "trial", "arm", "visit", "trial_visit", "day", "follow_up", "live")
OWN_SHEETS = ("participants", "visits", "items", "trials", "schedule", "queries")

Model = TypeVar("Model", bound=Options)


class SettingsError(InputError):
    """The settings, a mapping or some resolutions cannot be used as they are written."""

    subject = "the repository's files"


def read_document(
    path: Path, model: type[Model], prepare: Callable[[dict[str, Any]], dict[str, Any]] = dict
) -> tuple[Model, Source]:
    """A file's content as a model, and its lines for later checks."""
    try:
        source = read_yaml(path)
    except PlanError as error:
        raise SettingsError(error.problems) from None
    if not isinstance(source.content, dict):
        raise SettingsError([source.problem((), f"this must start `format: {FORMAT}`.")])
    content = {key: value for key, value in source.content.items() if value is not None}
    version = str(content.get("format"))
    if version.isdecimal() and int(version) > FORMAT:
        message = f"this sapreport reads format {FORMAT}, not {version}. Upgrade sapreport."
        raise SettingsError([source.problem(("format",), message)])
    try:
        found = model.model_validate(prepare(content))
    except ValidationError as error:
        mistakes = [
            (tuple(key for key in details["loc"] if key != "[key]"), details["msg"])
            for details in error.errors()
        ]
        raise _error(source, mistakes) from None
    if source.problems:
        raise _error(source, [])
    return found, source


def _error(source: Source, mistakes: list[tuple[Place, str]]) -> SettingsError:
    problems = source.problems + [source.problem(*mistake) for mistake in mistakes]
    return SettingsError(sorted(problems, key=lambda each: int(each.where.rpartition(":")[2])))


def checker(settings: Settings) -> Checker:
    """A checker that knows the parts which the settings share with a plan."""
    shared: dict[str, Any] = {"arms": settings.arms, "instruments": settings.instruments}
    return Checker(Plan.model_construct(**shared))


def stop_on_mistakes(check: Checker, source: Source) -> None:
    """Raise `SettingsError` if the checker has found anything."""
    if check.mistakes:
        raise _error(source, check.mistakes)


def read_settings(path: Path) -> Settings:
    """The checked settings."""
    settings, source = read_document(path, Settings, _with_instruments)
    check = checker(settings)
    _check_arms(check.at("arms"), settings)
    _check_windows(check.at("windows"), settings)
    by_trial = [n for n, each in settings.instruments.items() if each.impute and each.impute.trial]
    for name in by_trial:
        here = check.at("instruments", name, "impute", "trial")
        here.fail("a repository always imputes within each trial. Remove this.")
    if not by_trial:
        check_instruments(check.at("instruments"))
    for name, each in settings.classes.items():
        _check_class(check.at("classes", name), settings, name, each)
    stop_on_mistakes(check, source)
    return settings


def _with_instruments(content: dict[str, Any]) -> dict[str, Any]:
    """The content, with the catalogue's entry for each instrument that an attribute names."""

    def inside(value: Any) -> list[dict[str, Any]]:
        entries = value.values() if isinstance(value, dict) else ()
        return [entry for entry in entries if isinstance(entry, dict)]

    attributes = [
        a for each in inside(content.get("classes")) for a in inside(each.get("attributes"))
    ]
    used = dict.fromkeys(str(each.get("score")).partition(".")[0] for each in attributes)
    return content | {"instruments": with_catalogue(content.get("instruments", {}), used)}


def _check_arms(check: Checker, settings: Settings) -> None:
    for key in sorted(settings.arms.model_fields_set - {"levels", "groups"}):
        check.at(key).fail("a repository takes only `levels` and `groups` here. Remove this.")
    check_groups(check.at("groups"), settings.arms)


def _check_windows(check: Checker, settings: Settings) -> None:
    before = None
    for name, window in settings.windows.items():
        first = window.days[0] if window.days else window.day
        if not window.holds(window.day):
            check.at(name, "day").fail("this is not within the window's `days`. Change either.")
        elif before and (first is None or first <= before.day or before.holds(first)):
            check.at(name).fail("this must start after the window before it ends.")
        before = window


def _check_class(check: Checker, settings: Settings, name: str, given: Class) -> None:
    if name in OWN_SHEETS or name.startswith("sqlite_"):
        check.fail(f"a cut has a sheet of its own called '{name}'. Choose another name.")
    if given.accrues and not given.repeated:
        check.at("accrues").fail("only what is measured at visits adds up. Add `repeated: true`.")
    for key, attribute in given.attributes.items():
        here = check.at("attributes", key)
        if key in OWN_COLUMNS or key in settings.items:
            here.fail(f"'{key}' is the name of an item or a built-in column. Choose another.")
        if settings.class_of[key] is not given:
            here.fail(f"'{key}' is also in a later class. Give each attribute its own name.")
        _check_attribute(here, settings, attribute, given)


def _check_attribute(check: Checker, settings: Settings, attribute: Attribute, of: Class) -> None:
    if attribute.levels and (attribute.range or attribute.usual or attribute.score or of.accrues):
        check.at("levels").fail(
            "a category has no `range`, `usual` or `score`, and cannot accrue. Remove one."
        )
    instrument, score = attribute.scored_by
    if not instrument:
        return
    here = check.at("score")
    if here.one_of(instrument, [*settings.instruments, *catalogue_names()], "an instrument"):
        here.one_of(score, settings.instruments[instrument].scores, f"a score of '{instrument}'")
    if not of.repeated or of.accrues:
        here.fail("put scores in a class that has `repeated: true` and does not accrue.")
